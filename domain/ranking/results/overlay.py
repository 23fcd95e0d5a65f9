"""The ranking and the panel's scores as columns of the FMEA worksheet, and each expert's part in them."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from domain.core.columns import Column, Kind
from domain.core.errors import InputError
from domain.core.estimates import Basis, Origin
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.core.values import format_number
from domain.fmea.risk import action_priorities
from domain.fmea.studies import scores_of_rows
from domain.fmea.worksheet import ACTION_PRIORITY, FMEA, SCORES
from domain.ranking.evidence import WORKSHEET
from domain.ranking.panel.ratings import read_ratings
from domain.ranking.ranked import METHOD, Ranked, ranked
from domain.ranking.tables import EXPERTS, RATINGS, Expert, Rank
from domain.subject import Derived, Overlay
from domain.text.translation import tr

_AFTER = "action_priority"
_PANEL = Column("panel_scores", "Panel's S, O, D", width=12, help="The experts' mean ratings, which the ranking uses.")
_SHARE = Column("share", "Counts for", Kind.NUMBER, percent=True, help="The weight, as a share of the panel's.")
_BY_AGREEMENT = Column(
    "ranking_share",
    "In the ranking, by agreement",
    Kind.NUMBER,
    percent=True,
    help="Hybrid FMEA counts an expert by agreement with the panel. The entered weights still count in comparisons.",
)
_RATED = Column("rated", "Modes rated", width=12, help="In full: S, O and D, or all nine sub-criteria.")


def _derive(project: Project) -> list[Derived]:
    fmea = project[FMEA]
    if not len(project[RATINGS]) and not any(map(all, zip(*(fmea[name] for name in SCORES), strict=True))):
        return []  # an FMEA without scores is not at fault
    try:
        result = ranked(project)
    except InputError as error:
        raise InputError(tr("The FMEA is not ranked. {error}", error=error)) from None
    method, layers = result.method, _from_panel(project, result)
    if method.name != METHOD.default:
        score = replace(Rank.score, label=method.score_label, help=method.fits)
        layers.append(Derived(score, result.by_fmea_row(result.scoring.scores), after=_AFTER))
    rank = replace(Rank.rank, width=5, help=tr("By {method}; 1 is the most critical.", method=method.title))
    return [*layers, Derived(rank, result.by_fmea_row(result.ranks), after=_AFTER)]


def _from_panel(project: Project, result: Ranked) -> list[Derived]:
    """The scores that were ranked; where the worksheet has none, they also stand in, rounded."""
    evidence, fmea = result.evidence, project[FMEA]
    from_panel = (evidence.origins != WORKSHEET).any(axis=1)
    if not from_panel.any():
        return []
    scores, which = np.unique(evidence.own_scores.round(1), return_inverse=True)
    s, o, d = np.array([format_number(score) for score in scores.tolist()], dtype=object)[which.reshape(-1, 3).T]
    texts = s + ", " + o + ", " + d
    layers = [Derived(_PANEL, result.by_fmea_row(np.where(from_panel, texts, np.array(None))), after=_AFTER)]
    if any(None in fmea[name] for name in SCORES):
        own = scores_of_rows(project)[evidence.rows]
        whole, notes = (
            np.where(np.isnan(own), evidence.whole_scores, own).astype(int),
            [Origin(Basis.RATED, tr("by the panel"))] * len(fmea),
        )
        columns = zip((*SCORES, "rpn"), (*whole.T, whole.prod(axis=1)), strict=True)
        layers += [Derived(FMEA.column(name), result.by_fmea_row(values), notes) for name, values in columns]
        filled = fmea.with_columns({name: result.by_fmea_row(whole[:, n]) for n, name in enumerate(SCORES)})
        layers.append(Derived(ACTION_PRIORITY, action_priorities(project.with_tables(filled)), after="rpn"))
    return layers


def _experts_parts(project: Project) -> list[Derived]:
    ratings, names = read_ratings(project), project[EXPERTS][Expert.expert]
    complete = ratings.codes[:, :, : len(SCORES)].all(axis=2) | ratings.codes[:, :, len(SCORES) :].all(axis=2)
    shares = dict(zip(ratings.experts, ratings.weights.tolist(), strict=True))
    rated = {
        name: tr("{count:,} of {total:,}", count=count, total=len(project[FMEA]))
        for name, count in zip(ratings.experts, complete.sum(axis=0).tolist(), strict=True)
    }
    layers = [Derived(_SHARE, [shares.get(name or "") for name in names])]
    with suppress(InputError):  # the panel is listed even while nothing can be ranked
        if (weights := (result := ranked(project)).scoring.expert_weights) is not None:
            used = dict(zip(result.evidence.experts, weights.tolist(), strict=True))
            layers.append(Derived(_BY_AGREEMENT, [used.get(name or "") for name in names]))
    return [*layers, Derived(_RATED, [rated.get(name or "") for name in names])]


def panel_table(project: Project) -> Table:
    experts, parts = project[EXPERTS], _experts_parts(project)
    own = [Expert.expert, Expert.role] if any(experts[Expert.role]) else [Expert.expert]
    cells = {**{column.name: experts[column.name] for column in own}, **{p.column.name: p.values for p in parts}}
    return Table(TableSpec("panel", "The panel", (*own, *(part.column for part in parts))), cells)


OVERLAYS = (Overlay(FMEA, _derive), Overlay(EXPERTS, _experts_parts))
