"""The ranking in the printed FMEA and in the study."""

from collections.abc import Collection, Iterator

from algorithms.progress import Progress
from domain.core.analysis import Result, State, result_state
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.worksheet import FMEA
from domain.ranking.analysis import RANK, run_rank
from domain.ranking.pairwise.anp import run_anp, solve_network
from domain.ranking.ranked import across_methods
from domain.ranking.results.charts import influence_map, pareto_chart, ranks_chart, risk_matrix
from domain.ranking.results.explanation import explain
from domain.ranking.results.listing import described_ranking
from domain.ranking.results.overlay import panel_table
from domain.ranking.tables import EXPERTS
from domain.reports.blocks import Block, Bullets, Chapter, Heading, Paragraph, ReportOptions
from domain.reports.listings import listing

_LISTED = 15
_TOP = "Most critical failure modes"
_STALE = "The stored ranking is out of date. This one is worked out from the present ratings."


def ranking_blocks(project: Project, progress: Progress | None = None) -> list[Block]:
    """The chosen method, what it found, and its chart; or why there is no ranking."""
    try:
        result = run_rank(project, progress or Progress())
    except InputError as error:
        return [Heading("Risk ranking"), Paragraph(f"The failure modes are not ranked. {error}")]
    return [
        Heading("Risk ranking"),
        Paragraph(f"{result.method} {result.detail.method.summary}"),
        Bullets([*result.findings, *_warnings(project, result)]),
        listing(project, _top_rows(project, described_ranking(project, result)), caption=_TOP),
        pareto_chart(project, result.detail),
    ]


def ranking_chapter(project: Project, options: ReportOptions, progress: Progress) -> Chapter | None:
    parts = [part for make in (_ranking_part, _network_part) if (part := make(project, options, progress))]
    if not parts:
        return None
    return Chapter(
        "Risk ranking",
        [text for part in parts for text in part.findings],
        [block for part in parts for block in part.evidence],
        [text for part in parts for text in part.methods],
        [text for part in parts for text in part.assumptions],
    )


def _warnings(project: Project, result: Result) -> list[str]:
    return [*[_STALE] * (result_state(project, RANK) is State.OUT_OF_DATE), *result.warnings]


def _ranking_part(project: Project, options: ReportOptions, progress: Progress) -> Chapter | None:
    if not len(project[FMEA]):
        return None
    try:
        result = run_rank(project, progress)
    except InputError as error:
        return Chapter("", [], [Paragraph(f"The failure modes are not ranked. {error}")])
    top = _top_rows(project, described_ranking(project, result), options.assets)
    whole = ["Ranks and charts are of the whole FMEA, not only of the printed assets."] * bool(options.assets)
    method = f"{result.method} {result.detail.method.summary}"
    return Chapter(
        "", result.findings, list(_evidence(project, result, top)), [method], _warnings(project, result) + whole
    )


def _top_rows(project: Project, ranking: Table, assets: Collection[str] = ()) -> Table:
    fmea = project[FMEA]
    wanted = {key for key, asset in zip(fmea["id"], fmea["asset"], strict=True) if not assets or asset in assets}
    rows = [row for row, key in enumerate(ranking["id"]) if key in wanted and ranking["rank"][row]]
    return ranking.taken(sorted(sorted(rows, key=ranking["rank"].__getitem__)[:_LISTED]))


def _evidence(project: Project, result: Result, top: Table) -> Iterator[Block]:
    ranked = result.detail
    if len(top):
        yield listing(project, top, caption=_TOP)
    yield from (pareto_chart(project, ranked), risk_matrix(project, ranked))
    try:
        yield ranks_chart(project, ranked, across_methods(project))
        yield from filter(None, [influence_map(project)])
        if len(project[EXPERTS]):
            yield listing(project, panel_table(project), caption="The panel")
    except InputError as error:
        yield Paragraph(f"Part of the evidence is left out. {error}")
    yield from (
        listing(project, t, caption=t.spec.title) for t in result.tables if t.spec.name == "occurrence_check" and len(t)
    )
    if len(top):
        title, *working = explain(project, ranked, top["id"][0])
        assert isinstance(title, Heading)
        yield from (Heading(f"Why this rank: {title.text}", 2), *working)


def _network_part(project: Project, options: ReportOptions, progress: Progress) -> Chapter | None:
    try:
        if not solve_network(project):
            return None
        result = run_anp(project, progress)
    except InputError as error:
        return Chapter("", [], [Paragraph(f"The network has no priorities. {error}")])
    tables = [listing(project, table) for table in map(result.table, ("priorities", "consistency")) if len(table)]
    return Chapter(
        "",
        [],
        [Heading("Network priorities", 2), Bullets(result.findings), *tables],
        [f"{result.method}."],
        result.warnings,
    )
