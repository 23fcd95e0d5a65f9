"""The options of the audit."""

from domain.core.columns import MONEY, Kind, Setting


def _share(name: str, label: str, default: float, least: float, most: float, help: str) -> Setting:
    return Setting(
        name, label, Kind.NUMBER, "", least, most, percent=True, help=help, scope="programme", default=default
    )


CONFIDENCE = _share(
    "least_chance", "Least chance of a saving", 0.8, 0.5, 0.99, "A change that is less sure than this is not proposed."
)
LEAST_GAIN = _share(
    "least_gain",
    "Least gain",
    0.05,
    0,
    0.9,
    "Of what the task and its part's failures cost. Less is not worth a change.",
)
NESTING = _share(
    "nesting_allowance",
    "Allowance for nested intervals",
    0.02,
    0,
    0.5,
    "A task takes 1, 3, 6 or 12 months, to fall with the asset's other tasks, if that adds no more to its cost.",
)
LABOUR = Setting(
    "labour_cost_h",
    "An hour's labour",
    Kind.NUMBER,
    MONEY,
    above=0,
    maximum=1e9,
    scope="programme",
    help="It prices the checks, tests and services that have no price of their own.",
)
SETTINGS = (LABOUR, CONFIDENCE, LEAST_GAIN, NESTING)
