"""A report cut into pages. Cutting is plain Python and font measures, so a worker can do it; painting comes later."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtGui import QPainter

from algorithms.progress import Progress
from domain.core.project import Project
from domain.plant.language import paper_of
from domain.reports.blocks import Block, Bullets, Facts, Figure, Heading, Listing, Paragraph, Report
from domain.reports.charts import Chart
from domain.text.languages import Language
from domain.text.translation import speaking, tr
from gui.charts.canvas import Canvas
from gui.charts.drawing import Drawing
from gui.charts.lettering import unprintable
from gui.charts.looks import ON_PAPER
from gui.printing.contents import add_contents
from gui.printing.figures import CUTTERS
from gui.printing.flow import Flow, Page
from gui.printing.pieces import Piece
from gui.printing.prose import add_bullets, add_facts, add_heading, add_paragraph
from gui.printing.tables import add_listing
from gui.printing.title_block import TitleBlock

PAPERS = {"A4": (595.0, 842.0), "Letter": (612.0, 792.0), "A3": (842.0, 1191.0), "Tabloid": (792.0, 1224.0)}
MARGIN = 40.0
_FOOTER = 14.0
_GUTTER = 16.0


@dataclass(frozen=True, eq=False)
class Pages:
    title_block: TitleBlock
    paper: str
    width: float
    height: float
    pages: Sequence[Page]
    warnings: Sequence[str]
    language: Language

    def __len__(self) -> int:
        return len(self.pages)

    def paint(self, painter: QPainter, index: int) -> None:
        """On a painter whose unit is the point, from the paper's corner."""
        canvas = Canvas(painter)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        with speaking(self.language):
            for top, piece in self.pages[index].pieces:
                with canvas.moved(MARGIN, MARGIN + top):
                    piece.paint(canvas)
            with canvas.moved(MARGIN, self.height - MARGIN - _FOOTER + 8):
                self.title_block.paint_footer(canvas, self.width - 2 * MARGIN, index + 1, len(self))


def paginate(report: Report, project: Project, progress: Progress | None = None) -> Pages:
    progress, paper = progress or Progress(), report.paper or paper_of(project)
    width, height = PAPERS[paper][::-1] if report.landscape else PAPERS[paper]
    flow = Flow(width - 2 * MARGIN, height - 2 * MARGIN - _FOOTER, progress)
    with speaking(report.language):
        title_block = TitleBlock.of(report.title, project)
        _fill(flow, report, title_block, progress)
    # A form does not print its warnings, so the preview has to show them.
    warnings = list(report.warnings) if report.is_form else []
    if missing := unprintable(_characters([title_block, *report.blocks], report.is_form)):
        warnings.append(
            tr("No font on this computer has “{missing}”, which will print as boxes.", missing=missing[:12])
        )
    pages = [page for page in flow.pages if page.pieces]
    return Pages(title_block, paper, width, height, pages, warnings, report.language)


def _fill(flow: Flow, report: Report, title_block: TitleBlock, progress: Progress) -> None:
    if not report.is_form:
        flow.add(title_block.piece(flow.width))
        flow.space(12)
    if report.contents:
        add_contents(flow, report.blocks)
    for done, block in _with_charts_in_rows(report.blocks):
        progress.report(done / len(report.blocks), tr("Laying out page {count:,}", count=len(flow.pages)))
        if isinstance(block, Paragraph) and _introduces(report.blocks, done):
            add_paragraph(flow, block, keep_with_next=True)
        else:
            _add(flow, block)
    flow.release()


def _characters(blocks: Sequence[object], is_form: bool) -> str:
    """Those beyond ASCII in the prose and the tables; a figure's names stand in a table too, unless it is a form's."""
    found: set[str] = set()
    for block in blocks:
        if is_form or isinstance(block, TitleBlock | Heading | Paragraph | Bullets | Facts | Listing):
            found.update(repr(block))
    return "".join(sorted(character for character in found if not character.isascii()))


def _introduces(blocks: Sequence[Block], position: int) -> bool:
    """Whether this block stands between a heading and the chart, table or subsections that they speak of."""
    if not 0 < position < len(blocks) - 1:
        return False
    before, after = blocks[position - 1], blocks[position + 1]
    if not isinstance(before, Heading):
        return False
    return after.level > before.level if isinstance(after, Heading) else isinstance(after, Chart | Listing | Figure)


def _is_narrow(block: object) -> bool:
    """Whether it is a chart that reads well at half the page's width."""
    if not isinstance(block, Chart) or block.square or block.x.categories or block.y.categories:
        return False
    return len(block.series) <= 6 and not any(len(series.labels) for series in block.series)


def _with_charts_in_rows(blocks: Sequence[Block]) -> Iterator[tuple[int, Block | list[Chart]]]:
    position = 0
    while position < len(blocks):
        block, pair = blocks[position], [each for each in blocks[position : position + 2] if isinstance(each, Chart)]
        charts = pair if len(pair) == 2 and all(map(_is_narrow, pair)) else pair[:1]
        yield position, charts if isinstance(block, Chart) else block
        position += len(charts) if isinstance(block, Chart) else 1


def _add(flow: Flow, block: Block | list[Chart]) -> None:
    match block:
        case Heading():
            add_heading(flow, block)
        case Paragraph():
            add_paragraph(flow, block)
        case Bullets():
            add_bullets(flow, block)
        case Facts():
            add_facts(flow, block)
        case Listing():
            add_listing(flow, block)
        case list():
            _add_charts(flow, block)
        case Figure():
            for piece in CUTTERS[type(block)](block, flow.room(block.least_room * flow.height)):
                flow.add(piece)
                flow.space(9)


def _add_charts(flow: Flow, charts: Sequence[Chart]) -> None:
    """Side by side. A chart gives up a little of its height to finish a page."""
    wanted = max(300 if charts[0].square else 185 if len(charts) > 1 else 215, 11 * len(charts[0].y.categories) + 60)
    least = 0.8 * wanted
    if charts[0].y.categories and not charts[0].x.categories:
        wanted = least = 12 * len(charts[0].y.categories) + 60
    flow.space(6)
    height = min(wanted, flow.room(min(least, flow.height)).first)
    width = (flow.width - _GUTTER * (len(charts) - 1)) / len(charts)
    flow.add(Piece(height, partial(_paint_charts, charts, width, height)))
    flow.space(10)


def _paint_charts(charts: Sequence[Chart], width: float, height: float, canvas: Canvas) -> None:
    for column, chart in enumerate(charts):
        with canvas.moved(column * (width + _GUTTER)):
            Drawing(chart, width, height).paint(canvas, ON_PAPER)
