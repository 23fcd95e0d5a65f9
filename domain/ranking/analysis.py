"""The `rank` analysis."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from algorithms.progress import Progress
from algorithms.ranking.order import best_dominated
from domain.core.analysis import Analysis, Result
from domain.core.columns import Column, Kind
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.core.values import format_number
from domain.fmea.worksheet import FMEA
from domain.ranking.evidence import PANEL, SUB_CRITERIA, WORKSHEET
from domain.ranking.method import conversion_words
from domain.ranking.panel.ratings import DISAGREEMENT, disagreement_points, read_ratings
from domain.ranking.ranked import RANK_SETTINGS, Ranked, ranked
from domain.ranking.settings import RATINGS_FROM, WITHIN
from domain.ranking.tables import FACTORS, RANKING, RATINGS
from domain.ranking.wording import mode_name
from domain.text.translation import phrase, tr, trn
from domain.text.wording import name_some

_SUMMARY = (
    Column("ranked", "Modes ranked", Kind.INTEGER),
    Column("tied", "In a tie", Kind.INTEGER),
    Column("experts", "Experts", Kind.INTEGER),
    Column("disputed", "Disputed", Kind.INTEGER),
    *(Column(f"weight_{name}", f"Weight of {letter}", Kind.NUMBER) for name, letter in FACTORS.items()),
    Column("consistency_ratio", "Consistency ratio", Kind.NUMBER),
)


_METHOD_WORDS = {
    "plant": phrase("{method} on {ratings}."),
    "subsystem": phrase("{method} on {ratings}, within each subsystem."),
    "asset": phrase("{method} on {ratings}, within each asset."),
    "study": phrase("{method} on {ratings}, within each FMEA."),
}
_FIRST_WORDS = {
    "subsystem": phrase("Ranked first in their subsystem by {method}: {names}."),
    "asset": phrase("Ranked first in their asset by {method}: {names}."),
    "study": phrase("Ranked first in their FMEA by {method}: {names}."),
}


def run_rank(project: Project, progress: Progress) -> Result:
    result = ranked(project)
    progress.check()
    if result.scoring.complete:
        result = replace(result, scoring=result.scoring.complete(project, progress))
    evidence, scoring, weights = result.evidence, result.scoring, result.weights
    disputed = _disputed(project, result)
    ties = np.unique(evidence.groups * len(evidence.rows) + result.ranks, return_counts=True)[1]
    summary: dict[str, object] = {"ranked": len(evidence.rows), "tied": int(ties[ties > 1].sum())}
    if (evidence.origins == PANEL).any():
        summary |= {"experts": len(evidence.experts), "disputed": int(disputed.sum())}
    if result.method.weighted:
        summary |= {f"weight_{name}": value for name, value in zip(FACTORS, weights.values.tolist(), strict=True)}
    if weights.weighing:
        summary |= {"consistency_ratio": weights.weighing.ratio, "inconsistency": weights.weighing.inconsistency}
    findings = [_leaders(project, result), *scoring.findings, *_disputes(result, disputed)]
    warnings = [*evidence.warnings, *weights.warnings, *scoring.warnings, *_dips(result), *_conversions(result)]
    warnings += _unheard(project, result)
    tables = [result.table, _steps(result), *scoring.tables]
    return Result(describe(result), {**summary, **scoring.summary}, tables, warnings, findings, detail=result)


def describe(result: Ranked) -> str:
    """The method, its ratings and its weights."""
    evidence = result.evidence
    sources = {
        PANEL: trn("the ratings of {count} expert", "the ratings of {count} experts", len(evidence.experts)),
        SUB_CRITERIA: tr("the panel's sub-criteria"),
        WORKSHEET: tr("the worksheet's scores"),
    }
    used = name_some([text for origin, text in sources.items() if (evidence.origins == origin).any()])
    text = tr(_METHOD_WORDS[evidence.project.setting(WITHIN)], method=result.method.title, ratings=used)
    return f"{text} {result.weights}" if result.method.weighted else text


def _steps(result: Ranked) -> Table:
    evidence, steps = result.evidence, result.steps
    spec = TableSpec("steps", "Working", (Column("id", "Failure mode"), *steps), key="id")
    cells = {column.name: values[result.order].tolist() for column, values in steps.items()}
    return Table(spec, {"id": [evidence.ids[mode] for mode in result.order.tolist()], **cells})


def _leaders(project: Project, result: Ranked) -> str:
    within, rows = project.setting(WITHIN), result.evidence.rows
    if within == "plant":
        names = [mode_name(project[FMEA], row) for row in rows[result.order[:3]].tolist()]
        return tr("Ranked highest by {title}: {names}.", title=result.method.title, names="; ".join(names))
    return tr(_FIRST_WORDS[within], method=result.method.title, names=result.evidence.named(result.ranks == 1))


def _disputed(project: Project, result: Ranked) -> np.ndarray:
    from_panel = result.evidence.origins == PANEL
    if not from_panel.any():
        return from_panel.any(axis=1)
    return (from_panel & (read_ratings(project).spread(slice(3))[result.evidence.rows] >= DISAGREEMENT)).any(axis=1)


def _disputes(result: Ranked, disputed: np.ndarray) -> Iterator[str]:
    if disputed.any():
        names = result.evidence.named(result.order[disputed[result.order]])
        points, top = disagreement_points(result.evidence.project)
        yield tr(
            "Experts are {points:g} or more points out of {top} apart on {names}.", points=points, top=top, names=names
        )


def _unheard(project: Project, result: Ranked) -> Iterator[str]:
    """Ratings that someone has gone to the trouble of collecting are not passed over in silence."""
    unused = len(project[RATINGS]) and (result.evidence.origins == WORKSHEET).all()
    if unused and result.method.prefers == "worksheet" and project.setting(RATINGS_FROM) == RATINGS_FROM.default:
        yield (
            tr(
                "The experts' ratings play no part, since {title} reads the worksheet. To use them, "
                "choose a weighted method, or set “{label}” to the panel.",
                title=result.method.title,
                label=RATINGS_FROM.label,
            )
        )


def _dips(result: Ranked) -> Iterator[str]:
    if not result.method.can_dip:
        return
    evidence, scores = result.evidence, result.scoring.scores
    milder = best_dominated(scores, evidence.scores, evidence.groups)
    differs = ~np.isclose(evidence.scores, evidence.scores[milder]).all(axis=1)
    dipped = np.flatnonzero((result.ranks[milder] < result.ranks) & differs)
    if len(dipped):
        gaps = scores[milder[dipped]] - scores[dipped]
        worst = dipped[np.argsort(-gaps, kind="stable")].tolist()
        cases = [tr("{mode} below {milder}", mode=evidence.ids[m], milder=evidence.ids[milder[m]]) for m in worst]
        yield trn(
            "{method} puts {count:,} mode below another that is rated no higher in S, O or D, by up to {gap}: "
            "{cases}. The method does that by its nature; treat them as equal.",
            "{method} puts {count:,} modes below another that is rated no higher in S, O or D, by up to {gap}: "
            "{cases}. The method does that by its nature; treat them as equal.",
            len(dipped),
            method=result.method.title,
            gap=format_number(gaps.max(), 2),
            cases=name_some(cases, 5),
        )


def _conversions(result: Ranked) -> Iterator[str]:
    evidence, method = result.evidence, result.method
    if method.prefers == "panel" and not (evidence.origins == PANEL).all():
        yield conversion_words(evidence, method)


RANK = Analysis(
    "rank",
    "Risk ranking",
    run_rank,
    settings=RANK_SETTINGS,
    summary=_SUMMARY,
    stores=(RANKING,),
)
