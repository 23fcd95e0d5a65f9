"""Small projects for the system model's tests."""

import numpy as np

from algorithms.progress import Progress
from domain.core.project import Project
from domain.core.table import Table
from domain.plant.assets import ASSETS
from domain.system.analyses.exact import TREE_ANALYSIS
from domain.system.editing.edits import set_head
from domain.system.model import FIRST_NAME
from domain.system.tables import NODES, Head
from domain.workflow import with_overrides


def project_with(*rows, assets=()):
    listed = [row if isinstance(row, dict) else {"asset": row} for row in assets]
    return Project().with_tables(Table.from_rows(NODES, rows), Table.from_rows(ASSETS, listed))


def gate(id, kind, inputs, **more):
    return {"id": id, "kind": kind, "inputs": inputs, **more}


def event(id, probability=None, **more):
    return {"id": id, "kind": "basic", "probability": probability, **more}


def chain(depth):
    """AND and OR by turns, each over an event and the next gate."""
    gates = [gate(f"G{n}", "and" if n % 2 else "or", f"E{n}, G{n + 1}") for n in range(depth)]
    return project_with(*gates, *(event(f"E{n}", 0.3) for n in range(depth)), event(f"G{depth}", 0.3))


def tangle(events, triples):
    """An OR of random triples, which no variable order makes small."""
    rng = np.random.default_rng(0)
    ands = {f"G{n}": [f"E{e}" for e in rng.choice(events, 3, replace=False)] for n in range(triples)}
    used = sorted({id for inputs in ands.values() for id in inputs})
    gates = [gate(id, "and", ", ".join(inputs)) for id, inputs in ands.items()]
    return project_with(gate("Top", "or", ", ".join(ands)), *gates, *(event(id, 0.1) for id in used))


def drawn(tree, failed):
    """The project of a numbered tree."""
    rows = [event(f"N{number}", float(chance)) for number, chance in enumerate(failed)]
    for each in tree.gates:
        id, inputs = f"N{len(rows)}", ", ".join(f"N{source}" for source in each.inputs)
        house = {"id": id, "kind": "house", "state": each.logic == "and"}
        rows.append(gate(id, each.logic.value, inputs, k=each.k) if inputs else house)
    return set_head(project_with(*rows), FIRST_NAME, Head.top, rows[-1]["id"])


def analysed(project, analysis=TREE_ANALYSIS, **settings):
    return analysis.run(with_overrides(project, analysis, settings.items()), Progress())
