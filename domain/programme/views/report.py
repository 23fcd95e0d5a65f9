"""The audit in print, for a manager to sign. Its first page stands by itself."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import Formats
from domain.programme.advice.lines import Line
from domain.programme.audit import Audit
from domain.programme.intervals import every_words
from domain.programme.review.decisions import Decided, latest_decisions
from domain.programme.review.proposals import Proposer
from domain.programme.today.joining import all_tasks
from domain.programme.views import words
from domain.programme.views.analysis import checked_audit
from domain.programme.views.causes import PART_VERDICTS, PartVerdict, part_verdicts
from domain.programme.views.evidence import cost_curve, stakes_chart
from domain.programme.views.standing import standings
from domain.programme.views.summary import assumptions, comparison, findings, headline
from domain.reports.blocks import Block, Bullets, Chapter, Facts, Heading, Listing, Paragraph, Report, ReportOptions
from domain.text.translation import phrase, tr
from domain.text.wording import name_some

_ON_FIRST_PAGE, _LEAVES_ROOM, _MOST_CURVES = 10, 7, 3
_METHOD = phrase(
    "Each task is weighed against the failures that it prevents, from its part's life pooled over like assets. "
    "A change is proposed only if it is likely to save, allowing for what the logbook leaves uncertain. "
    "A task is stretched to at most twice its interval in one review. "
    "One that is statutory or guards against harm is never stretched or dropped, and a guessed price orders nothing."
)


def _for_assets(audit: Audit, assets: Sequence[str]) -> Audit:
    """The lines of these assets. The plant's totals no longer apply, so only the changes' are given."""
    if not assets:
        return audit
    lines = (line.only(own) for line in audit.lines if (own := [a for a in line.advice if a.task.asset in assets]))
    return replace(audit, lines=list(lines))


def _changes(project: Project, audit: Audit, lines: Sequence[Line], caption: str) -> Listing:
    headers = (
        tr("No."),
        tr("On"),
        tr("Task"),
        tr("Change"),
        tr("Today"),
        tr("Proposed"),
        tr("Saves a year"),
        tr("Sure"),
    )
    rows = [
        (
            str(number),
            words.where_words(project, line),
            line.task.text,
            words.verdict_words(line),
            words.how_often(line.advice[0].today),
            words.how_often(line.advice[0].proposed),
            "" if line.saving is None else audit.amount(line.saving),
            words.sureness(line),
        )
        for number, line in enumerate(lines, 1)
    ]
    kept = len(headers) if any(line.is_priced for line in lines) else len(headers) - 2
    numeric = (True, False, False, False, False, False, True, True)
    return Listing(headers[:kept], [row[:kept] for row in rows], numeric[:kept], caption=caption)


def _first_page(project: Project, audit: Audit, parts: Sequence[PartVerdict], is_whole: bool) -> Iterator[Block]:
    yield Paragraph(headline(project, audit), strong=True)
    if is_whole:
        arrow = "{} → {}".format
        yield Facts([(label, arrow(old, new) if old != new else old) for label, old, new in comparison(audit)])
        yield Bullets(list(findings(project, audit, parts)))
    if changes := audit.changes:
        caption = tr("The changes")
        if len(changes) > _ON_FIRST_PAGE:
            caption = tr("The ten changes worth most, of {count:,}", count=len(changes))
        yield _changes(project, audit, changes[:_ON_FIRST_PAGE], caption)
    if is_whole and len(changes) <= _LEAVES_ROOM and (chart := stakes_chart(project, audit, most=8)):
        yield chart


def _evidence(project: Project, audit: Audit) -> Iterator[Block]:
    rows = [
        (
            str(number),
            tr("{where}: {task}", where=words.where_words(project, line), task=line.task.text),
            tr(
                "{change}: {every}",
                change=words.verdict_words(line),
                every=words.how_often(line.advice[0].proposed or line.advice[0].today),
            ),
            str(line.reason),
            words.band_words(line.band, audit.amount) or ("" if line.saving is None else audit.amount(line.saving)),
        )
        for number, line in enumerate(audit.changes, 1)
    ]
    kept = 5 if any(row[-1] for row in rows) else 4
    headers = (tr("No."), tr("Task"), tr("Change"), tr("Evidence"), tr("Saves a year"))[:kept]
    yield Listing(headers, [row[:kept] for row in rows], widths=(0.8, 4, 2.6, 9, 2.4)[:kept])
    for number, line in enumerate(audit.changes[:_MOST_CURVES], 1):
        if chart := cost_curve(project, line, audit.amount):
            title = tr(
                "{number}. {where}: {task}", number=number, where=words.where_words(project, line), task=line.task.text
            )
            yield replace(chart, title=title)


def _unguarded(project: Project, audit: Audit, parts: Sequence[PartVerdict]) -> Iterator[Block]:
    if shown := [each for each in parts if each.verdict not in ("add", "leave")][:24]:
        yield Heading(tr("Parts that no task guards"), 2)
        yield Listing(
            (tr("Part"), tr("Verdict"), tr("Failures a year"), tr("Worth a year"), tr("Evidence")),
            [
                (
                    each.name,
                    tr(PART_VERDICTS[each.verdict]),
                    f"{each.part.yearly.failures:,.1f}",
                    audit.amount(each.part.yearly.cost) if each.part.yearly.cost else "",
                    each.evidence,
                )
                for each in shown
            ],
            (False, False, True, True, False),
            (3.4, 2.2, 1.6, 1.8, 9),
        )
    if audit.questions:
        yield Heading(tr("The numbers to find out"), 2)
        rows = [(q.about, str(q.text), str(q.why), "") for q in audit.questions]
        yield Listing((tr("For"), tr("Question"), tr("Why"), tr("Answer")), rows, widths=(3, 5, 7, 2.5))


def _unchanged(project: Project, audit: Audit) -> Iterator[Block]:
    standing = standings(project)
    for state, title in (("never done", tr("Listed and never done")), ("unlisted", tr("Done and not listed"))):
        rows = [
            (
                name_some([each.task.asset or "" for each in own], 3),
                line.task.text,
                words.how_often(line.advice[0].today),
            )
            for line in audit.lines
            if (own := [each for each in line.advice if standing.get(each.task.id) == state])
        ]
        if rows:
            yield from (Heading(title, 2), Listing((tr("On"), tr("Task"), tr("Today")), rows))
    if kept := [line for line in audit.lines if not line.is_change]:
        rows2 = [(words.where_words(project, k), k.task.text, words.how_often(k.task), str(k.reason)) for k in kept]
        yield Heading(tr("Tasks that stay as they are"), 2)
        yield Listing((tr("On"), tr("Task"), tr("Today"), tr("Why")), rows2, widths=(2.6, 5, 2.6, 9))


def _decided(project: Project, assets: Sequence[str]) -> Iterator[Block]:
    alike: dict[tuple[str, ...], list[str]] = {}
    formats = Formats.of(project)
    for was in latest_decisions(project).values():
        if not assets or was.asset in assets:
            cells = (formats.cell(column, was.get(column)) for column in (Decided.verdict, Decided.decision))
            every = every_words(was.chosen_interval_h) if was.chosen_interval_h else tr("not done")
            day = formats.cell(Decided.decided_on, was.decided_on)
            alike.setdefault((was.text or "", *cells, every, day, was.reason or ""), []).append(was.asset or "")
    if alike:
        headers = (tr("On"), tr("Task"), tr("Change"), tr("Decision"), tr("Now"), tr("Date"), tr("Reason"))
        yield Heading(tr("Already decided"), 2)
        yield Listing(headers, [(name_some(names, 3), *cells) for cells, names in alike.items()])


def build_report(proposer: Proposer, project: Project, options: ReportOptions, progress: Progress) -> Report:
    audit = _for_assets(checked_audit(project, proposer), options.assets)
    parts = [
        each for each in part_verdicts(project, audit) if not options.assets or set(options.assets) & set(each.part.on)
    ]
    progress.check()
    blocks = [*_first_page(project, audit, parts, not options.assets), Heading(tr("The evidence"), new_page=True)]
    if audit.changes:
        blocks += _evidence(project, audit)
    blocks += _unguarded(project, audit, parts)
    if any(audit.hours_proposed) and not options.assets:
        rows = [
            (trade or tr("No trade given"), f"{audit.hours_today.get(trade, 0):,.0f}", f"{hours:,.0f}")
            for trade, hours in audit.hours_proposed.items()
        ]
        blocks += [
            Heading(tr("Hours of tasks a year"), 2),
            Listing((tr("Trade"), tr("Today"), tr("Proposed")), rows, (False, True, True)),
        ]
    blocks += [*_unchanged(project, audit), *_decided(project, options.assets)]
    blocks += [
        Heading(tr("Method and assumptions"), 2),
        Paragraph(tr(_METHOD)),
        Bullets(list(assumptions(project, audit))),
    ]
    return Report(tr("Programme audit"), blocks)


def build_chapter(proposer: Proposer, project: Project, options: ReportOptions, progress: Progress) -> Chapter | None:
    try:
        audit = _for_assets(checked_audit(project, proposer), options.assets)
    except InputError:
        if all_tasks(project):
            raise
        return None
    if not audit.lines:
        return None
    evidence: list[Block] = list(_evidence(project, audit)) if audit.changes else []
    evidence += [*_unchanged(project, audit), *_decided(project, options.assets)]
    return Chapter(
        tr("Programme"), [headline(project, audit)], evidence, [tr(_METHOD)], list(assumptions(project, audit))
    )
