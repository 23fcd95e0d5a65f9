from domain.examples import load_example
from domain.fmea.worksheet import FMEA
from domain.workflow import show_table


def test_a_column_of_the_users_own_is_not_filled_by_a_result_of_the_same_name():
    demo = load_example("demo")
    mine = ["x", *[None] * 39]
    shown = show_table(demo.with_tables(demo[FMEA].with_own_column("rank", mine)), "fmea").tables[0]
    assert list(shown["rank"]) == mine
    assert list(shown["rank_derived"]) == list(show_table(demo, "fmea").tables[0]["rank"])
