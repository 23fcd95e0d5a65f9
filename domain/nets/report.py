"""What the nets print: `print net`, and their chapter of the study."""

from collections.abc import Iterator

import numpy as np

from algorithms.progress import Progress
from domain.core.analysis import RESULTS, Result
from domain.core.project import Project
from domain.core.table import Table
from domain.nets.analysis.long_run import NET_ANALYSIS, in_brief
from domain.nets.analysis.tables import CAUSES, HEADLINE, OPTIONS
from domain.nets.compiling import DOWN, Compiled
from domain.nets.drawing import NetFigure
from domain.nets.model import DrawnNet, current_net, nets
from domain.nets.tables import NET
from domain.reports.blocks import Block, Chapter, Heading, Paragraph, Report, ReportOptions, ReportSpec
from domain.reports.charts import Axis, Chart, Series, Style
from domain.reports.listings import facts, listing
from domain.system.report import Outcome, outcome_of, without_empty_columns, words_of
from domain.text.translation import tr

_MOST_BARS = 10


def downtime_chart(result: Result) -> Chart | None:
    """With each option, or else by cause."""
    tables = {table.spec: table.records for table in result.tables if len(table)}
    bars = [(row.option, row.downtime_h_per_year) for row in tables.get(OPTIONS, ())]
    heading = tr("Downtime with each option") if bars else tr("What sets off the downtime")
    bars = bars or [(row.cause, row.downtime_h_per_year) for row in tables.get(CAUSES, ())][:_MOST_BARS]
    if not bars:
        return None
    series = Series(Style.BARS, [hours or 0 for _, hours in bars], np.arange(len(bars)))
    names = Axis(categories=[name or "" for name, _ in bars], reverse=True)
    return Chart(heading, Axis(tr("Hours down a year")), names, [series])


def _each_net(project: Project, progress: Progress) -> Iterator[tuple[Project, DrawnNet, Outcome]]:
    """The current net first. The others are seen through a project that has chosen them and stores no result."""
    current, others = current_net(project), project.with_tables(Table(RESULTS)).with_setting(DOWN, None)
    drawn = sorted((net for net in nets(project).values() if net.places), key=lambda net: net is not current)
    for number, net in enumerate(drawn):
        chosen = project if net is current else others.with_setting(NET, net.name)
        yield (
            chosen,
            net,
            outcome_of(chosen, NET_ANALYSIS, progress.part(number / len(drawn), (number + 1) / len(drawn))),
        )


def _headline(project: Project, result: Result | None) -> list[Block]:
    return [found] if result and (found := facts(project, HEADLINE, result.summary)).items else []


def _listings(project: Project, tables: list[Table]) -> list[Block]:
    return [
        without_empty_columns(listing(project, table, caption=tr(table.spec.title))) for table in tables if len(table)
    ]


def net_report(project: Project, _options: ReportOptions, progress: Progress) -> Report:
    blocks, warnings = list[Block](), list[str]()
    for chosen, net, outcome in _each_net(project, progress):
        result, down = outcome.result, chosen.setting_or_default(DOWN) or net.head.down
        brief = list(in_brief(result).tables) if result else []
        warnings += outcome.notes
        blocks += [Heading(net.name, new_page=bool(blocks)), *_headline(chosen, result), *words_of(outcome)]
        blocks += [
            *_listings(chosen, brief),
            *filter(None, [downtime_chart(result) if result else None]),
            *_listings(chosen, [table for table in result.tables if table not in brief] if result else []),
            Heading(tr("The net"), 2, new_page=True),
        ]
        blocks.append(
            Paragraph(
                tr(
                    "Circles are places, with their tokens at the start. An open bar is a timed transition, and a"
                    " solid one is immediate. An arc that ends in a ring inhibits."
                )
            )
        )
        if down:
            blocks.append(Paragraph(tr("The system is down when: {condition}", condition=down)))
        blocks.append(NetFigure.of(Compiled(chosen, net)))
    missing = tr("There is no net yet. Make one in the Petri nets panel, or import a PNML file.")
    return Report(tr("Petri nets"), blocks or [Paragraph(missing)], True, warnings if blocks else [missing])


def nets_chapter(project: Project, _options: ReportOptions, progress: Progress) -> Chapter | None:
    findings, evidence, methods, assumptions = list[str](), list[Block](), [], list[str]()
    for chosen, net, outcome in _each_net(project, progress):
        evidence += [Heading(net.name, 2), *(Paragraph(note, strong=True) for note in outcome.notes)]
        if result := outcome.result:
            findings += (f"{net.name}: {finding}" for finding in result.findings[:3])
            evidence += [*_headline(chosen, result), *_listings(chosen, list(in_brief(result).tables))]
            methods.append(f"{net.name}: {result.method}.")
            assumptions += result.warnings
    return Chapter(tr("Standby, crews and spares"), findings, evidence, methods, assumptions) if evidence else None


NET_REPORT = ReportSpec("net", "Petri nets", net_report)
