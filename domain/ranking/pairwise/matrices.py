"""What the one matrix editor edits: a pairwise comparison, the influence matrix, or the network's supermatrix."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from types import MappingProxyType

import numpy as np

from domain.core.columns import Flagged
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.values import format_number
from domain.fmea.worksheet import FMEA, Cause
from domain.ranking.pairwise.anp import is_outweighed, limit_warnings, solve_network
from domain.ranking.pairwise.comparisons import Pair, Question, answers, inconsistent_experts, pooled_judgements, weigh
from domain.ranking.pairwise.influence import direct_influences, mode_influence, overridden_influences
from domain.ranking.pairwise.judgements import HINTS, RATIO_WORDS, judgement_text, read_judgement, reversed_judgement
from domain.ranking.pairwise.network import entered_questions, read_network
from domain.ranking.panel import answers as edits
from domain.ranking.results.charts import weights_chart
from domain.ranking.tables import INFLUENCES, LINKS, DirectInfluence
from domain.ranking.wording import influence_question, mode_name
from domain.reports.charts import Chart
from domain.text.translation import phrase, tr, trn
from domain.text.wording import name_some

MOST_INFLUENCE_ROWS = 60


@dataclass
class Sheet:
    """A matrix as it is shown. If it cannot be worked out, its cells still are, beside the `fault`."""

    entered: dict[Pair, str | Flagged] = field(default_factory=dict)
    implied: dict[Pair, str] = field(default_factory=dict)  # reciprocals, means and the like
    results: dict[str, Sequence[float | None]] = field(default_factory=dict)  # columns, by their headings
    chart: Chart | None = None
    verdict: list[str] = field(default_factory=list)
    doubtful: Pair | None = None
    suggestion: str = ""  # for the doubtful cell
    fault: InputError | None = None


class Matrix(ABC):
    items: Sequence[str]
    labels: Sequence[str]
    hint: str  # what to type
    heading: str  # of the column of labels
    choices: Mapping[str, str] = {}  # answers to offer: what would be typed, and its words
    results: tuple[str, ...]  # always there, or their arrival would move the cells under the cursor

    def sheet(self, project: Project) -> Sheet:
        sheet = Sheet(results={heading: [None] * len(self.items) for heading in self.results})
        try:
            self._fill(project, sheet)
        except InputError as error:
            sheet.fault = error
        return sheet

    def asks(self, row: int, column: int) -> bool:
        """Whether the cell is one of those to go through, in order, to answer everything."""
        return row != column

    def chosen(self, sheet: Sheet, pair: Pair) -> object:
        """The cell's answer, as `choices` would have it."""
        return sheet.entered.get(pair)

    def next_open(self, sheet: Sheet, after: Pair) -> Pair | None:
        places = range(len(self.items))
        pairs = (pair for pair in product(places, places) if pair > after and self.asks(*pair))
        return next((pair for pair in pairs if self.chosen(sheet, pair) is None), None)

    @abstractmethod
    def _fill(self, project: Project, sheet: Sheet) -> None: ...

    @abstractmethod
    def question(self, row: int, column: int) -> str: ...

    @abstractmethod
    def write(self, project: Project, texts: Mapping[Pair, str]) -> Project: ...


class ComparisonMatrix(Matrix):
    """Without an expert, it takes what the panel agrees, over the experts' combined judgements."""

    heading, results = phrase("Row over column"), (phrase("Weight"),)

    def __init__(self, question: Question, kind: str, expert: str | None = None) -> None:
        self.asked, self.kind, self.expert = question, kind, expert
        self.items, self.labels = question.items, question.labels or question.items
        italics = (
            tr("Italic values are reciprocals.")
            if expert
            else tr("Italic values are reciprocals, or the mean of the experts.")
        )
        self.hint = f"{tr(HINTS[kind])} {italics}"
        self.choices = {} if kind == "hesitant" else RATIO_WORDS

    def asks(self, row: int, column: int) -> bool:
        return row < column

    def chosen(self, sheet: Sheet, pair: Pair) -> object:
        if pair not in sheet.entered and pair[::-1] not in sheet.entered:
            return None
        shown = sheet.entered.get(pair) or sheet.implied.get(pair)
        spelt = {judgement_text(self.kind, read_judgement(self.kind, text)): text for text in self.choices}
        return spelt.get(shown, shown) if isinstance(shown, str) else shown

    def question(self, row: int, column: int) -> str:
        return tr("An item is as important as itself.") if row == column else self.asked.wording(row, column)

    def write(self, project: Project, texts: Mapping[Pair, str]) -> Project:
        return edits.set_judgements(project, self.asked, self.kind, self.expert, texts)

    def _fill(self, project: Project, sheet: Sheet) -> None:
        kind = self.kind
        sheet.implied = {(n, n): "0.5" if kind == "hesitant" else "1" for n in range(len(self.items))}
        for answer in answers(project, self.asked, kind):
            if answer.expert == self.expert:
                try:
                    sheet.entered[answer.pair] = judgement_text(kind, read_judgement(kind, answer.text))
                except ValueError as error:
                    sheet.entered[answer.pair] = Flagged(answer.text, str(error))
        for (row, column), value in pooled_judgements(project, self.asked, kind, self.expert).items():
            sheet.implied[row, column] = judgement_text(kind, value)
            sheet.implied[column, row] = judgement_text(kind, reversed_judgement(kind, value))
        if self.asked in entered_questions(project):
            sheet.verdict.append(tr("These links have entered weights, which are used in place of a comparison."))
        elif is_outweighed(project, self.asked):
            sheet.verdict.append(
                tr("These weights do not move the network's priorities, which its feedback links settle by themselves.")
            )
        if not (weighing := weigh(project, self.asked, kind, self.expert)):
            return
        sheet.results["Weight"] = weighing.weights.tolist()
        sheet.chart = weights_chart(self.labels, weighing.weights.tolist())
        sheet.doubtful, sheet.suggestion = weighing.doubtful, weighing.suggestion
        words = [tr("Weights by {method}.", method=weighing.method)]
        if not weighing.doubtful:
            words.append(tr("Consistency ratio {ratio:.3f}: acceptable, being at most 0.1.", ratio=weighing.ratio))
        if weighing.inconsistency is not None:
            words.append(tr("Hesitant inconsistency {inconsistency:.3f}.", inconsistency=weighing.inconsistency))
        if weighing.missing:
            words.append(
                trn(
                    "The others stand in for {count} unjudged pair.",
                    "The others stand in for {count} unjudged pairs.",
                    weighing.missing,
                )
            )
        if not self.expert and (muddled := [name for name, _ in inconsistent_experts(project, self.asked, kind)]):
            words.append(tr("Taken alone, the judgements of {names} contradict each other.", names=name_some(muddled)))
        sheet.verdict += [*weighing.advice(), " ".join(words)]


class InfluenceMatrix(Matrix):
    """Of a long FMEA, it holds the modes that are already judged and those with the highest RPN."""

    heading, results = phrase("Row brings on column"), (phrase("Prominence"), phrase("Relation"))
    hint = phrase(
        "0 is no influence, 1 weak, 2 moderate, 3 strong and 4 very strong. A pair that nobody judges counts as 0."
    )
    choices = MappingProxyType(
        {"0": "Not at all", "1": "Weakly", "2": "Moderately", "3": "Strongly", "4": "Very strongly"}
    )

    def __init__(self, project: Project, expert: str | None = None) -> None:
        fmea, judged = (
            project[FMEA],
            {*project[INFLUENCES][DirectInfluence.source], *project[INFLUENCES][DirectInfluence.target]},
        )
        rows = [row for key, row in fmea.cells(Cause.id).row_of.items() if isinstance(key, str)]
        ids, rpn = fmea[Cause.id], fmea[Cause.rpn]
        rows = sorted(
            sorted(rows, key=lambda row: (ids[row] not in judged, -(rpn[row] or 0), row))[:MOST_INFLUENCE_ROWS]
        )
        self.expert, self.items, self.labels = (
            expert,
            [ids[row] or "" for row in rows],
            [mode_name(fmea, row) for row in rows],
        )

    def question(self, row: int, column: int) -> str:
        if row == column:
            return tr("A failure mode does not influence itself.")
        return influence_question(self.labels[row], self.labels[column])

    def write(self, project: Project, texts: Mapping[Pair, str]) -> Project:
        named = {(self.items[row], self.items[column]): text for (row, column), text in texts.items()}
        return edits.set_influences(project, self.expert, named)

    def _fill(self, project: Project, sheet: Sheet) -> None:
        table, at = project[INFLUENCES], {key: number for number, key in enumerate(self.items)}
        sheet.implied = {(n, n): "–" for n in range(len(at))}
        for source, target, expert, cell in zip(*(table.cells(c.name) for c in INFLUENCES.columns), strict=True):
            if expert == self.expert and source in at and target in at and cell is not None:
                sheet.entered[at[source], at[target]] = cell if isinstance(cell, Flagged) else format_number(cell)
        if not self.expert:
            means = direct_influences(project).items()
            sheet.implied |= {(at[a], at[b]): format_number(mean, 2) for (a, b), mean in means if a in at and b in at}
        sheet.verdict += [problem.message for problem in overridden_influences(project)]
        if len(at) < len(project[FMEA]):
            sheet.verdict.append(
                tr(
                    "{count} of the {other_count:,} modes are shown; list others under Sheets.",
                    count=len(at),
                    other_count=len(project[FMEA]),
                )
            )
        if found := mode_influence(project):
            for heading, values in (
                ("Prominence", found.influence.prominence),
                ("Relation", found.influence.relation),
            ):
                by_id = dict(zip(found.ids, values.tolist(), strict=True))
                sheet.results[heading] = [by_id.get(key) for key in self.items]
            cause, effect = (found.ids[pick(found.influence.relation)] for pick in (np.argmax, np.argmin))
            sheet.verdict.append(
                tr(
                    "For the whole panel, {cause} is most a cause and {effect} most an effect.",
                    cause=cause,
                    effect=effect,
                )
            )


class LinkMatrix(Matrix):
    heading, results = phrase("Column depends on row"), (phrase("Priority"),)
    hint = phrase(
        "Each column shares its importance among the rows that it depends on. "
        "Type a weight, or x to take it from a comparison. Delete removes the link."
    )

    def __init__(self, project: Project) -> None:
        words = read_network(project).descriptions
        self.items, self.labels = list(words), list(words.values())

    def question(self, row: int, column: int) -> str:
        return tr(
            "How much does “{labels}” depend on “{other_labels}”?",
            labels=self.labels[column],
            other_labels=self.labels[row],
        )

    def write(self, project: Project, texts: Mapping[Pair, str]) -> Project:
        return edits.set_links(
            project, {(self.items[column], self.items[row]): t for (row, column), t in texts.items()}
        )

    def _fill(self, project: Project, sheet: Sheet) -> None:
        table, at = project[LINKS], {node: number for number, node in enumerate(self.items)}
        for source, target, cell in zip(*(table.cells(column.name) for column in LINKS.columns), strict=True):
            if source in at and target in at:
                if cell is None:
                    sheet.implied[at[target], at[source]] = edits.LINKED
                else:
                    sheet.entered[at[target], at[source]] = cell if isinstance(cell, Flagged) else format_number(cell)
        if solved := solve_network(project):
            sheet.implied = {pair: f"{solved.supermatrix.values[pair]:.3f}" for pair in sheet.implied}
            sheet.results["Priority"] = solved.limit.priorities.tolist()
            sheet.verdict += [*solved.supermatrix.warnings, *limit_warnings(solved)]
