"""The sheets of the expert panel, and the stored ranking and priorities."""

from domain.core.columns import LONG_TIME
from domain.core.rows import Cell, Row, cell
from domain.core.table import TableSpec
from domain.fmea.worksheet import LONGEST_H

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
FACTOR_OF = {name: n for n, (factor, group) in enumerate(SUB_CRITERIA.items()) for name in (factor, *group)}
SCALE_USES = {
    "all": "S, O and D",
    **CRITERIA,
    "fuzzy-levels": "Fuzzy rules: levels of S, O and D",
    "fuzzy-rpn": "Fuzzy rules: levels of RPN",
}


def _mode_cell(label: str) -> Cell[str]:
    return cell(label, refers_to="fmea", required=True, width=12)


def _judge_cell() -> Cell[str]:
    return cell("Expert", refers_to="experts", width=22, help="Empty for a judgement agreed by the panel.")


def _number(label: str, maximum: float, help: str = "") -> Cell[float]:
    return cell(label, minimum=0, maximum=maximum, width=7, help=help)


def _compared(label: str, help: str = "") -> Cell[str]:
    return cell(label, follows=("network", "fmea"), required=True, width=16, help=help)


def _rating(criterion: str) -> Cell[str]:
    return cell(CRITERIA[criterion], width=12, help="A score, or a term of the scale.")


class Expert(Row):
    expert: Cell[str] = cell("Expert", required=True, width=24)
    role: Cell[str] = cell("Knows about", width=40)
    weight: Cell[float] = _number(
        "Weight", 1e6, "Only the ratios matter. Empty is an average weight; 0 leaves the expert out."
    )


EXPERTS = TableSpec.of(
    Expert,
    "experts",
    "Experts",
    key="expert",
    help="Type a name or a role for each expert. Then enter their ratings, or send each a questionnaire.",
)


class ScaleTerm(Row):
    scale: Cell[str] = cell(
        "Used for", choices=tuple(SCALE_USES), choice_labels=tuple(SCALE_USES.values()), required=True, width=14
    )
    term: Cell[str] = cell("Term", required=True, width=12, help="What an expert enters.")
    meaning: Cell[str] = cell("Meaning", width=30)
    score: Cell[float] = cell("Score", above=0, maximum=10, width=6, help="For a crisp term: up to 10.")
    ratio: Cell[float] = cell(
        "Ratio", above=0, maximum=1000, width=6, help="For a crisp term of hybrid FMEA: 1/5 to 5."
    )
    low: Cell[float] = _number("Low", 1000, "A triangular term is low, peak and high, from 0 to 10.")
    peak: Cell[float] = _number("Peak", 1000)
    high: Cell[float] = _number("High", 1000)
    for_low: Cell[float] = _number(
        "For, min", 1, "An interval term is how far the risk is high (for) and is not (against)."
    )
    for_high: Cell[float] = _number("For, max", 1)
    against_low: Cell[float] = _number("Against, min", 1)
    against_high: Cell[float] = _number("Against, max", 1)


SCALES = TableSpec.of(
    ScaleTerm,
    "scales",
    "Scales",
    help="Experts give plain scores until you add a scale of terms. Start from a ready-made one, or type your own.",
)


class Rating(Row):
    id: Cell[str] = _mode_cell("Failure mode")
    expert: Cell[str] = cell("Expert", refers_to="experts", required=True, width=22)
    severity: Cell[str] = _rating("severity")
    occurrence: Cell[str] = _rating("occurrence")
    detection: Cell[str] = _rating("detection")
    s1: Cell[str] = _rating("s1")
    s2: Cell[str] = _rating("s2")
    s3: Cell[str] = _rating("s3")
    s4: Cell[str] = _rating("s4")
    o1: Cell[str] = _rating("o1")
    o2: Cell[str] = _rating("o2")
    o3: Cell[str] = _rating("o3")
    d1: Cell[str] = _rating("d1")
    d2: Cell[str] = _rating("d2")


RATINGS = TableSpec.of(
    Rating, "ratings", "Ratings", help="Enter ratings in the Expert panel, or import the experts' questionnaires there."
)


class Comparison(Row):
    about: Cell[str] = _compared("With respect to", "Risk, a node of the network, or a cluster.")
    kind: Cell[str] = cell("Kind", choices=("crisp", "fuzzy", "hesitant"), help="Crisp if empty.")
    expert: Cell[str] = _judge_cell()
    first: Cell[str] = _compared("First")
    second: Cell[str] = _compared("Second")
    judgement: Cell[str] = cell("First over second", required=True, width=18)


COMPARISONS = TableSpec.of(
    Comparison, "comparisons", "Comparisons", help="Compare items two at a time in the Expert panel."
)


class DirectInfluence(Row):
    source: Cell[str] = _mode_cell("Failure mode")
    target: Cell[str] = _mode_cell("Brings on")
    expert: Cell[str] = _judge_cell()
    strength: Cell[float] = _number("Strength", 4, "From 0, none, to 4, very strong.")


INFLUENCES = TableSpec.of(
    DirectInfluence,
    "influences",
    "Influences",
    help="Say in the Expert panel how strongly each failure mode brings on the others.",
)


class Node(Row):
    node: Cell[str] = cell(
        "Node", follows=("fmea",), required=True, width=14, help="A goal, a criterion, an option or an FMEA id."
    )
    cluster: Cell[str] = cell("Cluster", required=True, width=14, help="Nodes are compared within their cluster.")
    description: Cell[str] = cell("Description", width=30)


NETWORK = TableSpec.of(
    Node,
    "network",
    "Network",
    key="node",
    help="Press “New comparison”, or list a goal, criteria and options here, each in its cluster.",
)


class Link(Row):
    source: Cell[str] = cell("Node", refers_to="network", follows=("fmea",), required=True, width=14)
    target: Cell[str] = cell("Depends on", refers_to="network", follows=("fmea",), required=True, width=14)
    weight: Cell[float] = _number("Weight", 1e6, "Leave it empty to take it from pairwise comparison.")


LINKS = TableSpec.of(
    Link,
    "links",
    "Network links",
    help="Link each node to those that it depends on: a goal to its criteria, and each criterion to the options.",
)


class FuzzyRule(Row):
    system: Cell[str] = cell(
        "Gives", choices=(*FACTORS, "rpn"), choice_labels=("Severity", "Occurrence", "Detection", "RPN"), required=True
    )
    when: Cell[str] = cell("If", required=True, width=22, help="A term for each input, with commas; * is any term.")
    then: Cell[str] = cell("Then", required=True)


FUZZY_RULES = TableSpec.of(
    FuzzyRule,
    "fuzzy_rules",
    "Fuzzy rules",
    help="Only rules that differ from the default are listed here. A later rule overrides an earlier one.",
)


class ModeData(Row):
    id: Cell[str] = _mode_cell("Failure mode")
    rate: Cell[float] = cell(
        "Item failure rate", "1/h", minimum=0, maximum=1000, help="Of the item, by all of its modes."
    )
    share: Cell[float] = _number("Mode share", 1, "The fraction of the item's failures that are this mode.")
    effect_probability: Cell[float] = _number(
        "Effect probability", 1, "The chance that the mode has its stated effect."
    )
    hours: Cell[float] = cell("Operating time", LONG_TIME, minimum=0, maximum=LONGEST_H)
    linguistic_value: Cell[float] = cell(
        "Linguistic value", above=0, maximum=1e6, help="Replaces the ratings in hybrid FMEA."
    )
    prominence: Cell[float] = _number("Prominence", 1e6, "Replaces the value from the influence matrix.")
    network_weight: Cell[float] = _number("Network weight", 1e6, "Replaces the priority from the network.")


MODE_DATA = TableSpec.of(
    ModeData,
    "mode_data",
    "Ranking inputs",
    key="id",
    help="Optional: failure rates for mode criticality, and ready-made values for hybrid FMEA.",
)


class Rank(Row):
    id: Cell[str] = _mode_cell("Failure mode")
    score: Cell[float] = cell("Score")
    rank: Cell[int] = cell("Rank", help="1 is the most critical. Empty if the mode has no scores.")
    group: Cell[str] = cell("Ranked within", width=24, help="The subsystem or asset, unless ranks are plant-wide.")


RANKING = TableSpec.of(
    Rank, "ranking", "Ranking", key="id", help="Choose a method in the Ranking panel, and keep its ranking."
)


class Priority(Row):
    name: Cell[str] = cell("Node", refers_to="network", width=14)
    weight: Cell[float] = cell("Priority", help="Priorities sum to 1 in each cluster.")
    cluster: Cell[str] = cell("Cluster", width=14)
    description: Cell[str] = cell("Description", width=30)


PRIORITIES = TableSpec.of(
    Priority,
    "priorities",
    "Priorities",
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
