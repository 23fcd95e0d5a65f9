"""The audit as the command line gives it to people: what to do, with the whole of its evidence."""

from collections.abc import Iterator, Sequence
from textwrap import fill

from domain.core.project import Project
from domain.programme.advice.lines import Line
from domain.programme.audit import Audit
from domain.programme.views import words
from domain.programme.views.causes import PART_VERDICTS, PartVerdict
from domain.programme.views.summary import comparison
from domain.text.translation import tr, trn

_MOST_SHOWN, _WIDTH = 12, 116


def _section(title: str, entries: Sequence[tuple[str, str]], of: int = 0) -> Iterator[str]:
    if entries:
        yield from ("", title)
    for number, (head, evidence) in enumerate(entries, 1):
        yield f"{number:>3}. {head}"
        if evidence:
            yield fill(evidence, _WIDTH, initial_indent=" " * 5, subsequent_indent=" " * 5)
    if of > len(entries):
        yield tr("… and {count:,} more; --json lists them all.", count=of - len(entries))


def _change(project: Project, audit: Audit, line: Line) -> tuple[str, str]:
    today, proposed, *_ = line.advice[0]
    every = " → ".join(words.how_often(task) for task in (today, proposed) if task)
    change = tr(
        "{change}: {task}, on {where}, {every}.",
        change=words.verdict_words(line),
        task=line.task.text,
        where=words.where_words(project, line),
        every=every,
    )
    if line.saving and line.saving > 0:
        change = tr("{change} Saves {amount} a year.", change=change, amount=audit.amount(line.saving))
    return change, str(line.reason)


def _part(audit: Audit, each: PartVerdict) -> tuple[str, str]:
    yearly = each.part.yearly
    values = {"verdict": tr(PART_VERDICTS[each.verdict]), "part": each.name, "failures": yearly.failures}
    if not yearly.cost:
        return tr("{verdict}: {part}, {failures:,.1f} failures a year.", **values), each.evidence
    amount = audit.amount(yearly.cost)
    return tr(
        "{verdict}: {part}, {failures:,.1f} failures and {amount} a year.", amount=amount, **values
    ), each.evidence


def in_words(project: Project, audit: Audit, parts: Sequence[PartVerdict]) -> Iterator[str]:
    changes = [_change(project, audit, line) for line in audit.changes[:_MOST_SHOWN]]
    yield from _section(tr("The changes"), changes, len(audit.changes))
    acted_on = [_part(audit, each) for each in parts if each.verdict not in ("add", "leave")]
    yield from _section(tr("Parts that no task guards"), acted_on[: 2 * _MOST_SHOWN], len(acted_on))
    asked = [(tr("{about}: {question}", about=q.about, question=q.text), str(q.why)) for q in audit.questions]
    yield from _section(tr("The numbers to find out, and to type in under Programme"), asked)
    yield ""
    for label, today, proposed in comparison(audit):
        yield f"{label}: {today}" if today == proposed else f"{label}: {today} → {proposed}"
    if kept := sum(len(line.advice) for line in audit.lines if not line.is_change):
        yield trn(
            "One task stays as it is; `print programme` says why.",
            "{count:,} tasks stay as they are; `print programme` says why.",
            kept,
        )
