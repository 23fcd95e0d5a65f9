"""Settings that several ranking methods, or all comparisons, share."""

from collections.abc import Mapping
from typing import Any

from domain.core.columns import Kind, Setting
from domain.ranking.tables import FACTORS


def choice(name: str, label: str, choices: Mapping[str, str], help: str, scope: str = "rank") -> Setting:
    """A setting with named choices, the first being its default."""
    names, labels = tuple(choices), tuple(choices.values())
    return Setting(name, label, choices=names, choice_labels=labels, help=help, scope=scope, default=names[0])


def number(name: str, label: str, default: float | None, help: str, **more: Any) -> Setting:
    return Setting(name, label, Kind.NUMBER, help=help, scope="rank", default=default, **more)


WITHIN = choice(
    "within",
    "Rank within",
    {"plant": "The whole plant", "subsystem": "Each subsystem", "asset": "Each asset", "study": "Each FMEA"},
    "Ranks start again from 1 in each subsystem, asset or FMEA.",
)
RATINGS_FROM = choice(
    "ratings",
    "Ratings from",
    {
        "auto": "What suits the method",
        "panel": "The panel",
        "sub-criteria": "The panel's sub-criteria",
        "worksheet": "The FMEA worksheet",
    },
    "Which comes first where a mode has both. RPN and action priority prefer the worksheet, the others the panel.",
)
HARM_FLOOR = Setting(
    "harm_floor",
    "Injury sets a floor under severity",
    Kind.BOOLEAN,
    scope="rank",
    default=True,
    help="With sub-criteria, severity is never below the rating of injury, however mild the other three are.",
)
WEIGHTS_FROM = choice(
    "weights",
    "Weights from",
    {
        "auto": "Entered, else compared",
        "entered": "Entered weights",
        "crisp": "Crisp comparison",
        "fuzzy": "Fuzzy comparison",
        "hesitant": "Hesitant comparison",
        "equal": "Equal weights",
    },
    "How much severity, occurrence and detection each count. Compare them in the Expert panel.",
)
ENTERED_WEIGHTS = tuple(
    number(f"weight_{name}", f"Weight of {name}", None, "Only the ratios of the three matter.", minimum=0, maximum=1e6)
    for name in FACTORS
)
WEIGHT_SETTINGS = (WEIGHTS_FROM, *ENTERED_WEIGHTS)
ORIENTATION = choice(
    "orientation",
    "Orientation",
    {"risk": "Worst first", "published": "As published (mildest first)"},
    "Gopal and Panchal count high occurrence and severity against a cause, and so put the mildest first.",
)
INFLUENCE_THRESHOLD = number(
    "influence_threshold",
    "Influence threshold",
    None,
    "The influence map shows total influences above this. If empty, above their mean.",
    minimum=0,
    maximum=1e6,
)

CRISP_METHOD = choice(
    "method",
    "Crisp weights by",
    {"eigenvector": "Principal eigenvector", "geometric-mean": "Geometric mean"},
    "The two agree when the judgements are consistent.",
    scope="anp",
)
FUZZY_METHOD = choice(
    "fuzzy_weights",
    "Fuzzy weights by",
    {"extent": "Extent analysis", "geometric-mean": "Fuzzy geometric mean"},
    "Extent analysis can give a weight of 0; the fuzzy geometric mean cannot.",
    scope="anp",
)
OPTIMISM = Setting(
    "optimism",
    "Hesitant padding",
    Kind.NUMBER,
    minimum=0,
    maximum=1,
    scope="anp",
    default=0.5,
    help="A short set of hesitant values is padded with this share of the way from its least to its greatest.",
)
COMPARISON_SETTINGS = (CRISP_METHOD, FUZZY_METHOD, OPTIMISM)
