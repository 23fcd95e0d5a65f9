"""The rule bases of fuzzy RPN: the default, with the project's own rules laid over it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from algorithms.fuzzy.mamdani import default_rules
from domain.core.columns import Column
from domain.core.errors import InputError, Place
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.ranking.panel.scales import read_scales
from domain.ranking.tables import FUZZY_RULES, SCALE_USES, SCALES, SUB_CRITERIA, FuzzyRule, ScaleTerm
from domain.subject import Derived
from domain.text.translation import tr

INPUTS = {
    **{
        factor: tuple(f"{name.upper()} {label}" for name, label in group.items())
        for factor, group in SUB_CRITERIA.items()
    },
    "rpn": ("S first", "O first", "D first"),
}
_MOST_LEVELS = 15


@dataclass(frozen=True)
class RuleBase:
    levels: tuple[str, ...]  # lowest first
    triangles: np.ndarray
    rules: np.ndarray

    def position(self, level: str) -> int:
        names = [name.casefold() for name in self.levels]
        if level.strip().casefold() not in names:
            raise ValueError(tr("“{strip}” is not one of: {names}", strip=level.strip(), names=", ".join(self.levels)))
        return names.index(level.strip().casefold())

    def condition(self, positions: Sequence[int | np.integer]) -> str:
        return ", ".join(self.levels[position] for position in positions)


def _default_base(project: Project, system: str) -> RuleBase:
    use, top = ("fuzzy-rpn", 1000) if system == "rpn" else ("fuzzy-levels", 10)
    scales, table = read_scales(project), project[SCALES]
    if scales.faults:
        raise InputError(scales.faults[0].message, scales.faults[0].place)
    terms = sorted(scales.terms(use), key=lambda term: term.triangle[1] if term.triangle else 0)
    triangles = np.array([term.triangle for term in terms], dtype=float)
    ends = np.unique([0, top, *triangles.ravel()])[:, None]
    low, peak, high = triangles.T
    gaps = [x for x in (*ends, *(ends[1:] + ends[:-1]) / 2) if not ((low < x) & (x < high) | (x == peak)).any()]
    if gaps or len(terms) > _MOST_LEVELS:
        scale, place = SCALE_USES[use], table.place(table[ScaleTerm.scale].index(use), ScaleTerm.low)
        if gaps:
            raise InputError(
                tr("in “{scale}”, no level covers the value {gaps:g}", scale=scale, gaps=gaps[0][0]), place
            )
        raise InputError(
            tr("in “{scale}”, there are over {most_levels} levels", scale=scale, most_levels=_MOST_LEVELS), place
        )
    return RuleBase(tuple(term.name for term in terms), triangles, default_rules(len(terms), len(INPUTS[system])))


@remembered
def rule_bases(project: Project) -> Mapping[str, RuleBase]:
    bases, table = {system: _default_base(project, system) for system in INPUTS}, project[FUZZY_RULES]
    table.require_readable([FuzzyRule.system])
    for row, rule in enumerate(table.records):
        if not (rule.when or rule.then):
            continue
        if not (rule.system and rule.when and rule.then):
            empty = next(c for c in (FuzzyRule.system, FuzzyRule.when, FuzzyRule.then) if not rule.get(c))
            raise InputError(tr("a value is needed here"), table.place(row, empty))
        base, parts, place = bases[rule.system], rule.when.split(","), table.place(row, FuzzyRule.when)
        if len(parts) != base.rules.ndim:
            raise InputError(tr("it needs {ndim} terms, with commas between", ndim=base.rules.ndim), place)
        when = [slice(None) if part.strip() == "*" else _position(base, part, place) for part in parts]
        base.rules[tuple(when)] = _position(base, rule.then, table.place(row, FuzzyRule.then))
    return bases


def _position(base: RuleBase, level: str, place: Place | None = None) -> int:
    try:
        return base.position(level)
    except ValueError as error:
        raise InputError(str(error), place) from None


def rule_table(base: RuleBase, system: str) -> tuple[Table, Derived]:
    """A row for each rule. Its last column holds the changed outputs, and the defaults stand in for the rest."""
    levels, inputs = np.array(base.levels, dtype=object), np.indices(base.rules.shape).reshape(base.rules.ndim, -1)
    outputs, defaults = base.rules.ravel(), default_rules(len(levels), base.rules.ndim).ravel()
    columns = (*(Column(f"input_{n}", label) for n, label in enumerate(INPUTS[system])), Column("then", "Then"))
    cells = [*levels[inputs].tolist(), np.where(outputs == defaults, np.array(None), levels[outputs]).tolist()]
    table = Table(
        TableSpec("all_rules", "Fuzzy rules", columns), {c.name: v for c, v in zip(columns, cells, strict=True)}
    )
    return table, Derived(columns[-1], levels[defaults].tolist())


def set_rules(project: Project, system: str, outputs: Mapping[int, str]) -> Project:
    """Give rows of `rule_table` another output; an empty one takes the rule off the sheet."""
    base, table = rule_bases(project)[system], project[FUZZY_RULES]
    levels = {base.condition(np.unravel_index(row, base.rules.shape)): level for row, level in outputs.items()}
    old = zip(table[FuzzyRule.system], table[FuzzyRule.when], strict=True)
    table = table.without_rows(row for row, (name, when) in enumerate(old) if name == system and when in levels)
    rows = [
        FuzzyRule(system=system, when=when, then=base.levels[_position(base, level)])
        for when, level in levels.items()
        if level.strip()
    ]
    return project.with_tables(table.appended(FUZZY_RULES.holding(rows)))
