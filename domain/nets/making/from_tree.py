"""A net of a fault tree: each event is a unit, and the gates become the condition for being down."""

from collections import Counter

from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.values import MAX_CELL_CHARACTERS
from domain.life.prices.defaults import default_price
from domain.nets.condition import quoted
from domain.nets.making.builder import AT_ONCE, Builder, Unit
from domain.nets.making.form import Form
from domain.nets.making.from_assets import lasting
from domain.nets.model import DrawnNet
from domain.nets.tables import EXPONENTIAL, LIFE, REPAIR, TransitionRow
from domain.system.checks import require_sound
from domain.system.common_causes import with_common_causes
from domain.system.model import Node, Tree
from domain.system.quantities import data_of
from domain.system.tables import HOUSE, MISSION, PRIORITY_AND, STANDBY
from domain.text.translation import phrase, tr
from domain.text.wording import name_some

_MOST_EVENTS = 300
_NO_ORDER = phrase("The net takes these as plain AND gates, which overstates their failures: {names}.")
_NO_REPAIR = phrase("No repair time is known, so the default failure downtime is assumed, for {names}.")


def net_from_tree(project: Project, tree: Tree, form: Form) -> tuple[DrawnNet, list[str]]:
    """With warnings."""
    require_sound(project, tree)
    if len(tree.events) > _MOST_EVENTS:
        raise InputError(tr("A net is made from a tree of at most {most} events.", most=_MOST_EVENTS))
    maker = _Maker(project, tree, form)
    net = maker.builder.net(tree.name, maker.condition())
    return net, [tr(words, names=name_some(ids)) for words, ids in maker.notes.items() if ids]


class _Maker:
    def __init__(self, project: Project, tree: Tree, form: Form) -> None:
        self.project, self.tree, self.form, self.builder = project, tree, form, Builder(form)
        self.notes: dict[str, list[str]] = {_NO_ORDER: [], _NO_REPAIR: []}
        self.whole = data_of(project, tree.events, project.setting(MISSION), True)
        widened, self.own = with_common_causes(project, tree, self.whole)
        self.struck_by: dict[str, str] = {}
        for id in [id for id in self.own if id not in self.whole]:
            if rate := self.own[id].component.rate:
                members = (widened.inputs(gate)[0] for gate in widened.parents[id])
                self.struck_by |= dict.fromkeys(members, self.builder.common_cause(id, rate))
        self.uses = Counter(tree.nodes[source].identity for node in tree.used for source in node.inputs)

    def condition(self) -> str:
        groups = [node for node in self.tree.used if self._is_group(node)]
        grouped, texts = {source for node in groups for source in node.inputs}, dict[object, str]()
        for node in self.tree.used:
            if node.id not in grouped and node.identity not in texts:
                parts = [] if node in groups else [texts[self.tree.nodes[source].identity] for source in node.inputs]
                texts[node.identity] = self._group(node) if node in groups else self._text(node, parts)
                if len(texts[node.identity]) > MAX_CELL_CHARACTERS:
                    raise InputError(tr("The logic of this tree is too large for a net's condition."))
        return texts[self.tree.used[-1].identity]

    def _is_group(self, node: Node) -> bool:
        """A gate over parts that back each other up, and feed nothing else."""
        members = [self.tree.nodes[source] for source in node.inputs]
        return node.kind in ("and", "atleast", STANDBY) and all(
            each.is_event and self.uses[each.identity] == 1 and self.own[each.id].component.rate is not None
            for each in members
        )

    def _group(self, node: Node) -> str:
        needed = len(node.inputs) - (node.k or 1) + 1 if node.kind == "atleast" else 1
        units = [self._unit(self.tree.nodes[source], node.dormancy) for source in node.inputs]
        counter = self.builder.group(node.id, units, needed, node.kind == STANDBY or bool(self.form.standby))
        return f"{quoted(counter)} < {needed}"

    def _text(self, node: Node, parts: list[str]) -> str:
        if node.kind == HOUSE:
            place = self.builder.place(node.id, 0, tokens=int(bool(node.state)))
            self.builder.next_row()
            return quoted(place)
        if node.is_event and self.own[node.id].component.rate is None:
            return quoted(self._by_chance(node))
        if node.is_event:
            return f"{quoted(self.builder.group(node.id, [self._unit(node, None)], 1, False))} < 1"
        if node.kind in (PRIORITY_AND, STANDBY):
            self.notes[_NO_ORDER].append(node.id)
        listed = ", ".join(parts)
        if node.kind == "xor":
            odd = (f"{n} of ({listed}) and not {n + 1} of ({listed})" for n in range(1, len(parts) + 1, 2))
            return f"({' or '.join(odd)})"
        if node.kind in ("not", "atleast"):
            return f"not ({listed})" if node.kind == "not" else f"{node.k} of ({listed})"
        return f"({(' or ' if node.kind == 'or' else ' and ').join(parts)})"

    def _by_chance(self, node: Node) -> str:
        """An event with a probability alone is decided once, at the start."""
        builder, chance = self.builder, self.whole[node.id].component.unavailability(0)
        undecided, holds = builder.place(tr("{name} undecided", name=node.id), 0, tokens=1), builder.place(node.id, 2)
        builder.transition(
            tr("{name} holds", name=node.id), 1, AT_ONCE.but(weight=chance, priority=5), [undecided], [holds]
        )
        builder.transition(
            tr("{name} does not hold", name=node.id),
            1,
            AT_ONCE.but(weight=1 - chance, priority=5),
            [undecided],
            [],
            below=75,
        )
        builder.next_row()
        return holds

    def _unit(self, node: Node, dormancy: float | None) -> Unit:
        part, whole = self.own[node.id].component, self.whole[node.id].component
        link = TransitionRow(asset=node.asset, component=node.component, mode_id=node.mode_id)

        def life(share: float) -> TransitionRow:
            if node.is_typed:
                return link.but(delay=EXPONENTIAL, rate=(part.rate or 0) * part.share * share)
            share *= part.share * (part.rate or 0) / (whole.rate or 1)
            return link.but(delay=LIFE, share=None if share == 1 else share)

        hours = self.form.repair_h or (node.test_repair_h if part.tests else node.repair_h)
        if hours is None and node.is_typed and not part.tests:
            self.notes[_NO_REPAIR].append(node.id)
            hours = default_price(self.project, "failure_h").value
        repair = lasting(hours, AT_ONCE if part.tests or hours == 0 else link.but(delay=REPAIR))
        idle_life = life(dormancy) if dormancy else None
        return Unit(node.id, life(1), repair, 1, idle_life, part if part.tests else None, self.struck_by.get(node.id))
