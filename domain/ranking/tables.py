"""The sheets of the expert panel, and the stored ranking and priorities."""

from domain.core.columns import LONG_TIME, Column, Kind
from domain.core.table import TableSpec

FACTORS = {"severity": "S", "occurrence": "O", "detection": "D"}
SUB_CRITERIA = {
    "severity": {"s1": "Injury", "s2": "Product harm", "s3": "Repair time", "s4": "Money lost"},
    "occurrence": {"o1": "Repeat rate", "o2": "Short MTBF", "o3": "Low visibility"},
    "detection": {"d1": "Miss chance", "d2": "Check method"},
}
# All that an expert can rate, by column name: the three factors, then their sub-criteria.
CRITERIA = {
    **{name: name.capitalize() for name in FACTORS},
    **{name: f"{name.upper()} {label}" for group in SUB_CRITERIA.values() for name, label in group.items()},
}
SCALE_USES = {
    "all": "S, O and D",
    **CRITERIA,
    "fuzzy-levels": "Fuzzy rules: levels of S, O and D",
    "fuzzy-rpn": "Fuzzy rules: levels of RPN",
}

_MODE = Column("id", "Failure mode", refers_to="fmea", required=True, width=12)
_JUDGE = Column("expert", "Expert", refers_to="experts", width=22, help="Empty for a judgement agreed by the panel.")


def _number(name: str, label: str, maximum: float | None, help: str = "") -> Column:
    return Column(name, label, Kind.NUMBER, minimum=0, maximum=maximum, width=7, help=help)


def _compared(name: str, label: str, help: str = "") -> Column:
    return Column(name, label, follows=("network", "fmea"), required=True, width=16, help=help)


EXPERTS = TableSpec(
    "experts",
    "Experts",
    (
        Column("expert", "Expert", required=True, width=24),
        Column("role", "Knows about", width=40),
        _number(
            "weight", "Weight", None, "Only the ratios matter. Empty is an average weight; 0 leaves the expert out."
        ),
    ),
    key="expert",
    help="Type a name or a role for each expert. Then enter their ratings, or send each a questionnaire.",
)

SCALES = TableSpec(
    "scales",
    "Scales",
    (
        Column(
            "scale",
            "Used for",
            choices=tuple(SCALE_USES),
            choice_labels=tuple(SCALE_USES.values()),
            required=True,
            width=14,
        ),
        Column("term", "Term", required=True, width=12, help="What an expert enters."),
        Column("meaning", "Meaning", width=30),
        Column("score", "Score", Kind.NUMBER, above=0, maximum=10, width=6, help="For a crisp term: up to 10."),
        Column("ratio", "Ratio", Kind.NUMBER, above=0, width=6, help="For a crisp term of hybrid FMEA: 1/5 to 5."),
        _number("low", "Low", None, "A triangular term is low, peak and high, from 0 to 10."),
        _number("peak", "Peak", None),
        _number("high", "High", None),
        _number("for_low", "For, min", 1, "An interval term is how far the risk is high (for) and is not (against)."),
        _number("for_high", "For, max", 1),
        _number("against_low", "Against, min", 1),
        _number("against_high", "Against, max", 1),
    ),
    help="Experts give plain scores until you add a scale of terms. Start from a ready-made one, or type your own.",
)

RATINGS = TableSpec(
    "ratings",
    "Ratings",
    (
        _MODE,
        Column("expert", "Expert", refers_to="experts", required=True, width=22),
        *(Column(name, label, width=12, help="A score, or a term of the scale.") for name, label in CRITERIA.items()),
    ),
    help="Enter ratings in the Expert panel, or import the experts' questionnaires there.",
)

COMPARISONS = TableSpec(
    "comparisons",
    "Comparisons",
    (
        _compared("about", "With respect to", "Risk, a node of the network, or a cluster."),
        Column("kind", "Kind", choices=("crisp", "fuzzy", "hesitant"), help="Crisp if empty."),
        _JUDGE,
        _compared("first", "First"),
        _compared("second", "Second"),
        Column("judgement", "First over second", required=True, width=18),
    ),
    help="Compare items two at a time in the Expert panel.",
)

INFLUENCES = TableSpec(
    "influences",
    "Influences",
    (
        Column("source", "Failure mode", refers_to="fmea", required=True, width=12),
        Column("target", "Brings on", refers_to="fmea", required=True, width=12),
        _JUDGE,
        _number("strength", "Strength", 4, "From 0, none, to 4, very strong."),
    ),
    help="Say in the Expert panel how strongly each failure mode brings on the others.",
)

NETWORK = TableSpec(
    "network",
    "Network",
    (
        Column(
            "node",
            "Node",
            follows=("fmea",),
            required=True,
            width=14,
            help="A goal, a criterion, an option or an FMEA id.",
        ),
        Column("cluster", "Cluster", required=True, width=14, help="Nodes are compared within their cluster."),
        Column("description", "Description", width=30),
    ),
    key="node",
    help="Press “New comparison”, or list a goal, criteria and options here, each in its cluster.",
)

LINKS = TableSpec(
    "links",
    "Network links",
    (
        Column("source", "Node", refers_to="network", follows=("fmea",), required=True, width=14),
        Column("target", "Depends on", refers_to="network", follows=("fmea",), required=True, width=14),
        _number("weight", "Weight", None, "Leave it empty to take it from pairwise comparison."),
    ),
    help="Link each node to those that it depends on: a goal to its criteria, and each criterion to the options.",
)

FUZZY_RULES = TableSpec(
    "fuzzy_rules",
    "Fuzzy rules",
    (
        Column(
            "system",
            "Gives",
            choices=(*FACTORS, "rpn"),
            choice_labels=("Severity", "Occurrence", "Detection", "RPN"),
            required=True,
        ),
        Column("when", "If", required=True, width=22, help="A term for each input, with commas; * is any term."),
        Column("then", "Then", required=True),
    ),
    help="Only rules that differ from the default are listed here. A later rule overrides an earlier one.",
)

MODE_DATA = TableSpec(
    "mode_data",
    "Ranking inputs",
    (
        _MODE,
        Column("rate", "Item failure rate", Kind.NUMBER, "1/h", minimum=0, help="Of the item, by all of its modes."),
        _number("share", "Mode share", 1, "The fraction of the item's failures that are this mode."),
        _number("effect_probability", "Effect probability", 1, "The chance that the mode has its stated effect."),
        Column("hours", "Operating time", Kind.NUMBER, LONG_TIME, minimum=0),
        Column(
            "linguistic_value", "Linguistic value", Kind.NUMBER, above=0, help="Replaces the ratings in hybrid FMEA."
        ),
        _number("prominence", "Prominence", None, "Replaces the value from the influence matrix."),
        _number("network_weight", "Network weight", None, "Replaces the priority from the network."),
    ),
    key="id",
    help="Optional: failure rates for mode criticality, and ready-made values for hybrid FMEA.",
)

RANKING = TableSpec(
    "ranking",
    "Ranking",
    (
        _MODE,
        Column("score", "Score", Kind.NUMBER),
        Column("rank", "Rank", Kind.INTEGER, help="1 is the most critical. Empty if the mode has no scores."),
        Column("group", "Ranked within", width=24, help="The subsystem or asset, unless ranks are plant-wide."),
    ),
    key="id",
    help="Choose a method in the Ranking panel, and keep its ranking.",
)

PRIORITIES = TableSpec(
    "priorities",
    "Priorities",
    (
        Column("name", "Node", refers_to="network", width=14),
        Column("weight", "Priority", Kind.NUMBER, help="Priorities sum to 1 in each cluster."),
        Column("cluster", "Cluster", width=14),
        Column("description", "Description", width=30),
    ),
    key="name",
    help="Build a network in the Expert panel, and work out its priorities.",
)

TABLES = (
    EXPERTS,
    SCALES,
    RATINGS,
    COMPARISONS,
    INFLUENCES,
    NETWORK,
    LINKS,
    FUZZY_RULES,
    MODE_DATA,
    RANKING,
    PRIORITIES,
)
