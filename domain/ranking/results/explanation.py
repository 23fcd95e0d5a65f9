"""Why a mode has its rank: its ratings, and the tables of its calculation."""

from dataclasses import replace

import numpy as np

from algorithms.fuzzy.triangles import centre
from domain.core.project import Project
from domain.core.values import format_number, format_percent
from domain.fmea.worksheet import FMEA, Cause
from domain.ranking.evidence import ORIGINS, PANEL, SUB_CRITERIA, WORKSHEET, group_names
from domain.ranking.method import conversion_words
from domain.ranking.panel.ratings import read_ratings
from domain.ranking.panel.sub_criteria import POSITIONS, inferred_factors
from domain.ranking.ranked import Ranked
from domain.ranking.tables import CRITERIA, FACTORS
from domain.ranking.wording import by_factor, mode_text, working
from domain.reports.blocks import Block, Heading, Listing, Paragraph
from domain.text.translation import tr, trn


def explain(project: Project, result: Ranked, key: str) -> list[Block]:
    """`result` is the ranking of this project."""
    fmea, row, mode = project[FMEA], project[FMEA].find(key), result.position(key)
    if row is None:
        return []
    title = Heading(" · ".join(filter(None, dict.fromkeys((key, fmea[Cause.asset][row], mode_text(fmea, row))))), 2)
    if mode is None:
        return [title, Paragraph(tr("It is not ranked, because it lacks a score for S, O or D."))]
    blocks: list[Block] = [title, Paragraph(_standing(result, mode), strong=True), _ratings(result, mode)]
    if result.scoring.expert_weights is not None:
        blocks.append(
            Paragraph(tr("This method counts each expert by agreement with the panel, not by the entered weight."))
        )
    if (result.evidence.origins[mode] != WORKSHEET).any():
        blocks += _sub_criteria(result, mode)
    return [*blocks, *_conversion(result, mode), *result.scoring.explain(mode)]


def _standing(result: Ranked, mode: int) -> str:
    evidence, ranks, scores = result.evidence, result.ranks, result.scoring.scores
    peers, group = evidence.groups == evidence.groups[mode], group_names(evidence.project)[evidence.rows[mode]]
    rank, total, score = ranks[mode], peers.sum(), f"{result.method.score_label} {format_number(scores[mode])}"
    said = [
        tr("Rank {rank:,} of {total:,} in {group}: {score}.", rank=rank, total=total, group=group, score=score)
        if group
        else tr("Rank {rank:,} of {total:,}: {score}.", rank=rank, total=total, score=score)
    ]
    if ties := int((peers & (ranks == rank)).sum()) - 1:
        said.append(trn("It ties with {count:,} other.", "It ties with {count:,} others.", ties))
    if len(above := np.flatnonzero(peers & (ranks < rank))):
        nearest = above[scores[above].argmin()]
        said.append(
            tr(
                "Next above it is {ids}, with {scores}.",
                ids=evidence.ids[nearest],
                scores=format_number(scores[nearest]),
            )
        )
    return " ".join(said)


def _ratings(result: Ranked, mode: int) -> Listing:
    evidence = result.evidence
    origins, top = evidence.origins[mode], "/".join(map(str, dict.fromkeys(evidence.tops[mode].tolist())))
    lines = []
    if (origins == PANEL).any():
        terms = read_ratings(evidence.project).terms
        shares = evidence.expert_weights if result.scoring.expert_weights is None else result.scoring.expert_weights
        given = zip(evidence.experts, shares, evidence.codes[mode], strict=False)
        lines = [
            (f"{name} ({format_percent(weight)})", [terms[code].name or "–" for code in codes])
            for name, weight, codes in given
        ]
    lines.append((tr("Used, out of {top}", top=top), [format_number(score, 3) for score in evidence.own_scores[mode]]))
    lines.append((tr("From"), [tr(ORIGINS[origin]) for origin in origins]))
    # Aligned with the tables of figures that follow it.
    return replace(by_factor(tr("Ratings"), *lines), numeric=(False, True, True, True))


def _conversion(result: Ranked, mode: int) -> list[Paragraph]:
    """Where a plain score, the worksheet's or an expert's, goes into a method that works on something else."""
    evidence = result.evidence
    if result.method.prefers != "panel":
        return []
    if (evidence.origins[mode] == PANEL).all():
        terms = read_ratings(evidence.project).terms
        if not any(terms[code].is_plain for code in evidence.codes[mode].ravel().tolist() if code):
            return []
    return [Paragraph(conversion_words(evidence, result.method))]


def _sub_criteria(result: Ranked, mode: int) -> list[Listing]:
    project, row = result.evidence.project, result.evidence.rows[mode]
    ratings, inferred = read_ratings(project), inferred_factors(project).factors[row]
    lines: list[tuple[str | float, ...]] = []
    for column, factor in enumerate(FACTORS):
        if np.isnan(inferred[column]):
            continue
        for position in POSITIONS[factor]:
            codes = ratings.counted[row, :, position]
            terms = ", ".join(ratings.terms[code].name for code in codes if code)
            values, weights = centre(ratings.meanings.triangle[codes]), ratings.weights * (codes > 0)
            lines.append(
                (list(CRITERIA.values())[position], terms, np.average(values, weights=weights) if terms else "–")
            )
        is_used = result.evidence.origins[mode, column] == SUB_CRITERIA
        lines.append(
            (
                tr("{criteria} by the rules", criteria=CRITERIA[factor]),
                "used" if is_used else tr("not used"),
                inferred[column],
            )
        )
    return [working(tr("Sub-criteria"), (tr("Criterion"), tr("Terms"), tr("Value")), lines)] if lines else []
