from dataclasses import replace

from domain.core import edits
from domain.core.analysis import Analysis, Result, State, result_state, store_result, stored_result
from domain.core.columns import Column, Kind, Setting
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.plant.assets import ASSETS

FACTOR = Setting("factor", "Factor", Kind.NUMBER, scope="scaled", default=2.0)
SCALED = TableSpec("scaled", "Scaled", (Column("asset", "Asset"), Column("age", "Age", Kind.NUMBER)), key="asset")


def scale(project, _progress):
    assets = project[ASSETS]
    ages = [age * project.setting(FACTOR) for age in assets["age_h"]]
    table = Table(SCALED, {"asset": assets["asset"], "age": ages})
    return Result("scaling", {"total": sum(ages)}, [table], ["careful"], ["found"])


ANALYSIS = Analysis("scaled", "Scale", scale, (FACTOR,), stores=(SCALED,))
PLANT = Project().with_tables(Table(ASSETS, {"asset": ["A", "B"], "age_h": [1 / 3, 2.0]}))


def stored(project):
    return store_result(project, ANALYSIS, ANALYSIS.run(project, None))


def test_a_stored_result_reads_back():
    assert result_state(PLANT, ANALYSIS) is State.NOT_RUN
    assert stored_result(stored(PLANT), ANALYSIS) == scale(PLANT, None)


def test_only_a_change_of_its_own_inputs_outdates_a_result():
    project = stored(PLANT)

    def state_after(changes):
        return result_state(edits.set_cells(project, ASSETS, changes), ANALYSIS)

    assert state_after({(0, "area"): "Yard"}) is State.CURRENT
    assert state_after({(0, "age_h"): 0.333333333333333}) is State.CURRENT
    assert state_after({(0, "age_h"): 0.3334}) is State.OUT_OF_DATE
    assert result_state(project.with_setting(FACTOR, 2.0), ANALYSIS) is State.CURRENT
    assert result_state(project.with_setting(FACTOR, 3.0), ANALYSIS) is State.OUT_OF_DATE


def test_a_later_versions_new_inputs_do_not_outdate_old_results():
    later = replace(ANALYSIS, settings=(FACTOR, Setting("new", "New", default="x")))
    assert result_state(stored(PLANT), later) is State.CURRENT


def test_notes_beside_a_result_follow_their_rows_to_the_next_run():
    project = stored(PLANT)
    project = project.with_tables(
        project[SCALED].with_own_column("Note", ["on A", "on B"]), project[ASSETS].taken([1, 0])
    )
    assert stored(project)[SCALED]["Note"] == ("on B", "on A")
