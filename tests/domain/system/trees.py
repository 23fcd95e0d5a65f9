"""Small projects for the system model's tests."""

from domain.core.project import Project
from domain.core.table import Table
from domain.plant.assets import ASSETS
from domain.system.tables import NODES


def project_with(*rows, assets=()):
    listed = [row if isinstance(row, dict) else {"asset": row} for row in assets]
    return Project().with_tables(Table.from_rows(NODES, rows), Table.from_rows(ASSETS, listed))


def gate(id, kind, inputs, **more):
    return {"id": id, "kind": kind, "inputs": inputs, **more}


def event(id, probability=None, **more):
    return {"id": id, "kind": "basic", "probability": probability, **more}
