"""Reading a filled-in questionnaire, and putting its answers into the project."""

import io
import warnings
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import Table, TableSpec, column_letters
from domain.core.values import parse, plain_text
from domain.fmea.worksheet import FMEA, Cause
from domain.ranking.pairwise.comparisons import RISK_FACTORS, Pair, Question
from domain.ranking.pairwise.judgements import KINDS, read_judgement
from domain.ranking.pairwise.network import network_questions
from domain.ranking.panel import answers
from domain.ranking.panel.experts import expert_names
from domain.ranking.panel.ratings import rating_top
from domain.ranking.questionnaire import questions
from domain.ranking.tables import CRITERIA, DirectInfluence
from domain.text.translation import tr, trn
from domain.text.wording import name_some
from domain.workbook.limits import read_bytes
from domain.workbook.xlsx.package import Package


class Unanswered(Row):
    expert: Cell[str] = cell("Expert", width=16)
    question: Cell[str] = cell("Question", width=24)
    cause: Cell[str] = cell("What is wrong", width=36)
    cell: Cell[str] = cell("Where", width=30)


UNANSWERED = TableSpec.of(Unanswered, "unanswered", "Missing and unreadable answers")
_HEADING_ROWS = 20  # people add a title above the headings


@dataclass(frozen=True)
class Returned:
    """A questionnaire's cells as text, by sheet."""

    name: str
    expert: str
    sheets: Mapping[str, Sequence[Sequence[str]]]

    def rows(self, title: str, needed: Sequence[str]) -> Iterator[dict[str, tuple[str, str]]]:
        """Each row as (text, address) by heading. Columns may have been moved and rows sorted."""
        rows = self.sheets.get(title, ())
        top = next((n for n, row in enumerate(rows[:_HEADING_ROWS]) if set(needed) <= set(map(str.strip, row))), None)
        if top is None:
            if any(map(any, rows)):
                raise InputError(
                    tr(
                        "{name}, sheet {title}: it must keep the headings {names}",
                        name=self.name,
                        title=title,
                        names=name_some(needed, 9),
                    )
                )
            return
        columns = {heading.strip(): number for number, heading in reversed(list(enumerate(rows[top])))}
        for number, row in enumerate(rows[top + 1 :], top + 2):
            if any(row):
                padded = [*row, *[""] * len(rows[top])]
                yield {h: (padded[c], self._place(title, f"{column_letters(c)}{number}")) for h, c in columns.items()}

    def _place(self, title: str, address: str) -> str:
        return tr("{name}, sheet {title}, cell {address}", name=self.name, title=title, address=address)


def read_questionnaire(path: Path) -> Returned:
    from openpyxl import load_workbook

    package = Package(read_bytes(path), str(path))
    try:
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(io.BytesIO(package.data), read_only=True, data_only=True)
            sheets = {}
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs state the size wrongly
                sheets[sheet.title] = [list(map(plain_text, row)) for row in sheet.iter_rows(values_only=True)]
    except Exception as error:  # openpyxl raises all sorts on a damaged file
        raise package.damaged() from error
    names = [row[1] for row in sheets.get(questions.START, ()) if len(row) > 1 and row[0] == questions.EXPERT]
    if not names or not names[0].strip():
        raise InputError(
            tr(
                "{path} is not a questionnaire: its sheet {START} must name the expert",
                path=path,
                START=questions.START,
            )
        )
    return Returned(path.name, names[0], sheets)


def _differs(fmea: Table, key: str, row: Mapping[str, tuple[str, str]]) -> bool:
    """Whether the expert saw another item or mode under this id, as after the FMEA was numbered afresh."""
    at, columns = fmea.find(key) or 0, (Cause.item, Cause.mode)
    return any(row[c.label][0].split() != (fmea[c.name][at] or "").split() for c in columns if c.label in row)


@dataclass
class _Intake:
    """One expert's answers, sorted into those taken and those listed."""

    returned: Returned
    expert: str
    taken: int = 0
    unread: list[Unanswered] = field(default_factory=list)
    empty: list[Unanswered] = field(default_factory=list)
    reworded: list[str] = field(default_factory=list)  # modes that the FMEA now describes otherwise

    def skip(self, question: str, cell: tuple[str, str], cause: str | None = None) -> None:
        listed = self.unread if cause else self.empty
        listed.append(Unanswered(expert=self.expert, question=question, cause=cause or tr("left empty"), cell=cell[1]))

    def ratings(self, project: Project) -> Project:
        texts: dict[tuple[str, str], str] = {}
        ids = {key.strip(): key for key in project[FMEA][Cause.id] if key}
        for row in self.returned.rows(questions.RATINGS_SHEET, [Cause.id.label]):
            written = row[Cause.id.label][0].strip()
            if written in ids and _differs(project[FMEA], ids[written], row):
                self.reworded.append(written)
            for name, label in CRITERIA.items():
                if not (cell := row.get(label)):
                    continue
                try:
                    top = rating_top(project, project[FMEA].find(ids.get(written)), name)
                    if (text := answers.rating_text(project, name, cell[0], top)) is None:
                        self.skip(tr("{label} of {written}", label=label, written=written), cell)
                    elif written not in ids:
                        raise ValueError(tr("the FMEA has no row “{written}”", written=written))
                    elif texts.setdefault((ids[written], name), text) != text:
                        raise ValueError(tr("an earlier row rates it differently"))
                except ValueError as error:
                    self.skip(tr("{label} of {written}", label=label, written=written), cell, str(error))
        self.taken += len(texts)
        return answers.set_ratings(project, self.expert, texts)

    def comparisons(self, project: Project) -> Project:
        asked = [RISK_FACTORS, *network_questions(project)]
        texts: dict[tuple[Question, str], dict[Pair, str]] = defaultdict(dict)
        for row in self.returned.rows(questions.PAIRS_SHEET, questions.PAIR_HEADINGS[1:]):
            cell, (about, kind, first, second) = row[questions.ANSWER], (row[h][0] for h in questions.PAIR_HEADINGS[2:])
            name = tr("{first} against {second}, for {about}", first=first, second=second, about=about)
            question = next((q for q in asked if q.about == about and {first, second} <= set(q.items)), None)
            try:
                if not cell[0].strip():
                    self.skip(name, cell)
                elif question is None or kind not in KINDS:
                    raise ValueError(tr("the project no longer asks this"))
                else:
                    read_judgement(kind, cell[0])
                    texts[question, kind][question.items.index(first), question.items.index(second)] = cell[0]
            except ValueError as error:
                self.skip(name, cell, str(error))
        for (question, kind), pairs in texts.items():
            self.taken += len(pairs)
            project = answers.set_judgements(project, question, kind, self.expert, pairs)
        return project

    def influences(self, project: Project) -> Project:
        texts = {}
        for row in self.returned.rows(questions.INFLUENCE_SHEET, questions.INFLUENCE_HEADINGS[1:]):
            cell, (source, target) = row[questions.ANSWER], (row[h][0] for h in questions.INFLUENCE_HEADINGS[2:])
            try:
                if parse(DirectInfluence.strength, cell[0].replace(",", ".")) is None:
                    self.skip(tr("Influence of {source} on {target}", source=source, target=target), cell)
                elif None in (project[FMEA].find(source), project[FMEA].find(target)):
                    raise ValueError(tr("the FMEA no longer has both rows"))
                else:
                    texts[source, target] = cell[0]
            except ValueError as error:
                self.skip(tr("Influence of {source} on {target}", source=source, target=target), cell, str(error))
        self.taken += len(texts)
        return answers.set_influences(project, self.expert, texts)


def take_answers(project: Project, files: Sequence[Returned], progress: Progress) -> tuple[Project, Result]:
    """An empty or unreadable cell leaves any earlier answer as it was, and is listed."""
    intakes: list[_Intake] = []
    notes = []
    for returned in files:
        progress.check()
        known = {name.strip().casefold(): name for name in expert_names(project)}
        intake = _Intake(returned, known.get(returned.expert.strip().casefold(), returned.expert.strip()))
        if intake.expert not in known.values():
            notes.append(tr("{expert} was not on the panel, and is added.", expert=intake.expert))
        if any(earlier.expert == intake.expert for earlier in intakes):
            notes.append(
                tr(
                    "More than one file is from {expert}; where they differ, {name} counts.",
                    expert=intake.expert,
                    name=returned.name,
                )
            )
        project = intake.influences(intake.comparisons(intake.ratings(answers.with_experts(project, [intake.expert]))))
        if intake.reworded:
            notes.append(
                tr(
                    "{name} describes {names} differently from the FMEA. Its ratings are taken; check that "
                    "they are still of the same failure modes.",
                    name=returned.name,
                    names=name_some(intake.reworded),
                )
            )
        intakes.append(intake)
    unread, empty = [row for i in intakes for row in i.unread], [row for i in intakes for row in i.empty]
    summary = {"answers": sum(i.taken for i in intakes), "missing": len(empty), "unreadable": len(unread)}
    findings = [
        trn(
            "{expert}: {count:,} answer taken, {gaps:,} missing or unreadable.",
            "{expert}: {count:,} answers taken, {gaps:,} missing or unreadable.",
            intake.taken,
            expert=intake.expert,
            gaps=len(intake.unread) + len(intake.empty),
        )
        for intake in intakes
    ]
    notes += [f"{row.cell}: {row.cause}" for row in unread[:20]]
    return project, Result("", summary, [UNANSWERED.holding([*unread, *empty])], notes, findings)
