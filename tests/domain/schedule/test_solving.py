import json
import runpy
from datetime import date
from itertools import product

import numpy as np
import pytest

from algorithms.progress import Progress
from algorithms.schedule.exact import solve_exact
from algorithms.schedule.solution import Options
from domain.core.analysis import State, result_state
from domain.core.columns import Flagged
from domain.core.errors import InputError, NoFeasiblePlan
from domain.core.project import Project
from domain.examples import load_example
from domain.fmea.worksheet import FMEA
from domain.plant.assets import ASSETS
from domain.schedule.analysis import SCHEDULE
from domain.schedule.plan.edits import set_prices
from domain.schedule.plan.stored import stored_schedule
from domain.schedule.tables import ACTIONS, DATED_LIMITS
from domain.system.tables import NODES, TREES
from domain.workbook.files import open_project, save_project
from main import main
from tests.domain.schedule.plants import (
    WEARING,
    optimised,
    plant,
    run,
    three_pumps,
    wearing_logbook,
    with_rows,
    with_settings,
)


def cost_by_hand(actions, hours=730):
    age, cost = WEARING["age_h"], 0
    for action in actions:
        cost += WEARING["failure_cost"] * (((age + hours) / 5000) ** 2.5 - (age / 5000) ** 2.5)
        cost += WEARING[f"{action}_cost"] + WEARING["downtime_cost_h"] * WEARING[f"{action}_h"]
        age = (age + hours) * {"inspect": 1, "repair": 0.4, "replace": 0}[action]
    return cost


def test_one_asset_gets_the_cheapest_of_all_plans():
    result = run(plant({}, periods=6))
    assert result.summary["cost"] == pytest.approx(min(map(cost_by_hand, product(ACTIONS[:3], repeat=6))))
    assert result.summary["cost"] == pytest.approx(cost_by_hand(result.table("plan")["action"]))
    assert result.summary["saving"] == pytest.approx(cost_by_hand(["inspect"] * 6) - result.summary["cost"])
    assert result.summary["optimal"] and not [text for text in result.warnings if "assumed" in text]


def test_the_reference_tools_problem_through_the_command_line(shared, tmp_path, capsys):
    tool = runpy.run_path(str(shared / "tools" / "plan_model.py"))
    table, settings = tool["make_problem"](20, 12, 1)
    tool["write_table"](table, tmp_path / "assets.csv")
    book = str(tmp_path / "plant.xlsx")
    assert main(["import", "assets", str(tmp_path / "assets.csv"), "--into", book]) == 0
    options = [word for name, value in settings.items() for word in ("--set", f"{name}={json.dumps(value)}")]
    capsys.readouterr()
    assert main(["run", "schedule", book, *options, "--set", "carry_over=no", "--json"]) == 0
    output = json.loads(capsys.readouterr().out)
    plan = np.full((20, 12), -1)
    for row in output["tables"]["plan"]:
        plan[int(row["asset"][1:]) - 1, row["period"] - 1] = ACTIONS.index(row["action"])
    cost, broken = tool["score"](table, plan, settings)
    assert not broken and output["summary"]["cost"] == pytest.approx(cost, rel=1e-12)
    assert output["summary"]["lower_bound"] <= cost and output["summary"]["gap"] <= 0.002


def test_a_guessed_price_orders_no_work_and_its_break_even_is_the_turning_point():
    project = wearing_logbook()
    result = run(project)
    assert set(result.table("plan")["action"]) == {"inspect"}
    assert any(text.startswith("An overhaul of Mill pays if it costs under") for text in result.findings)
    assert set(result.table("next_inputs")["input"][:2]) == {"Repair price", "Replacement price"}
    price = result.table("outlook")["replace_break_even"][0]
    counts = [
        run(set_prices(project, ["Mill"], {"replace_cost": price * f})).summary["replacements"] for f in (0.99, 1.01)
    ]
    assert counts == [1, 0]


def test_a_guessed_failure_cost_or_rate_orders_no_work_either():
    result = run(set_prices(wearing_logbook(cost=None), ["Mill"], {"replace_cost": 10}))
    assert result.summary["replacements"] == 0
    assert any(text.startswith("Failure cost is assumed for Mill") for text in result.warnings)
    assert set(run(plant({"scale_h": None, "replace_cost": 1})).table("plan")["action"]) == {"inspect"}


def test_limits_by_date_closed_periods_and_inspection_intervals():
    project = with_rows(
        three_pumps(inspect_every=3, closed_periods="5-6"),
        DATED_LIMITS,
        {"first_day": date(2025, 1, 10), "last_day": date(2025, 2, 1), "max_repairs": 0, "max_replacements": 1},
        {"first_day": date(2025, 9, 15), "closed": True},
    )
    result = run(project)
    periods, plan = result.table("periods"), np.array(result.table("plan")["action"]).reshape(3, 12)
    assert periods["repairs"][:2] == (0, 0) and max(periods["replacements"][:2]) == 1
    assert set(plan[:, [4, 5, 8]].ravel()) == {"none"}
    assert set(np.flatnonzero((plan == "inspect").any(0)) + 1) <= {3, 7, 10, 12}


@pytest.mark.parametrize("text", ["0", "June", "5-3"])
def test_closed_periods_that_do_not_exist_are_named(text):
    with pytest.raises(InputError, match=f"closed_periods.*“{text}”"):
        run(plant({}, closed_periods=text))


def test_closures_beyond_a_shortened_plan_are_passed_over():
    assert run(plant({}, periods=3, closed_periods="3-5, 8")).table("periods")["crew_hours"][2] == 0


def test_a_limit_that_cannot_be_met_gives_status_3_and_a_value_that_can(tmp_path, capsys):
    book = tmp_path / "plant.xlsx"
    save_project(three_pumps(), book)
    before = book.read_bytes()
    assert main(["run", "schedule", str(book), "--set", "min_reliability=0.99", "--save"]) == 3
    message = capsys.readouterr().err
    assert "min_reliability" in message and book.read_bytes() == before
    nearest = message.split("the nearest value that can be met is ")[1].split()[0]
    assert min(run(three_pumps(min_reliability=nearest)).table("periods")["reliability"]) >= float(nearest)
    with pytest.raises(NoFeasiblePlan):
        run(three_pumps(min_reliability=float(nearest) + 0.001))


def test_the_message_leads_to_the_dated_row_that_holds_the_limit():
    project = with_rows(three_pumps(), DATED_LIMITS, {"first_day": date(2025, 3, 1), "max_crew_hours": 1})
    with pytest.raises(NoFeasiblePlan, match="in Mar 2025") as caught:
        run(project)
    assert (caught.value.problem.place.table, caught.value.problem.place.column) == ("dated_limits", "max_crew_hours")


def test_bad_input_is_named():
    with pytest.raises(InputError, match="Import a logbook"):
        run(Project())
    project = plant({})
    flagged = project[ASSETS].with_cells({(0, "repair_cost"): Flagged("-5", "-5 is negative")})
    with pytest.raises(InputError, match=r"Sheet Assets, cell G2 .*negative"):
        run(project.with_tables(flagged))


def test_a_retired_asset_is_left_out():
    result = run(plant({}, {"retired": date(2024, 6, 1)}))
    assert set(result.table("plan")["asset"]) == {"P1"} and "Retired, and so not planned: P2." in result.warnings


def test_one_more_repair_slot_saves_what_solving_again_shows():
    project = three_pumps(max_repairs=1, max_replacements=0, confirm_limits=True)
    result = run(project)
    row = next(row for row in result.table("limit_costs").rows() if row["limit"] == "max_repairs")
    eased = run(with_settings(project, max_repairs=2))
    assert row["confirmed_saving"] == pytest.approx(result.summary["cost"] - eased.summary["cost"])
    assert row["confirmed_saving"] > 0 and any("limit that costs the most" in text for text in result.findings)


def test_work_above_the_limit_is_bought_in():
    free = run(three_pumps())
    bought = run(three_pumps(max_repairs=0, outsource_repair=0.001))
    rows = bought.table("outsourcing")
    assert sum(rows["bought"]) == free.summary["repairs"] > 0
    assert bought.summary["cost"] == pytest.approx(free.summary["cost"] + 0.001 * free.summary["repairs"])
    assert list(rows["balance"]) == [-need for need in rows["need"]]


def test_risk_takes_severity_and_detection_from_the_fmea():
    project = with_rows(plant({}, {}, periods=1), FMEA, {"id": "F1", "asset": "P1", "severity": 7, "detection": 3})
    result = run(set_prices(project, ["P2"], {"risk_weight": 2}))
    chance = 1 - np.exp(-((2730 / 5000) ** 2.5 - (2000 / 5000) ** 2.5))
    assert result.table("periods")["risk"][0] == pytest.approx(chance * (21 + 2))


def test_a_standby_pair_is_not_taken_in_series():
    project = with_rows(plant({}, {}, periods=1), TREES, {"tree": "Feed"})
    project = with_rows(
        project,
        NODES,
        {"tree": "Feed", "id": "TOP", "kind": "and", "inputs": "E1, E2"},
        {"tree": "Feed", "id": "E1", "kind": "basic", "asset": "P1"},
        {"tree": "Feed", "id": "E2", "kind": "basic", "asset": "P2"},
    )
    periods = run(project).table("periods")
    assert periods["reliability"][0] == pytest.approx(1 - (1 - np.exp(-periods["failures"][0] / 2)) ** 2)


@pytest.mark.parametrize("solver", ["exact", "ga", "nsga2"])
def test_the_cathodic_example_only_inspects_and_says_why(solver):
    result = run(with_settings(load_example("cathodic"), solver=solver, simulations=0, generations=150))
    assert set(result.table("plan")["action"]) == {"inspect"}
    assert any("No overhaul or replacement pays for every asset" in text for text in result.findings)


@pytest.mark.parametrize("hours", [730, 100, 1])
def test_the_stored_plan_comes_back_from_the_workbook(tmp_path, hours):
    project = optimised(plant({"scale_h": 7 * hours, "age_h": 3 * hours}, period_hours=hours))
    save_project(project, tmp_path / "plant.xlsx")
    reopened = open_project(tmp_path / "plant.xlsx")
    assert result_state(reopened, SCHEDULE) is State.CURRENT
    assert stored_schedule(reopened).renewals
    assert stored_schedule(reopened).figures.cost == pytest.approx(run(project).summary["cost"])
    assert result_state(set_prices(reopened, ["P1"], {"repair_cost": 1}), SCHEDULE) is State.OUT_OF_DATE


def test_cancel_after_the_search_keeps_the_plan():
    progress = Progress(lambda update: "fixed intervals" in update.message and progress.cancel())
    summary = SCHEDULE.run(three_pumps(simulations=500), progress).summary
    assert summary["cost"] == run(three_pumps()).summary["cost"] and summary["cost_p50"] is None


def test_percentiles_and_chances_are_seeded():
    first, again = (run(three_pumps(simulations=500)).summary for _ in range(2))
    assert first == again and first["cost_p10"] < first["cost"] < first["cost_p90"]
    assert 0.5 < first["chance_beats_run_to_failure"] <= 1 and first["fixed_intervals_cost"] >= first["cost"]


def test_a_front_trades_cost_against_reliability():
    front = run(plant({"age_h": 0}, {"age_h": 500}, periods=6, trade_off="reliability")).table("front")
    assert len(front) > 2
    assert list(front["cost"]) == sorted(front["cost"]) and list(front["reliability"]) == sorted(front["reliability"])


def test_the_search_gets_only_what_is_left_of_the_time_limit(monkeypatch):
    given, ticks = [], iter([0.0, 0.0, 3.0])  # fitting takes three seconds

    def solve(problem, options, *more):
        given.append(options.time_limit_s)
        return solve_exact(problem, Options(), *more)

    for module in ("analysis", "plan.search"):
        monkeypatch.setattr(f"domain.schedule.{module}.perf_counter", lambda: next(ticks, 10.0))
    monkeypatch.setattr("algorithms.schedule.exact.solve_exact", solve)
    summary = run(three_pumps(time_limit_s=10, simulations=None)).summary
    assert 6 < given[0] < 7 and summary["cost_p50"] is None  # and none was left to simulate
