"""All that is known of each failure mode: the user's answers, and behind them its one rate and its prices."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from algorithms.life.weibull import Weibull
from algorithms.policy.decision import Consequence
from domain.core.columns import Column
from domain.core.errors import Place
from domain.core.estimates import Basis, Estimate, Origin
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.rows import Cell
from domain.fmea.risk import severe_rows
from domain.fmea.worksheet import FMEA, Cause
from domain.life.prices import AssetPrices, asset_prices
from domain.life.rates import ModeRate, mode_rates
from domain.policy.inputs import mode_place
from domain.policy.kinds import MODE_WORDS
from domain.programme.answers import ANSWERS, Answer, mode_answers
from domain.programme.model import Guarded
from domain.programme.today.guarded import Guards
from domain.ranking.wording import mode_words
from domain.subject import Derived, Overlay
from domain.text.translation import Wording

_ELSEWHERE = Wording("entered_elsewhere", "for its asset, its part or its event in a tree")
_FROM_SHAPE = Origin(Basis.ESTIMATED, Wording("from_shape", "from the Weibull shape")())
_PREFILLED: tuple[Cell, ...] = (
    Answer.detection_probability,
    Answer.wears_out,
    Answer.shape,
    Answer.mtbf_h,
    Answer.failure_cost,
    Answer.check_cost,
    Answer.check_h,
    Answer.renewal_cost,
    Answer.renewal_h,
)


@dataclass
class Facts:
    id: str
    asset: str | None
    words: str  # its item and mode
    subject: str  # those, with whatever else tells it from the asset's other modes
    item: str | None
    is_grave: bool  # its severity is at the top of the scale
    known: Answer  # the answers, with estimates in their empty cells
    origins: Mapping[str, Origin]  # by column name, of each value that was not entered

    @cached_property
    def consequence(self) -> Consequence:
        return Consequence(self.known.hidden, self.known.safety, self.known.environment, self.known.operational)

    @cached_property
    def life(self) -> Weibull | None:
        shape, mean = self.known.shape, self.known.mtbf_h
        return Weibull(shape, mean / Weibull(shape, 1.0).mean) if shape and mean else None

    def basis(self, column: Cell) -> Basis | None:
        """None if it is not known."""
        return None if self.known.get(column) is None else self.origins.get(column.name, Origin()).basis

    def is_answered(self, column: Cell) -> bool:
        return self.known.get(column) is not None and column.name not in self.origins

    def place(self, project: Project, column: Column) -> Place:
        return mode_place(project, ANSWERS, self.id, column.name)


@remembered
def mode_facts(project: Project) -> Mapping[str, Facts]:
    """By FMEA id, in the worksheet's order."""
    fmea, found = project[FMEA], {}
    if not len(fmea):
        return {}
    answers, rates, prices, guards = mode_answers(project), mode_rates(project), asset_prices(project), Guards(project)
    grave, subjects = set(severe_rows(project)), _subjects(project)
    rows = zip(fmea[Cause.id], fmea[Cause.asset], fmea[Cause.item], fmea[Cause.mode], strict=True)
    for row, (mode_id, asset, item, mode) in enumerate(rows):
        if mode_id and mode_id not in found and (guarded := guards.mode(mode_id, asset)):
            given = answers.get(mode_id) or Answer()
            estimates = _life(rates[mode_id]) | _prices(guarded, prices.get(asset or ""), guards.in_hours)
            known, origins = _filled(given, estimates)
            words = mode_words(item, mode) or mode_id
            found[mode_id] = Facts(mode_id, asset, words, subjects[row], item, row in grave, known, origins)
    return found


def _subjects(project: Project) -> list[str]:
    """By row. Modes that read alike get their cause, and then their id, so that their tasks do not."""
    fmea = project[FMEA]
    rows = zip(fmea[Cause.item], fmea[Cause.mode], fmea[Cause.cause], fmea[Cause.id], strict=True)
    subjects = [mode_words(item, mode).replace(": ", ", ", 1) or cause or key or "" for item, mode, cause, key in rows]
    for column in (Cause.cause, Cause.id):
        counts = Counter(zip(fmea[Cause.asset], subjects, strict=True))
        subjects = [
            f"{subject} ({more})" if counts[asset, subject] > 1 and more and more != subject else subject
            for asset, subject, more in zip(fmea[Cause.asset], subjects, fmea[column], strict=True)
        ]
    return subjects


def _life(rate: ModeRate) -> dict[Cell, Estimate]:
    """A rating or a mean life alone says nothing of wear."""
    if rate.origin.is_guess and rate.model is None:
        return {}
    found: dict[Cell, Estimate] = {Answer.mtbf_h: Estimate(rate.law.mean, rate.origin)}
    if rate.wears or rate.model or rate.origin.basis is Basis.FITTED:
        found[Answer.shape] = Estimate(rate.law.shape, rate.origin)
    return found


def _prices(guarded: Guarded, whole: AssetPrices | None, in_hours: bool) -> dict[Cell, Estimate]:
    """A guessed price never orders work, so only times are taken as guesses."""
    money: dict[Cell, Estimate] = {Answer.failure_cost: guarded.failure_cost, Answer.renewal_cost: guarded.renewal_cost}
    others: dict[Cell, Estimate] = {
        Answer.renewal_h: guarded.renewal_h,
        Answer.detection_probability: guarded.detection,
    }
    if guarded.pf_interval_h:
        others[Answer.pf_interval_h] = Estimate(guarded.pf_interval_h)
    if whole:
        money[Answer.check_cost], others[Answer.check_h] = whole.inspect_cost, whole.inspect_h
    return others | {column: price for column, price in money.items() if not (price.is_guess or in_hours)}


def _filled(given: Answer, estimates: Mapping[Cell, Estimate]) -> tuple[Answer, dict[str, Origin]]:
    used = {column.name: estimate for column, estimate in estimates.items() if given.get(column) is None}
    origins = {name: each.origin if each.origin.why else Origin(why=_ELSEWHERE()) for name, each in used.items()}
    known = given.but(**{name: each.value for name, each in used.items()})
    if known.wears_out is None and known.shape is not None:
        known = known.but(wears_out=known.shape > 1)
        origins[Answer.wears_out.name] = origins.get(Answer.shape.name, _FROM_SHAPE)
    return known, origins


def _prefilled_columns(project: Project) -> list[Derived]:
    known = mode_facts(project)
    rows = [known.get(mode_id or "") for mode_id in project[ANSWERS][Answer.id]]
    words = Derived(MODE_WORDS, [facts and facts.words for facts in rows], after=Answer.id.name)
    return [words] + [
        Derived(
            column,
            [facts.known.get(column) if facts else None for facts in rows],
            [facts.origins.get(column.name) if facts else None for facts in rows],
        )
        for column in _PREFILLED
    ]


ANSWER_OVERLAY = Overlay(ANSWERS, _prefilled_columns)
