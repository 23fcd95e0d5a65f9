"""The contents of a report. All text is plain: nothing in it is markup."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import ClassVar

from algorithms.progress import Progress
from domain.core.columns import Setting
from domain.core.project import Project
from domain.core.soundness import guarding
from domain.reports.charts import Chart
from domain.text.languages import Language
from domain.text.translation import language_in_use


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    strong: bool = False


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Facts:
    """Headline figures, as (label, value)."""

    items: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Listing:
    """A table of finished text. Its header repeats on each page."""

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool] = ()  # which columns align right
    widths: Sequence[float] = ()  # relative; by default, from the contents
    tick_boxes: bool = False
    caption: str = ""
    tints: Mapping[tuple[int, int], str] = field(default_factory=dict)  # colours, by row and column
    merged: Collection[tuple[int, int]] = ()  # cells that continue the one above; a new page repeats their text


class Figure:
    """Base of a subject's own drawing, such as the Gantt, which the printer cuts into pages."""

    least_room: ClassVar[float] = 0.4  # the share of a page that must be free for its first piece


Block = Heading | Paragraph | Bullets | Facts | Listing | Chart | Figure


@dataclass(frozen=True)
class Report:
    title: str
    blocks: Sequence[Block]
    landscape: bool = False
    warnings: Sequence[str] = ()  # for the command line; what the reader needs is in the blocks
    contents: bool = False  # whether the first page lists the main headings with their pages
    paper: str | None = None  # in place of the project's
    is_form: bool = False  # its figures have their own headers and boxes to sign, so it gets no title block
    language: Language = field(default_factory=language_in_use)  # what the printer adds to it is in this too


@dataclass(frozen=True)
class ReportOptions:
    """Which part of the project to print; by default, all of it."""

    first_day: date | None = None
    last_day: date | None = None
    assets: tuple[str, ...] = ()


@dataclass(frozen=True)
class ReportSpec:
    name: str  # public: `millwright print NAME`
    title: str
    build: Callable[[Project, ReportOptions, Progress], Report]
    settings: tuple[Setting, ...] = ()  # its own options, which the preview offers
    translated: bool = False  # whether it comes in the crew's language

    def __post_init__(self) -> None:
        build = self.build

        def guarded(project: Project, options: ReportOptions, progress: Progress) -> Report:
            with guarding(self.title, project):
                return build(project, options, progress)

        object.__setattr__(self, "build", guarded)


@dataclass(frozen=True)
class Chapter:
    """One subject's part of the study, which puts all findings first, then evidence, methods and assumptions."""

    title: str
    findings: Sequence[str]
    evidence: Sequence[Block]  # with headings from level 2 down
    methods: Sequence[str] = ()
    assumptions: Sequence[str] = ()
