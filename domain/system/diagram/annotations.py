"""What is written on each node of a drawing: its probability, its faults and its importance."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from algorithms.progress import Progress
from algorithms.system.tree import FaultTree, Gate
from domain.core.analysis import Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.values import format_number, format_percent
from domain.system.analyses.exact_tables import IMPORTANCE
from domain.system.checks import tree_faults
from domain.system.event_data import EventData, event_data
from domain.system.model import Tree
from domain.system.tables import BASIC, MISSION, REPAIRS
from domain.system.wording import stretch


@dataclass(frozen=True)
class Annotation:
    probability: float | None = None
    assumed: bool = False
    faults: tuple[str, ...] = ()
    rate: float | None = None
    repair_h: float | None = None
    source: str = ""
    criticality: float | None = None
    standing: float = 0  # its criticality, as a share of the highest
    single_point: bool = False
    is_top: bool = False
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
        return text + "*" * self.assumed

    def sentences(self, formats: Formats) -> list[str]:
        said = []
        if self.probability is not None:
            said.append(f"Probability {format_number(self.probability)}{', partly assumed' * self.assumed}.")
        if self.rate is not None:
            mended = "" if self.repair_h is None else f" and takes {format_number(self.repair_h, 3)} h to repair"
            said += [f"It fails once in {stretch(1 / self.rate, formats)}{mended}."] if self.rate else []
            said.append(f"Data: {self.source}.")
        if self.criticality is not None:
            way = "more" if self.criticality < 0 else "less"  # under a NOT or XOR gate, a failure can help
            said.append(f"Without it, the top event is {format_percent(abs(self.criticality))} {way} likely.")
        return said + ["It is a single point of failure."] * self.single_point


def annotate(project: Project, tree: Tree, progress: Progress) -> dict[str, Annotation]:
    """For every node. A gate has no probability if there is a fault beneath it, or if it would take long to solve."""
    from algorithms.system.gate_chances import gate_chances

    hours, repairs = project.setting_or_default(MISSION), project.setting_or_default(REPAIRS)
    notes = {id: Annotation(is_top=id == tree.top) for id in tree.nodes}
    for fault in tree_faults(project, tree):
        notes[fault.node] = replace(notes[fault.node], faults=(*notes[fault.node].faults, fault.message))
    number: dict[str, int] = {}
    events: dict[object, int] = {}
    failed: list[float] = []
    for id, node in tree.nodes.items():
        if node.kind == BASIC and not notes[id].faults:
            with suppress(InputError):
                data = event_data(project, node, hours, repairs)
                notes[id] = _of_event(notes[id], data, probability := data.probability(hours, repairs))
                number[id] = events.setdefault(node.identity, len(failed))
                failed += [probability] * (number[id] == len(failed))
    gates: dict[str, Gate] = {}
    for node in (tree.nodes[id] for id in tree.under(tree.nodes)):
        if node.kind != BASIC and not notes[node.id].faults and all(source in number for source in node.inputs):
            number[node.id] = len(failed) + len(gates)
            gates[node.id] = node.gate(number[source] for source in node.inputs)
    for id, value in zip(gates, gate_chances(FaultTree(len(failed), [*gates.values()]), failed, progress), strict=True):
        notes[id] = replace(notes[id], probability=value, assumed=any(notes[s].assumed for s in tree.inputs(id)))
    return notes


def legend(project: Project, notes: Mapping[str, Annotation]) -> str:
    """What the numbers and marks that are in use mean."""
    hours = stretch(project.setting_or_default(MISSION), Formats.of(project))
    meaning = f"being down after {hours}" if project.setting_or_default(REPAIRS) else f"failing within {hours}"
    timed = any(note.rate is not None for note in notes.values())
    marks = {
        f"Numbers: the chance of {meaning}" if timed else "Numbers: probabilities": "probability",
        "* rests on an assumption": "assumed",
        "! single point of failure": "single_point",
        "% its share of the top event": "criticality",
    }
    return "   ·   ".join(words for words, name in marks.items() if any(getattr(n, name) for n in notes.values()))


def _of_event(note: Annotation, data: EventData, probability: float) -> Annotation:
    link = data.node.mode_id or data.node.asset
    source = f"{link}, {'assumed' if data.is_assumed else data.model.basis}" if data.model else "Typed"
    part = data.component
    note = replace(note, identity=data.node.identity)
    return replace(
        note, probability=probability, assumed=data.is_assumed, rate=part.rate, repair_h=part.repair_h, source=source
    )


def with_importance(notes: dict[str, Annotation], result: Result | None) -> dict[str, Annotation]:
    """With what an up-to-date result of the analysis `tree` adds."""
    notes = dict(notes)
    if result is None:
        return notes
    rows = [row for table in result.tables if table.spec is IMPORTANCE for row in table.rows() if row["id"] in notes]
    highest = max((row["criticality"] or 0 for row in rows), default=0)
    row_of = {notes[row["id"]].identity or row["id"]: row for row in rows}
    for id, note in notes.items():
        if row := row_of.get(note.identity or id):
            standing = max(0, row["criticality"] or 0) / highest if highest > 0 else 0
            notes[id] = replace(
                note, criticality=row["criticality"], standing=standing, single_point=bool(row["single_point"])
            )
    if isinstance(probability := result.summary.get("probability"), float):
        notes.update({id: replace(note, probability=probability) for id, note in notes.items() if note.is_top})
    return notes
