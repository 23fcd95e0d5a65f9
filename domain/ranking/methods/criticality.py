"""Mode criticality, as in MIL-STD-1629A."""

import numpy as np

from domain.core.columns import LONG_TIME, Kind
from domain.core.estimates import Basis
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.settings import HOURS_IN
from domain.fmea.worksheet import FMEA, LONGEST_H, Cause
from domain.life.rates import mode_rates
from domain.ranking.evidence import Evidence
from domain.ranking.method import Method, Scoring, step
from domain.ranking.mode_data import entered
from domain.ranking.occurrence import rated_rates_of
from domain.ranking.settings import number
from domain.ranking.tables import ModeData
from domain.ranking.wording import working
from domain.reports.blocks import Listing
from domain.text.translation import phrase, tr

HOURS = number(
    "operating_h",
    "Operating time",
    HOURS_IN["years"],
    "For modes without a time of their own.",
    unit=LONG_TIME,
    above=0,
    maximum=LONGEST_H,
)


@remembered
def _mode_rates(project: Project) -> tuple[np.ndarray, np.ndarray]:
    """By FMEA row, the mode's rate where it is better than a rating, else NaN; and whether it is entered."""
    rates = mode_rates(project)
    found = [rates[key or ""] for key in project[FMEA][Cause.id]]
    known = [np.nan if each.origin.basis in (Basis.RATED, Basis.ASSUMED) else each.rate for each in found]
    return np.array(known), np.array([each.origin.basis is Basis.ENTERED for each in found])


def _known_rates(evidence: Evidence) -> tuple[np.ndarray, np.ndarray]:
    """Entered item rates, and the modes' own; NaN where there is none."""
    return entered(evidence.project, ModeData.rate)[evidence.rows], _mode_rates(evidence.project)[0][evidence.rows]


def lacks(evidence: Evidence) -> str | None:
    unknown = np.isnan(_known_rates(evidence)).all(axis=0)
    return tr("not every mode has an entered or a logged failure rate") if unknown.any() else None


def score(evidence: Evidence) -> Scoring:
    project, (item_rate, logged) = evidence.project, _known_rates(evidence)
    own_share, own_effect, own_hours = (
        entered(project, n)[evidence.rows] for n in (ModeData.share, ModeData.effect_probability, ModeData.hours)
    )
    has_rate, guessed = ~np.isnan(item_rate), np.isnan(item_rate) & np.isnan(logged)
    rate = np.select([has_rate, guessed], [item_rate, rated_rates_of(evidence)], logged)
    basis = np.select(
        [has_rate | _mode_rates(project)[1][evidence.rows], guessed], ["entered", tr("assumed from O")], "logbook"
    )
    # A logged or assumed rate is already the mode's own.
    share = np.where(has_rate, np.nan_to_num(own_share, nan=1), 1.0)
    effect = np.where(np.isnan(own_effect), evidence.scores[:, 0] / 10, own_effect)
    hours = np.nan_to_num(own_hours, nan=project.setting(HOURS))
    scores = effect * share * rate * hours

    def explain(mode: int) -> list[Listing]:
        def source(own: np.ndarray, otherwise: str) -> str:
            return otherwise if np.isnan(own[mode]) else "entered"

        lines = (
            (tr("Effect probability"), effect[mode], source(own_effect, tr("assumed from S"))),
            (
                tr("Mode share"),
                share[mode],
                source(own_share, "assumed") if has_rate[mode] else tr("the rate is the mode's"),
            ),
            (tr("Failure rate (1/h)"), rate[mode], str(basis[mode])),
            (tr("Operating time (h)"), hours[mode], source(own_hours, tr("the setting"))),
            (tr("Criticality"), scores[mode], tr("their product")),
        )
        return [working(tr("Expected failures with the stated effect"), (tr("Step"), tr("Value"), tr("From")), lines)]

    assumptions = (
        (guessed, phrase("For {names}, the rate is assumed from the rating, on the FMEA's occurrence scale.")),
        (
            np.isnan(own_effect),
            phrase("For {names}, the effect probability is assumed to be severity over the highest score."),
        ),
        (
            has_rate & np.isnan(own_share),
            phrase("For {names}, the mode is assumed to make up all of the item's failures."),
        ),
        (
            ~has_rate & ~np.isnan(own_share),
            phrase("For {names}, the mode share is not used, since the item's failure rate is not entered."),
        ),
    )
    steps = {
        step("effect_probability", "Effect probability"): effect,
        step("share", "Mode share"): share,
        step("rate", "Rate (1/h)"): rate,
        step("rate_basis", "Rate from", Kind.TEXT): basis,
        step("hours", "Time (h)"): hours,
    }
    warnings = [tr(text, names=evidence.named(modes)) for modes, text in assumptions if modes.any()]
    return Scoring(scores, explain, steps, warnings=warnings)


METHOD = Method(
    "criticality",
    "Mode criticality",
    phrase("Go by failure rates"),
    phrase("Expected harmful failures over the operating time (MIL-STD-1629A)."),
    phrase("Use it when rates are logged or entered."),
    phrase("Where nothing is entered or logged, O gives the rate and S the effect probability. D plays no part."),
    "Criticality",
    score,
    (HOURS,),
    weighted=False,
    prefers="worksheet",
    lacks=lacks,
)
