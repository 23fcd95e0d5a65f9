"""The ranking in the printed FMEA and in the study."""

from collections.abc import Collection, Iterator

from algorithms.progress import Progress
from domain.core.analysis import Result, State, result_state
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.worksheet import FMEA, Cause
from domain.ranking.analysis import RANK, run_rank
from domain.ranking.pairwise.anp import run_anp, solve_network
from domain.ranking.ranked import across_methods
from domain.ranking.results.charts import influence_map, pareto_chart, ranks_chart, risk_matrix
from domain.ranking.results.explanation import explain
from domain.ranking.results.listing import described_ranking
from domain.ranking.results.overlay import panel_table
from domain.ranking.tables import EXPERTS, Rank
from domain.reports.blocks import Block, Bullets, Chapter, Heading, Paragraph, ReportOptions
from domain.reports.listings import listing
from domain.text.translation import phrase, tr

_LISTED = 15
_TOP = phrase("Most critical failure modes")


def ranking_blocks(project: Project, progress: Progress) -> list[Block]:
    """The chosen method, what it found, and its chart; or why there is no ranking."""
    try:
        result = run_rank(project, progress)
    except InputError as error:
        return [Heading(tr("Risk ranking")), Paragraph(tr("The failure modes are not ranked. {error}", error=error))]
    return [
        Heading(tr("Risk ranking")),
        Paragraph(f"{result.method} {result.detail.method.summary}"),
        Bullets([*result.findings, *_warnings(project, result)]),
        listing(project, _top_rows(project, described_ranking(project, result.detail)), caption=tr(_TOP)),
        pareto_chart(project, result.detail),
    ]


def ranking_chapter(project: Project, options: ReportOptions, progress: Progress) -> Chapter | None:
    parts = [part for make in (_ranking_part, _network_part) if (part := make(project, options, progress))]
    if not parts:
        return None
    return Chapter(
        tr("Risk ranking"),
        [text for part in parts for text in part.findings],
        [block for part in parts for block in part.evidence],
        [text for part in parts for text in part.methods],
        [text for part in parts for text in part.assumptions],
    )


def _warnings(project: Project, result: Result) -> list[str]:
    if result_state(project, RANK) is State.OUT_OF_DATE:
        return [
            tr("The stored ranking is out of date. This one is worked out from the present ratings."),
            *result.warnings,
        ]
    return list(result.warnings)


def _ranking_part(project: Project, options: ReportOptions, progress: Progress) -> Chapter | None:
    if not len(project[FMEA]):
        return None
    try:
        result = run_rank(project, progress)
    except InputError as error:
        return Chapter("", [], [Paragraph(tr("The failure modes are not ranked. {error}", error=error))])
    top = _top_rows(project, described_ranking(project, result.detail), options.assets)
    whole = [tr("Ranks and charts are of the whole FMEA, not only of the printed assets.")] if options.assets else []
    method = f"{result.method} {result.detail.method.summary}"
    return Chapter(
        "", result.findings, list(_evidence(project, result, top)), [method], _warnings(project, result) + whole
    )


def _top_rows(project: Project, ranking: Table, assets: Collection[str] = ()) -> Table:
    fmea = project[FMEA]
    wanted = {
        key for key, asset in zip(fmea[Cause.id], fmea[Cause.asset], strict=True) if not assets or asset in assets
    }
    ranks = {row: rank for row, rank in enumerate(ranking[Rank.rank]) if rank and ranking[Rank.id][row] in wanted}
    return ranking.taken(sorted(sorted(ranks, key=ranks.__getitem__)[:_LISTED]))


def _evidence(project: Project, result: Result, top: Table) -> Iterator[Block]:
    ranked = result.detail
    if len(top):
        yield listing(project, top, caption=tr(_TOP))
    yield from (pareto_chart(project, ranked), risk_matrix(project, ranked))
    try:
        yield ranks_chart(project, ranked, across_methods(project))
        yield from filter(None, [influence_map(project)])
        if len(project[EXPERTS]):
            yield listing(project, panel_table(project), caption=tr("The panel"))
    except InputError as error:
        yield Paragraph(tr("Part of the evidence is left out. {error}", error=error))
    yield from (
        listing(project, t, caption=t.spec.title) for t in result.tables if t.spec.name == "occurrence_check" and len(t)
    )
    if len(top):
        title, *working = explain(project, ranked, top[Rank.id][0] or "")
        assert isinstance(title, Heading)
        yield from (Heading(tr("Why this rank: {text}", text=title.text), 2), *working)


def _network_part(project: Project, options: ReportOptions, progress: Progress) -> Chapter | None:
    try:
        if not solve_network(project):
            return None
        result = run_anp(project, progress)
    except InputError as error:
        return Chapter("", [], [Paragraph(tr("The network has no priorities. {error}", error=error))])
    tables = [listing(project, table) for table in map(result.table, ("priorities", "consistency")) if len(table)]
    return Chapter(
        "",
        [],
        [Heading(tr("Network priorities"), 2), Bullets(result.findings), *tables],
        [f"{result.method}."],
        result.warnings,
    )
