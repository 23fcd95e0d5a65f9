"""What is written on each node of a drawing: its probability, its faults and its importance."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from algorithms.progress import Progress
from algorithms.system.over_time import Grid, TooManyTests
from algorithms.system.tree import FaultTree, Gate, TooHard
from domain.core.analysis import Result
from domain.core.errors import InputError
from domain.core.estimates import Basis
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.values import format_number, format_percent
from domain.programme.intervals import every_words
from domain.system.analyses.exact_tables import importance_rows
from domain.system.checks import Fault, tree_faults
from domain.system.common_causes import with_common_causes
from domain.system.event_data import EventData
from domain.system.model import Tree
from domain.system.quantities import data_of, ordered_part, ordered_tops
from domain.system.tables import MISSION, PRIORITY_AND, REPAIRS, STANDBY
from domain.system.wording import stretch
from domain.text.translation import tr

_MOST_MOMENTS = 256


@dataclass(frozen=True)
class Annotation:
    probability: float | None = None
    assumed: bool = False
    faults: tuple[Fault, ...] = ()
    rate: float | None = None
    repair_h: float | None = None
    source: str = ""
    criticality: float | None = None
    standing: float = 0  # its criticality, as a share of the highest
    single_point: bool = False
    is_top: bool = False
    test_h: float | None = None
    is_mean: bool = False  # over the mission, as all are where any event is tested
    identity: object = None  # of a basic event; the same for those that are one failure

    @property
    def probability_text(self) -> str:
        if self.probability is None:
            return ""
        text = (
            f"{self.probability:.2e}".replace("e-0", "e-")
            if 0 < self.probability < 1e-3
            else format_number(self.probability, 3)
        )
        return f"{text}*" if self.assumed else text

    def sentences(self, formats: Formats) -> list[str]:
        said = []
        if self.probability is not None:
            value = format_number(self.probability)
            said.append(
                tr("Probability {value}, partly assumed.", value=value)
                if self.assumed
                else tr("Probability {value}.", value=value)
            )
        if self.rate and self.repair_h is None:
            said.append(tr("It fails once in {value}.", value=stretch(1 / self.rate, formats)))
        elif self.rate and self.repair_h is not None:
            life, hours = stretch(1 / self.rate, formats), format_number(self.repair_h, 3)
            said.append(tr("It fails once in {life} and takes {hours} h to repair.", life=life, hours=hours))
        if self.test_h:
            said.append(tr("It is tested {often}.", often=every_words(self.test_h)))
        if self.rate is not None:
            said.append(tr("Data: {source}.", source=self.source))
        if self.criticality is not None:
            share = format_percent(abs(self.criticality))
            if self.criticality < 0:  # under a NOT or XOR gate, a failure can help
                said.append(tr("Without it, the top event is {share} more likely.", share=share))
            else:
                said.append(tr("Without it, the top event is {share} less likely.", share=share))
        if self.single_point:
            said.append(tr("It is a single point of failure."))
        return said


def annotate(project: Project, tree: Tree, progress: Progress) -> dict[str, Annotation]:
    """For every node. A gate has no probability if there is a fault beneath it, or if it would take long to solve."""
    hours, repairs = project.setting_or_default(MISSION), project.setting_or_default(REPAIRS)
    notes = {id: Annotation(is_top=id == tree.top) for id in tree.nodes}
    for fault in tree_faults(project, tree):
        notes[fault.node] = replace(notes[fault.node], faults=(*notes[fault.node].faults, fault))
    sound = [node for id, node in tree.nodes.items() if node.is_event and not notes[id].faults]
    data = {}
    with suppress(InputError):
        data = data_of(project, sound, hours, repairs)
    grid, parts = Grid.at(hours), [each.component for each in data.values()]
    if any(part.tests for part in parts):
        try:
            grid = Grid.over(parts, hours).thinned(_MOST_MOMENTS)
        except TooManyTests:
            return notes
    for id, each in data.items():
        notes[id] = _of_event(notes[id], each, float(each.component.curve(grid.hours) @ grid.weights))
    for id, chance in _gate_chances(project, tree, data, notes, grid, progress).items():
        if id in notes:
            assumed = any(notes[source].assumed for source in tree.inputs(id))
            notes[id] = replace(notes[id], probability=chance, assumed=assumed)
    return {id: replace(note, is_mean=True) for id, note in notes.items()} if len(grid.hours) > 1 else notes


def _gate_chances(
    project: Project,
    drawn: Tree,
    data: Mapping[str, EventData],
    notes: Mapping[str, Annotation],
    grid: Grid,
    progress: Progress,
) -> dict[str, float | None]:
    """A part that depends on order gets a number at its top alone."""
    from algorithms.system.gate_chances import gate_chances

    tree, data = with_common_causes(project, drawn, data)
    usable = set(data)
    order = [tree.nodes[id] for id in tree.under(tree.nodes)]
    for node in order:
        if not node.is_event and not (node.id in notes and notes[node.id].faults) and usable.issuperset(node.inputs):
            usable.add(node.id)
    first: dict[object, int] = {}
    number = {id: first.setdefault(each.node.identity, len(first)) for id, each in data.items()}
    parts = list({number[id]: each.component for id, each in data.items()}.values())
    failed, solved = [part.curve(grid.hours) for part in parts], {}
    for id in usable.intersection(tops := ordered_tops(tree)):
        with suppress(TooHard):
            curve = ordered_part(tree, id, number).curve(parts, grid.hours, progress)
            number[id], solved[id] = len(failed), curve
            failed.append(curve)
    inside, gates = set(tree.under(tops)), dict[str, Gate]()
    for node in order:
        is_static = not node.is_event and node.id not in inside and node.kind not in (PRIORITY_AND, STANDBY)
        if is_static and node.id in usable and all(source in number for source in node.inputs):
            number[node.id] = len(failed) + len(gates)
            gates[node.id] = node.gate(number[source] for source in node.inputs)
    events = failed if len(grid.hours) > 1 else [float(each[0]) for each in failed]
    found = solved | dict(
        zip(gates, gate_chances(FaultTree(len(failed), [*gates.values()]), events, progress), strict=True)
    )
    return {id: None if each is None else float((each * grid.weights).sum()) for id, each in found.items()}


def legend(project: Project, notes: Mapping[str, Annotation]) -> str:
    """What the numbers and marks that are in use mean."""
    hours = stretch(project.setting_or_default(MISSION), Formats.of(project))
    meaning = tr("Numbers: the chance of failing within {hours}", hours=hours)
    if project.setting_or_default(REPAIRS):
        meaning = tr("Numbers: the chance of being down after {hours}", hours=hours)
    if any(note.is_mean for note in notes.values()):
        meaning = tr("Numbers: the mean chance of being down over {hours}", hours=hours)
    timed = any(note.rate is not None for note in notes.values())
    marks = {
        meaning if timed else tr("Numbers: probabilities"): "probability",
        tr("* rests on an assumption"): "assumed",
        tr("! single point of failure"): "single_point",
        tr("% its share of the top event"): "criticality",
    }
    return "   ·   ".join(words for words, name in marks.items() if any(getattr(n, name) for n in notes.values()))


def _of_event(note: Annotation, data: EventData, probability: float) -> Annotation:
    source, part = tr("Typed"), data.component
    if data.life:
        source = f"{data.life.name}, {(Basis.ASSUMED if data.is_assumed else data.life.origin.basis).value}"
    note = replace(note, identity=data.node.identity, test_h=part.test_h if part.tests else None)
    return replace(
        note,
        probability=probability,
        assumed=data.is_assumed,
        rate=part.rate,
        repair_h=part.test_repair_h if part.tests else part.repair_h,
        source=source,
    )


def with_importance(notes: dict[str, Annotation], result: Result | None) -> dict[str, Annotation]:
    """With what an up-to-date result of the analysis `tree` adds."""
    notes = dict(notes)
    if result is None:
        return notes
    rows = {row.id: row for row in importance_rows(result) if row.id and row.id in notes}
    highest = max((row.criticality or 0 for row in rows.values()), default=0)
    row_of = {notes[id].identity or id: row for id, row in rows.items()}
    for id, note in notes.items():
        if row := row_of.get(note.identity or id):
            standing = max(0, row.criticality or 0) / highest if highest > 0 else 0
            notes[id] = replace(
                note, criticality=row.criticality, standing=standing, single_point=bool(row.single_point)
            )
    probability = result.summary.get("mean_probability") or result.summary.get("probability")
    if isinstance(probability, float):
        notes.update({id: replace(note, probability=probability) for id, note in notes.items() if note.is_top})
    return notes
