"""The mean rank over all methods, and how firm it is."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations, cycle, islice

import numpy as np

from algorithms.progress import Progress
from algorithms.ranking.order import best_dominated, correlation, mid_ranks, ranks
from domain.core.columns import Column, Kind, Setting
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import Table, TableSpec
from domain.ranking.evidence import Evidence, gather
from domain.ranking.method import Method, Scoring, step
from domain.ranking.occurrence import mismatches
from domain.ranking.settings import ORIENTATION
from domain.ranking.wording import working
from domain.reports.blocks import Listing
from domain.text.translation import phrase, tr, trn
from domain.text.wording import name_some

SEED = Setting(
    "seed", "Seed", Kind.INTEGER, minimum=0, maximum=2**63, scope="rank", default=1, help="Of the random trials."
)
TRIALS = Setting("trials", "Trials", Kind.INTEGER, minimum=10, maximum=100_000, scope="rank", default=140)
TOP_TEN = Column("top_ten", "In top ten", Kind.NUMBER, percent=True, help="The share of the random trials.")
_RATING_NOISE, _WEIGHT_NOISE = 0.5, 0.2  # standard deviations: in points out of 10, and of a weight's logarithm
_CONTENDERS = 300  # in each group; only these take part in the trials


class Correlation(Row):
    first: Cell[str] = cell("Method")
    second: Cell[str] = cell("With")
    correlation: Cell[float] = cell("Spearman's ρ")


CORRELATIONS = TableSpec.of(Correlation, "correlations", "Rank correlations")


@dataclass(frozen=True)
class Vote:
    method: Method
    evidence: Evidence
    scoring: Scoring
    ranks: np.ndarray
    places: np.ndarray  # mid-ranks, without the method's dips


@dataclass(frozen=True)
class Poll:
    votes: Sequence[Vote]
    absent: Sequence[str]  # why each other method did not run


def poll(methods: Sequence[Method], evidence: Evidence) -> Poll:
    """Every method that has its data, always with the worst mode first."""
    project, votes, absent = evidence.project.with_setting(ORIENTATION, None), [], []
    by_origin = {
        "panel": replace(evidence, project=project),
        "worksheet": gather(project, "worksheet", evidence.weights),
    }
    for method in methods:
        own = by_origin[method.prefers]
        try:
            if cause := method.lacks(own):
                raise InputError(cause)
            scoring = method.score(own)
        except InputError as error:
            absent.append(tr("{title} is left out: {rstrip}.", title=tr(method.title), rstrip=str(error).rstrip(".")))
            continue
        scores = scoring.scores
        level = scores[best_dominated(scores, own.scores, own.groups)] if method.can_dip else scores
        votes.append(Vote(method, own, scoring, ranks(scores, own.groups), mid_ranks(level, own.groups)))
    return Poll(votes, absent)


def _score(methods: Sequence[Method], evidence: Evidence) -> Scoring:
    result = poll(methods, evidence)
    votes, sizes = result.votes, np.bincount(evidence.groups)[evidence.groups]
    mean, every = np.mean([vote.places for vote in votes], axis=0), np.array([vote.ranks for vote in votes])
    scores = 100 * (sizes + 1 - mean) / sizes

    def explain(mode: int) -> list[Listing]:
        rows = [(tr(v.method.title), v.scoring.scores[mode], v.ranks[mode], v.places[mode]) for v in votes]
        total = [(tr("Mean place"), "", "", mean[mode]), (tr("Score: 100 if first by all"), "", "", scores[mode])]
        return [
            working(
                tr("By each method"), (tr("Method"), tr("Score"), tr("Rank"), tr("Place, ties shared")), [*rows, *total]
            )
        ]

    steps = {
        step("best_rank", "Best rank", Kind.INTEGER): every.min(axis=0),
        step("worst_rank", "Worst rank", Kind.INTEGER): every.max(axis=0),
        TOP_TEN: np.full(len(scores), None),  # until the trials are run
        **{step(f"rank_{v.method.name.replace('-', '_')}", v.method.title, Kind.INTEGER): v.ranks for v in votes},
    }
    inherited = (f"{tr(vote.method.title)}: {text}" for vote in votes for text in vote.scoring.warnings)
    scoring = Scoring(scores, explain, steps, {"methods": len(votes)}, warnings=[*result.absent, *inherited])
    return replace(scoring, complete=partial(_complete, scoring, votes, evidence))


def _complete(
    scoring: Scoring, votes: Sequence[Vote], evidence: Evidence, project: Project, progress: Progress
) -> Scoring:
    evidence = replace(evidence, project=project)
    correlations = CORRELATIONS.holding(
        Correlation(
            first=a.method.name, second=b.method.name, correlation=correlation(a.places, b.places, evidence.groups)
        )
        for a, b in combinations(votes, 2)
    )
    odd = mismatches(evidence)
    shares = _top_ten_shares(votes, evidence, progress)
    findings = list(_findings(votes, evidence, correlations, shares, scoring.scores))
    if len(odd):
        cases = [
            tr(
                "{id} (rated {occurrence:.2g}, logged as {logged_occurrence})",
                id=r.id,
                occurrence=r.occurrence,
                logged_occurrence=r.logged_occurrence,
            )
            for r in odd.records
        ]
        findings.append(
            tr("On the FMEA's scale, the logbook disagrees with the occurrence of {names}.", names=name_some(cases))
        )
    steps = {**scoring.steps, TOP_TEN: shares}
    return replace(scoring, steps=steps, tables=[correlations, odd], findings=findings, complete=None)


def _top_ten_shares(votes: Sequence[Vote], evidence: Evidence, progress: Progress) -> np.ndarray:
    """Each trial takes the next method, with the weights and the pooled ratings shaken."""
    trials, random = evidence.project.setting(TRIALS), np.random.default_rng(evidence.project.setting(SEED))
    best = np.min([vote.ranks for vote in votes], axis=0)
    # In the order of their ids, so that the order of the rows does not change the draws.
    chosen = np.array(sorted(np.flatnonzero(best <= _CONTENDERS).tolist(), key=evidence.ids.__getitem__))
    hits = np.zeros(len(best))
    for trial, vote in enumerate(islice(cycle(votes), trials)):
        progress.check()
        progress.report(trial / trials, tr("Shaking the weights and ratings"))
        scores = (vote.evidence.scores[chosen] + random.normal(0, _RATING_NOISE, (len(chosen), 3))).clip(0.5, 10)
        weights = evidence.weights * random.lognormal(0, _WEIGHT_NOISE, 3)
        try:
            shaken = vote.method.score(vote.evidence.supposing(chosen, scores, weights / weights.sum()))
        except InputError:  # the method cannot take the shaken weights
            shaken = vote.method.score(vote.evidence.supposing(chosen, scores, evidence.weights))
        hits[chosen] += ranks(shaken.scores, evidence.groups[chosen]) <= 10
    return hits / trials


def _findings(
    votes: Sequence[Vote], evidence: Evidence, correlations: Table, shares: np.ndarray, scores: np.ndarray
) -> Iterator[str]:
    titles = name_some([tr(vote.method.title) for vote in votes], 12)
    text = trn("It pools {count} method: {titles}.", "It pools {count} methods: {titles}.", len(votes), titles=titles)
    if known := [value for value in correlations[Correlation.correlation] if value is not None]:
        text += " " + tr("Their rank correlations run from {low:.2f} to {high:.2f}.", low=min(known), high=max(known))
    yield text
    if np.bincount(evidence.groups).max() <= 10:
        return
    order = np.argsort(-scores, kind="stable")
    if len(firm := order[shares[order] >= 0.8]):
        yield trn(
            "{names} stays in the top ten in at least 80 % of trials with the weights and ratings shaken.",
            "{names} stay in the top ten in at least 80 % of trials with the weights and ratings shaken.",
            len(firm),
            names=evidence.named(firm),
        )
    else:
        yield tr("No mode stays in the top ten in at least 80 % of trials with the weights and ratings shaken.")


def over(methods: Sequence[Method]) -> Method:
    return Method(
        "consensus",
        tr("Consensus"),
        phrase("A ranking that holds whatever the method"),
        phrase("Runs every method that has its data, and shows how firm each rank is."),
        phrase("Use it to defend the order."),
        phrase("Each method reads plain scores in its own way, and their ranks are averaged."),
        tr("Consensus score"),
        partial(_score, methods),
        (*(s for method in methods for s in method.settings if s is not ORIENTATION), TRIALS, SEED),
    )
