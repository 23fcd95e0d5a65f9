import numpy as np

from domain.core.columns import Kind, Setting
from domain.core.edits import set_cells
from domain.core.memo import remembered, remembered_by_row
from domain.core.project import Project
from domain.core.reads import watching
from domain.plant.assets import ASSETS, Asset

FACTOR = Setting("factor", "Factor", Kind.NUMBER, default=2.0)
PLANT = Project().with_tables(ASSETS.holding([Asset(asset="A", age_h=1.0), Asset(asset="B", age_h=2.0)]))


def test_an_answer_lasts_until_something_that_it_read_changes():
    calls = []

    @remembered
    def total_age(project):
        calls.append(project)
        return sum(project[ASSETS][Asset.age_h])

    @remembered
    def scaled_age(project):
        return total_age(project) * project.setting(FACTOR)

    assert total_age(PLANT) == 3
    assert scaled_age(PLANT) == 6  # it learns of the ages from an answer that was already known
    assert scaled_age(set_cells(PLANT, ASSETS, {(0, "area"): "Yard"}).with_setting(FACTOR, 3.0)) == 9
    assert len(calls) == 1
    assert scaled_age(set_cells(PLANT, ASSETS, {(0, "age_h"): 5}).with_setting(FACTOR, 3.0)) == 21


def test_the_first_row_of_an_empty_table_is_a_change():
    count = remembered(lambda project: len(project[ASSETS].records))
    assert [count(Project()), count(PLANT), count(Project())] == [0, 2, 0]


def test_rows_that_were_built_earlier_still_count_as_read():
    assert PLANT[ASSETS].records[0].asset == "A"
    with watching() as reads:
        assert PLANT[ASSETS].records[1].age_h == 2
    assert ("assets", "age_h") in reads


def test_only_changed_rows_are_worked_out_again():
    worked = []

    @remembered_by_row
    def weighted(values, weights, power):
        worked.append(len(values))
        return (values**power).sum(axis=1) * weights

    values, weights = np.array([[1.0, 2], [3, 4], [5, 6]]), np.ones(3)
    first = weighted(values, weights, power=1)
    assert weighted(values * [[1], [1], [2]], np.array([2.0, 1, 1]), power=1).tolist() == [6, 7, 22]
    assert weighted(values, weights, power=2).tolist() == [5, 25, 61]
    assert weighted(values[:2], weights[:2], power=2).tolist() == [5, 25]
    assert (first.tolist(), worked) == ([3, 7, 11], [3, 2, 3, 2])
