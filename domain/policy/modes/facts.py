"""All that is known of each failure mode: the user's answers, and behind them the life models, logbook and prices."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from statistics import fmean
from typing import Any

from algorithms.life.weibull import Weibull
from algorithms.policy.decision import Consequence
from domain.core.errors import Place
from domain.core.estimates import origin_of_sentence
from domain.core.memo import remembered
from domain.core.project import Project, Source
from domain.fmea.observed import logged_modes
from domain.fmea.worksheet import FMEA, SCALE_TOP
from domain.life.models import PART_SOURCES, asset_models, mode_models
from domain.life.prices import PRICE_SOURCES, AssetPrices, Basis, Priced, asset_prices
from domain.plant.logbook import LOGBOOK
from domain.policy.inputs import mode_place, renewal_cost
from domain.policy.kinds import MODE_WORDS
from domain.policy.modes.answers import ANSWERS, DETECTION
from domain.ranking.wording import mode_words
from domain.subject import Derived, Overlay

FACT_SOURCES: tuple[Source, ...] = (
    ANSWERS,
    (FMEA, ("id", "asset", "item", "mode", "severity")),
    SCALE_TOP,
    DETECTION,
    *PART_SOURCES,
    *PRICE_SOURCES,
)
_PREFILLED = (
    "detection_probability",
    "wears_out",
    "shape",
    "mtbf_h",
    "failure_cost",
    "check_cost",
    "check_h",
    "renewal_cost",
    "renewal_h",
)
_UNANSWERED = dict.fromkeys(column.name for column in ANSWERS.columns)


@dataclass
class Facts:
    """Indexed by the columns of ANSWERS. `notes` says where each value that was not entered came from."""

    id: str
    asset: str | None
    item: str | None
    mode: str | None
    is_grave: bool  # its severity is at the top of the scale
    values: dict[str, Any]
    notes: dict[str, str] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    def fill(self, name: str, value: Any, note: str) -> None:
        if self.values[name] is None and value is not None:
            self.values[name], self.notes[name] = value, note

    @property
    def words(self) -> str:
        return mode_words(self.item, self.mode) or self.id

    @cached_property
    def consequence(self) -> Consequence:
        return Consequence(self["hidden"], self["safety"], self["environment"], self["operational"])

    @cached_property
    def life(self) -> Weibull | None:
        if self["mtbf_h"] is None or self["shape"] is None:
            return None
        return Weibull(self["shape"], self["mtbf_h"] / math.gamma(1 + 1 / self["shape"]))

    def place(self, project: Project, name: str) -> Place:
        return mode_place(project, ANSWERS, self.id, name)


@remembered(*FACT_SOURCES)
def mode_facts(project: Project) -> Mapping[str, Facts]:
    """By FMEA id, in the worksheet's order. An answer that cannot be read counts as not given."""
    fmea, prices, logged = project[FMEA], asset_prices(project), _logged_jobs(project)
    answers = {row["id"]: row for row in reversed(list(project[ANSWERS].rows()))}
    found: dict[str, Facts] = {}
    top = project.setting_or_default(SCALE_TOP)
    for mode_id, *words in zip(*(fmea[name] for name in ("id", "asset", "item", "mode", "severity")), strict=True):
        if mode_id is not None and mode_id not in found:
            asset, item, mode, severity = words
            is_grave = (severity or 0) >= 0.9 * top
            found[mode_id] = Facts(mode_id, asset, item, mode, is_grave, dict(answers.get(mode_id, _UNANSWERED)))
    _fill_lives(project, found)
    detection = project.setting_or_default(DETECTION)
    for facts in found.values():
        facts.fill("detection_probability", detection, "Assumed: the project's setting")
        _fill_prices(facts, prices.get(facts.asset or ""), logged)
    return found


def _fill_lives(project: Project, found: Mapping[str, Facts]) -> None:
    own, assets = mode_models(project), asset_models(project)
    modes_on = Counter(facts.asset for facts in found.values())
    itemised = {facts.asset for facts in found.values() if facts.id in own}
    for facts in found.values():
        whole = assets.get(facts.asset or "")
        if (model := own.get(facts.id)) and model.basis != "assumed":
            note = f"From the life model of its {model.failures:,} logged failure{'s' * (model.failures > 1)}"
            if facts["wears_out"] and not model.wears_out:
                # The user knows what a few failures cannot prove, so the best estimate of the shape is used after all.
                laws = {"its own few failures": model.fit, f"the whole of {facts.asset}": whole and whole.law}
                for source, law in laws.items():
                    facts.fill("shape", law.shape if law and law.shape > 1 else None, f"Assumed: the shape of {source}")
            facts.fill("shape", model.shape, note)
            facts.fill("mtbf_h", model.law.mean, note)
        # The asset's record stands in only where the logbook would show this mode, and tells none apart.
        elif whole and whole.basis != "assumed" and facts.asset not in itemised and not facts["hidden"]:
            count = modes_on[facts.asset]
            note = f"From the life model of {facts.asset}"
            if count > 1:
                note = f"Assumed: an even share of the failures of {facts.asset}, which has {count} modes"
            facts.fill("shape", whole.shape, note)
            facts.fill("mtbf_h", whole.law.mean * count ** (1 / whole.shape), note)
        if facts["shape"] is not None:
            facts.fill("wears_out", facts["shape"] > 1, facts.notes.get("shape", "From the Weibull shape"))


_Logged = Mapping[tuple[str, bool, str], list[float]]  # by (mode, whether a failure, column)


def _logged_jobs(project: Project) -> _Logged:
    log, samples = project[LOGBOOK], defaultdict(list)
    for name in ("cost", "duration_h"):
        for mode, kind, value in zip(logged_modes(project), log["kind"], log[name], strict=True):
            if mode and value and value > 0 and kind in ("failure", "repair", "replace"):
                samples[mode, kind == "failure", name].append(value)
    return dict(samples)


def _fill_prices(facts: Facts, prices: AssetPrices | None, logged: _Logged) -> None:
    def borrow(name: str, price: Priced, what: str) -> None:
        facts.fill(name, price.value, (price.is_guess and price.note) or f"The {what} of {facts.asset}")

    def from_log(name: str, failure: bool) -> None:
        costs, hours = (logged.get((facts.id, failure, column)) for column in ("cost", "duration_h"))
        jobs = "failures" if failure else "planned jobs"
        if hours and name == "renewal_cost":
            facts.fill("renewal_h", fmean(hours), f"Estimated: the mean of its logged {jobs}")
        if costs:
            stop = fmean(hours) * prices.downtime_cost_h.value if hours and prices else 0
            note = f"Estimated: the mean of its logged {jobs}" + (", plus the stop" if stop else "")
            facts.fill(name, fmean(costs) + stop, note)

    if prices and prices.failure_cost.basis is Basis.ENTERED:
        borrow("failure_cost", prices.failure_cost, "failure cost")
    from_log("failure_cost", True)
    if not facts["renews_asset"]:
        from_log("renewal_cost", False)
        from_log("renewal_cost", True)
    if prices is None:
        return
    # A guessed price never orders work, so only times are taken as guesses.
    if not prices.failure_cost.is_guess:
        borrow("failure_cost", prices.failure_cost, "failure cost")
    if not prices.inspect_cost.is_guess:
        borrow("check_cost", prices.inspect_cost, "inspection price")
    borrow("check_h", prices.inspect_h, "inspection time")
    if facts["renews_asset"]:
        borrow("renewal_h", prices.replace_h, "replacement time")
        if not prices.replace_cost.is_guess:
            borrow("renewal_cost", Priced(renewal_cost(prices)), "replacement price and planned stop")


def _prefilled_columns(project: Project) -> list[Derived]:
    known = mode_facts(project)
    rows = [known.get(mode_id) for mode_id in project[ANSWERS]["id"]]
    words = Derived(MODE_WORDS, [facts and facts.words for facts in rows], after="id")
    return [words] + [
        Derived(
            ANSWERS.column(name),
            [facts[name] if facts else None for facts in rows],
            [origin_of_sentence(facts.notes.get(name)) if facts else None for facts in rows],
        )
        for name in _PREFILLED
    ]


ANSWER_OVERLAY = Overlay(ANSWERS, FACT_SOURCES, _prefilled_columns)
