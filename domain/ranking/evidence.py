"""What a ranking method works on: the rated modes, each factor taken from the panel or from the worksheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from algorithms.ranking.meanings import Meanings
from domain.core.errors import InputError
from domain.core.project import Project
from domain.fmea.studies import MAIN, scores_of_rows, tops_of_rows
from domain.fmea.worksheet import FMEA, SCORE_COLUMNS, Cause
from domain.ranking.panel.ratings import Ratings, no_ratings, read_ratings
from domain.ranking.panel.scales import read_scales
from domain.ranking.panel.sub_criteria import Inferred, inferred_factors
from domain.ranking.settings import HARM_FLOOR, RATINGS_FROM, WITHIN
from domain.text.translation import phrase, tr, trn
from domain.text.wording import name_some

ORIGINS = (phrase("panel"), phrase("sub-criteria"), phrase("worksheet"))
PANEL, SUB_CRITERIA, WORKSHEET = range(3)


@dataclass(frozen=True)
class Evidence:
    """Arrays are by ranked mode and by factor. After the experts comes one more rater, for scores from elsewhere."""

    project: Project
    rows: np.ndarray  # each mode's row of the FMEA
    groups: np.ndarray  # modes are ranked among those with the same number
    origins: np.ndarray  # a position in ORIGINS
    tops: np.ndarray  # the highest score of the mode's own FMEA
    experts: tuple[str, ...]
    expert_weights: np.ndarray
    codes: np.ndarray  # (modes, raters, factors): a row of `meanings`, or 0 for no rating
    meanings: Meanings
    weights: np.ndarray  # of the factors
    warnings: Sequence[str] = ()

    @cached_property
    def ids(self) -> list[str]:
        ids = self.project[FMEA][Cause.id]
        return [ids[row] for row in self.rows.tolist()]

    def named(self, chosen: np.ndarray) -> str:
        """Some of the modes that a mask or a list of positions picks."""
        return name_some([self.ids[position] for position in np.arange(len(self.rows))[chosen].tolist()])

    def shares(self, expert_weights: np.ndarray | None = None) -> np.ndarray:
        """Each rater's share of each rating, among those who gave it."""
        return self._entered_shares if expert_weights is None else self._shares_by(expert_weights)

    @cached_property
    def _entered_shares(self) -> np.ndarray:
        return self._shares_by(self.expert_weights)

    def _shares_by(self, expert_weights: np.ndarray) -> np.ndarray:
        shares = (self.codes > 0) * np.append(expert_weights, 1.0)[:, None]
        return shares / np.einsum("mrf->mf", shares)[:, None]

    def mean(self, values: np.ndarray, expert_weights: np.ndarray | None = None) -> np.ndarray:
        """The raters' weighted mean of a value for each row of `meanings`."""
        return np.einsum("mrf,mrf->mf", self.shares(expert_weights), values.take(self.codes))

    @cached_property
    def scores(self) -> np.ndarray:
        """Out of 10."""
        return self.mean(self.meanings.score)

    @cached_property
    def own_scores(self) -> np.ndarray:
        """On the scale of the mode's own FMEA."""
        return self.scores * self.tops / 10

    @cached_property
    def whole_scores(self) -> np.ndarray:
        """As the worksheet would hold them."""
        return np.floor(self.own_scores + 0.5 + 1e-9).clip(1, self.tops).astype(int)

    def supposing(self, positions: np.ndarray, scores: np.ndarray, weights: np.ndarray) -> "Evidence":
        """Only these modes, with other scores and weights."""
        return replace(
            self,
            rows=self.rows[positions],
            groups=self.groups[positions],
            origins=self.origins[positions],
            tops=self.tops[positions],
            experts=(),
            expert_weights=np.zeros(0),
            codes=1 + np.arange(scores.size).reshape(-1, 1, 3),
            meanings=Meanings.of_scores(np.append(1.0, scores), read_scales(self.project).span),
            weights=weights,
        )


def worksheet_scores(project: Project) -> np.ndarray:
    """Out of 10; NaN where a cell is empty or unreadable."""
    fmea, tops, scores = project[FMEA], tops_of_rows(project), scores_of_rows(project)
    scores[scores > np.maximum(tops, 10)] = np.nan  # a slip of the finger, which Problems lists, and no other scale
    for row, column in np.argwhere(scores > tops)[:1].tolist():
        cause = tr(
            "{score:g} is above this FMEA's highest score, {top}", score=scores[row, column], top=tops[row, column]
        )
        raise InputError(cause, fmea.place(row, SCORE_COLUMNS[column]))
    return scores * 10 / tops


def gather(project: Project, prefers: str, weights: np.ndarray) -> Evidence:
    """`prefers` is the origin that comes first, unless the settings name another."""
    _check_ids(project)
    sheet, wanted = worksheet_scores(project), project.setting(RATINGS_FROM)
    first = ORIGINS.index(prefers if wanted == "auto" else wanted)
    # A complete worksheet needs no panel, so a fault there does not stop it.
    unaided = first == WORKSHEET and not np.isnan(sheet).any()
    ratings = no_ratings(len(sheet)) if unaided else read_ratings(project)
    if ratings.faults:
        raise InputError(ratings.faults[0].message, ratings.faults[0].place)
    inferred = Inferred.nothing(len(sheet)) if unaided else inferred_factors(project)
    voting = np.flatnonzero(ratings.counted[:, :, :3].any(axis=(0, 2)))
    panel = ratings.codes[:, voting, :3]
    order = np.array([first, *(origin for origin in range(3) if origin != first)])
    offered = np.stack([panel.any(axis=1), ~np.isnan(inferred.factors), ~np.isnan(sheet)])[order]
    rows = np.flatnonzero(offered.any(axis=0).all(axis=1))
    if not len(rows):
        message = tr("no mode has all three of S, O and D. Score them in the FMEA, or rate them in the Expert panel")
        raise InputError(message, project[FMEA].place(0, Cause.severity))
    origins = order[offered.argmax(axis=0)[rows]]
    elsewhere = np.where(origins == SUB_CRITERIA, inferred.factors[rows], np.nan_to_num(sheet[rows], nan=1))
    values, which = np.unique(elsewhere.clip(0.01), return_inverse=True)
    last = (len(ratings.terms) + which.reshape(-1, 3)) * (origins != PANEL)
    evidence = Evidence(
        project,
        rows,
        _groups(project, rows),
        origins,
        tops_of_rows(project)[rows],
        tuple(ratings.experts[position] for position in voting),
        ratings.weights[voting],
        np.concatenate([panel[rows] * (origins == PANEL)[:, None], last[:, None]], axis=1),
        ratings.meanings.joined(Meanings.of_scores(values, read_scales(project).span)),
        weights,
    )
    return replace(evidence, warnings=list(_gaps(evidence, ratings, inferred, offered.any(axis=0), first)))


def _check_ids(project: Project) -> None:
    fmea = project[FMEA]
    if not len(fmea):
        raise InputError(tr("There is nothing to rank. Import an FMEA, or enter failure modes with their S, O and D."))
    ids, first_row = fmea[Cause.id], fmea.cells(Cause.id).row_of
    if None in ids:
        raise InputError(tr("a failure mode needs an id to be ranked"), fmea.place(ids.index(None), Cause.id))
    if len(first_row) < len(ids):
        row = next(row for row, key in enumerate(ids) if first_row[key] != row)
        raise InputError(tr("more than one row is called “{ids}”", ids=ids[row]), fmea.place(row, Cause.id))


def group_names(project: Project) -> Sequence[str | None]:
    """By FMEA row; None throughout when ranks are plant-wide."""
    within, fmea = project.setting(WITHIN), project[FMEA]
    if within == "plant":
        return [None] * len(fmea)
    unnamed = {"subsystem": tr("(no subsystem)"), "asset": tr("(no asset)"), "study": MAIN}[within]
    return [name or unnamed for name in fmea[within]]


def _groups(project: Project, rows: np.ndarray) -> np.ndarray:
    names = group_names(project)
    numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
    return np.array([numbers[name] for name in names])[rows]


def _gaps(evidence: Evidence, ratings: Ratings, inferred: Inferred, known: np.ndarray, first: int) -> Iterator[str]:
    fmea = evidence.project[FMEA]
    if unranked := np.flatnonzero(~known.all(axis=1)).tolist():
        gaps = np.argwhere(~known)[:4].tolist()
        cells = "; ".join(fmea.place(row, SCORE_COLUMNS[column]).label for row, column in gaps[:3])
        names = name_some([fmea[Cause.id][row] for row in unranked])
        if len(gaps) > 3:
            yield tr("Left unranked for want of a score: {names}. See {cells} and others.", names=names, cells=cells)
        else:
            yield tr("Left unranked for want of a score: {names}. See {cells}.", names=names, cells=cells)
    if ratings.strays:
        yield trn(
            "Left out: {count:,} row of ratings whose failure mode or expert is not listed.",
            "Left out: {count:,} rows of ratings whose failure mode or expert is not listed.",
            ratings.strays,
        )
    missing = (evidence.codes[:, :-1] == 0) & (evidence.origins == PANEL)[:, None]
    if missing.any():
        counts = zip(evidence.experts, missing.sum(axis=(0, 2)).tolist(), strict=True)
        yield tr(
            "Ratings are missing from {experts}. The other experts decide for {modes}.",
            experts=name_some([f"{name} ({count:,})" for name, count in counts if count]),
            modes=evidence.named(missing.any(axis=(1, 2))),
        )
    from_sheet = evidence.origins == WORKSHEET
    if from_sheet.any() and not from_sheet.all():
        if first == WORKSHEET:
            yield tr("The panel's ratings fill empty scores of {names}.", names=evidence.named(~from_sheet.all(axis=1)))
        else:
            yield tr(
                "The worksheet stands in where no expert has rated: {names}.",
                names=evidence.named(from_sheet.any(axis=1)),
            )
    partly = (inferred.incomplete[evidence.rows] & (evidence.origins == SUB_CRITERIA)).any(axis=1)
    if partly.any():
        yield tr(
            "An unrated sub-criterion is assumed to be the mean of the rated ones: {names}.",
            names=evidence.named(partly),
        )
    harmful = inferred.below_harm[evidence.rows] & (evidence.origins[:, 0] == SUB_CRITERIA)
    if harmful.any() and evidence.project.setting(HARM_FLOOR):
        yield tr("Severity is raised to the rating of injury for {names}.", names=evidence.named(harmful))
    elif harmful.any():
        yield (
            tr(
                "The rules put severity below the rating of injury for {names}, so a harmful failure can "
                "rank low. To prevent that, turn on “{label}” (harm_floor=yes).",
                names=evidence.named(harmful),
                label=HARM_FLOOR.label,
            )
        )
