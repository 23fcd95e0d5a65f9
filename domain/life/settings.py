"""The defaults that turn a bare logbook into life models. Each is shown as an assumption where it is used."""

from domain.core.columns import LONG_TIME, Kind, Setting

CONFIDENCE = Setting(
    "confidence",
    "Confidence",
    Kind.NUMBER,
    minimum=0.5,
    maximum=0.9999,
    percent=True,
    scope="life",
    default=0.95,
    help="For all bounds, and for the test of whether age matters.",
)
FIXED_SHAPE = Setting(
    "fixed_shape",
    "Fixed shape",
    Kind.NUMBER,
    minimum=0.1,
    maximum=50,
    scope="life",
    help="Fit only the scale, with this Weibull shape. For one asset, enter its shape in the asset list.",
)
POOL_BELOW = Setting(
    "pool_below",
    "Share a shape under",
    Kind.INTEGER,
    "failures",
    minimum=0,
    maximum=1_000_000,
    scope="life",
    default=20,
    help="An asset with fewer failures takes the shape of the assets like it. 0 fits each one alone.",
)
NOISE_IS_CONSTANT = Setting(
    "constant_if_unsure",
    "Constant rate unless proven",
    Kind.BOOLEAN,
    scope="life",
    default=True,
    help="Plan with a constant failure rate unless five or more failures put the shape's bounds on one side of 1.",
)
MERGE_SAME_TIME = Setting(
    "merge_same_time",
    "Same time is one failure",
    Kind.BOOLEAN,
    scope="life",
    default=True,
    help="Count an asset's rows at the same time as one failure, with their costs summed.",
)
WATCHED = Setting(
    "watched",
    "Watch each asset over",
    choices=("auto", "log", "own"),
    choice_labels=("The log, less long silences", "The whole log", "Its first to last row"),
    scope="life",
    default="auto",
    help="In-service and retired dates in the asset list win over this.",
)
JOBS_RENEW = Setting(
    "jobs_renew",
    "Unmarked jobs renew the asset",
    Kind.BOOLEAN,
    scope="life",
    default=False,
    help="Take a logged repair or replacement that names no component as one of the whole asset.",
)
PARTS_ON_FAILURE = Setting(
    "parts_on_failure",
    "A failed component is",
    choices=("swapped", "patched"),
    choice_labels=("Swapped for a new one", "Patched"),
    scope="life",
    default="swapped",
    help="Where its row does not say. A swapped one starts again from new; a patched one keeps its age.",
)
REWORK_DAYS = Setting(
    "rework_days",
    "A second visit is rework within",
    Kind.INTEGER,
    "days",
    minimum=0,
    maximum=90,
    scope="life",
    default=7,
    help="The two are one failure. For a part that fails every few weeks, fewer days count. 0 for never.",
)
LIFE_TIMES = Setting(
    "times",
    "Times in the life data are",
    choices=("lives", "cumulative"),
    choice_labels=("Separate lives", "One system's running total"),
    scope="life",
    default="lives",
    help="Running totals are fitted as one repaired system (Crow-AMSAA).",
)
UNKNOWN_MTBF = Setting(
    "unknown_mtbf_h",
    "MTBF with no data",
    Kind.NUMBER,
    LONG_TIME,
    above=0,
    maximum=1e12,
    scope="life",
    default=43_800.0,
    help="Assumed for an asset with no history, none like it, and no entered scale.",
)

LIFE_SETTINGS = (
    CONFIDENCE,
    FIXED_SHAPE,
    POOL_BELOW,
    NOISE_IS_CONSTANT,
    MERGE_SAME_TIME,
    WATCHED,
    JOBS_RENEW,
    PARTS_ON_FAILURE,
    REWORK_DAYS,
    LIFE_TIMES,
    UNKNOWN_MTBF,
)
PART_SETTINGS = (CONFIDENCE, REWORK_DAYS, PARTS_ON_FAILURE, NOISE_IS_CONSTANT, MERGE_SAME_TIME, WATCHED)
