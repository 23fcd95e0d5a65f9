import math
from datetime import date, datetime, timedelta

import numpy as np
import pytest

from algorithms.progress import Progress
from domain.catalog import ANALYSES, REPORTS
from domain.core.analysis import store_result
from domain.core.edits import set_cells
from domain.core.errors import InputError
from domain.core.project import Project
from domain.examples import load_example
from domain.fmea.worksheet import FMEA, Cause
from domain.life.prices import part_prices
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.policy.commands import accept_advice
from domain.policy.modes.answers import set_for_modes
from domain.policy.modes.decisions import decisions
from domain.policy.proposals import whole_audit
from domain.programme.advice.questions import answer
from domain.programme.advice.reasons import Measure
from domain.programme.answers import ANSWERS, Answer
from domain.programme.audit import own_audit, proposed_programme
from domain.programme.current import todays_programme
from domain.programme.intervals import every_words
from domain.programme.library import library
from domain.programme.review.decisions import DECISIONS
from domain.programme.review.proposals import accept, alter, decline
from domain.programme.review.reviewing import proposals_of
from domain.programme.starter import apply_type
from domain.programme.tasks import TASKS, TaskRow
from domain.programme.today.idle import silent_assets
from domain.programme.today.titles import title_of
from domain.programme.views.causes import part_verdicts
from domain.programme.views.standing import standings
from domain.reports.blocks import Listing, ReportOptions

PROGRAMME = ANALYSES["programme"]


def lines(project):
    return {(line.task.component or "").lower(): line for line in own_audit(project).lines}


def listing(*rows):
    return Project().with_tables(
        TASKS.holding(row.but(id=f"T{n}", asset=row.asset or "A") for n, row in enumerate(rows))
    )


@pytest.mark.parametrize(
    ("hours", "words"),
    [(168, "weekly"), (720, "monthly"), (2184, "every 3 months"), (672, "every 4 weeks"), (8736, "yearly")],
)
def test_intervals_in_words(hours, words):
    assert every_words(hours) == words


def test_the_programme_is_found_under_its_spellings_and_a_lapsed_job_is_not(plant):
    tasks = todays_programme(plant).tasks
    found = {((task.component or "").lower(), task.kind, task.interval_h) for task in tasks}
    assert found == {
        ("seal", "renew", 8760),
        ("coupling", "renew", 2190),
        ("sensor", "renew", 4380),
        ("", "service", 730),
    }
    assert len({task.id for task in tasks}) == 25 and todays_programme(plant).explained_share == 1
    log = plant.tables["logbook"]
    earlier = plant.with_tables(log.taken(range(len(log) - 15)))
    assert {task.id for task in todays_programme(earlier).tasks} == {task.id for task in tasks}


def test_each_verdict(plant):
    found = lines(plant)
    assert {name: line.verdict for name, line in found.items()} == {
        "bearing": "add",
        "seal": "shorten",
        "coupling": "stretch",
        "sensor": "drop",
        "": "keep",
    }
    assert found["coupling"].proposed_h == 4380 and not found[""].is_priced and len(found["seal"].advice) == 8
    added = next(task for task in proposed_programme(plant).tasks if task.id == found["bearing"].key)
    assert (added.duration_h, added.cost) == pytest.approx(
        (1, 700), rel=0.02
    )  # as planned work, where a failure is 10 h and 4,300


def test_jobs_that_name_a_listed_task_are_not_found_as_a_second_task():
    # The demo's list calls “Calibrate sensor” a service, and its words alone make it a test.
    project = load_example("demo")
    assert [task.id for task in todays_programme(project).tasks] == list(project[TASKS][TaskRow.id])


def test_a_list_is_joined_with_the_logbook(plant):
    rows = [
        TaskRow(id="A", asset="P-1", text="Renew the coupling", interval_h=2190.0, statutory=True),
        TaskRow(id="B", asset="P-1", text="Inspect the guard", interval_h=730.0),
        TaskRow(id="C", asset="P-1", text="inspect the guard", interval_h=730.0),
    ]
    project = plant.with_tables(TASKS.holding(rows))
    standing = standings(project)
    assert (standing["A"], standing["B"], list(standing.values()).count("unlisted")) == ("done", "never done", 24)
    verdicts = {each.task.id: line.verdict for line in own_audit(project).lines for each in line.advice}
    assert (verdicts["A"], verdicts["B"], verdicts["C"]) == ("keep", "keep", "drop")
    retired = set_cells(project, ASSETS, {(0, Asset.retired.name): date(2024, 12, 1)})
    assert {line.verdict for line in own_audit(retired).lines if line.task.asset == "P-1"} == {"drop"}


def simulated(row, random, hours=2e8):
    """A year's cost, from one long history of the part and its task."""
    jobs, cost = int(hours / row.interval_h), 0.0
    if row.kind == "renew":
        cost = (
            row.failure_cost * ((row.scale_h * random.weibull(row.shape, (jobs, 8))).cumsum(1) < row.interval_h).sum()
        )
    elif row.kind == "check":
        signs = random.uniform(0, hours, random.poisson(hours / row.scale_h))
        looks = (signs + row.pf_interval_h) // row.interval_h - signs // row.interval_h
        caught = random.binomial(looks.astype(int), row.detection_probability) > 0
        cost = np.where(caught, row.renewal_cost, row.failure_cost).sum()
    elif row.kind == "test":
        failed_h = np.maximum(row.interval_h - random.exponential(row.scale_h, jobs), 0).sum()
        cost = row.failure_cost * random.poisson(failed_h / row.demand_h)
    return (cost + jobs * row.cost) / hours * 8760


@pytest.mark.parametrize(
    "figures",
    [
        {"kind": "renew", "shape": 2.5},
        {"kind": "check", "pf_interval_h": 4500.0, "detection_probability": 0.7, "renewal_cost": 800.0},
        {"kind": "test", "demand_h": 3000.0},
        {"kind": "service"},
    ],
)
def test_yearly_costs_agree_with_a_simulation(figures):
    row = TaskRow(text="Job", interval_h=3000.0, cost=200.0, scale_h=6000.0, failure_cost=9000.0, **figures)
    audit, random = own_audit(listing(row)), np.random.default_rng(3)
    assert audit.today.cost == pytest.approx(simulated(row, random), rel=0.03)
    assert audit.proposed.cost == pytest.approx(
        simulated(row.but(interval_h=audit.lines[0].proposed_h), random), rel=0.03
    )


def test_two_tasks_on_one_part_count_its_failures_once():
    part = TaskRow(component="seal", scale_h=8760.0, failure_cost=1000.0, renewal_cost=0.0, cost=0.0, interval_h=730.0)
    check = part.but(kind="check", pf_interval_h=730.0, detection_probability=0.5)
    project = listing(check.but(text="Look"), check.but(text="Listen"))
    assert own_audit(project).today.failures == pytest.approx(0.25)
    assert [task.stakes and task.stakes.failure_cost for task in todays_programme(project).tasks] == [500, None]


def test_a_task_takes_a_nested_interval_where_that_costs_little():
    renewal = TaskRow(
        kind="renew", text="Swap", shape=2.0, scale_h=11500.0, failure_cost=1e3, cost=100.0, interval_h=17520.0
    )
    alone, beside = (
        own_audit(listing(renewal, *more)).changes[0] for more in ((), [TaskRow(text="Oil", interval_h=730.0)])
    )
    assert (alone.proposed_h, beside.proposed_h) == (3650, 4380)
    assert 0 < beside.nesting_cost == pytest.approx(alone.saving - beside.saving)


@pytest.mark.parametrize("seed", range(3))
def test_a_log_with_no_wear_gets_no_renewal_but_causes_to_remove(pumps, seed):
    project = pumps(*((name, 1, 9000, None) for name in ("bearing", "seal", "coupling")), seed=seed)
    audit = own_audit(project)
    assert not [line for line in audit.changes if line.task.kind == "renew"] and audit.gain.cost == 0
    assert {each.verdict for each in part_verdicts(project, audit)} == {"cause"}


def test_a_guessed_price_orders_nothing_and_one_answer_does(pumps):
    project = pumps(("impeller", 3.5, 9000, None), priced=False)
    audit = own_audit(project)
    assert audit.amount.in_hours and not [line for line in audit.changes if line.task.kind == "renew"]
    question = audit.questions[0]
    assert question.column.name == "renewal_h" and "times a planned renewal" in str(question.why)
    assert lines(answer(project, question, 1))["impeller"].task.kind == "renew"


def test_a_dear_part_that_gives_signs_gets_a_trial_check(pumps):
    (line,) = own_audit(pumps(("seal", 1, 4000, None), failed="{} leaking")).changes
    assert (line.verdict, line.task.kind, line.proposed_h, line.saving) == ("add", "check", 730, None)


def test_accepting_settles_the_advice_and_stale_advice_is_refused(plant):
    project = store_result(plant, PROGRAMME, PROGRAMME.run(plant, Progress()))
    with pytest.raises(InputError, match="out of date"):
        accept_advice(set_cells(project, ASSETS, {(0, "downtime_cost_h"): 9}), "programme", (), None, Progress())
    accepted, _ = accept_advice(project, "programme", (), None, Progress())
    planned = (
        {(t.id, t.interval_h, round(t.cost)) for t in p.tasks}
        for p in (todays_programme(accepted), proposed_programme(plant))
    )
    assert next(planned) == next(planned) and len(accepted[TASKS]) == 25
    assert not [line for line in own_audit(accepted).changes if line.is_priced]
    changes = PROGRAMME.run(accepted, Progress()).table("programme_changes").records
    assert ("every 3 months", "every 6 months", "accepted") in {
        (c.old_interval, c.new_interval, c.status) for c in changes
    }


def test_a_declined_change_returns_only_with_new_evidence(plant):
    proposals = list(proposals_of(plant, [lines(plant)["seal"]]))
    with pytest.raises(InputError, match="reason"):
        decline(plant, proposals, " ")
    declined = decline(plant, proposals, "No spares")
    assert lines(declined)["seal"].verdict == "keep" and "No spares" in str(lines(declined)["seal"].reason)
    dearer = set_cells(declined, ASSETS, {(row, "downtime_cost_h"): 2000 for row in range(8)})
    assert lines(dearer)["seal"].verdict == "shorten"


def test_an_altered_change_keeps_its_interval_and_a_protected_task_is_not_stretched(plant):
    altered = alter(plant, proposals_of(plant, [lines(plant)["sensor"]]), 8760.0, "One step at a time")
    assert (lines(altered)["sensor"].verdict, lines(altered)["sensor"].today_h) == ("keep", 8760)
    assert set(altered[DECISIONS]["verdict"]) == {"stretch"}
    project = listing(TaskRow(text="Test the trip", interval_h=730.0, statutory=True))
    with pytest.raises(InputError, match="statutory"):
        alter(project, proposals_of(project, own_audit(project).lines), 8760.0, "Busy")


def test_a_usage_interval_stays_one_when_it_is_changed():
    row = TaskRow(
        kind="renew", text="Swap", interval_usage=1000.0, shape=3.0, scale_h=2e4, failure_cost=500.0, cost=100.0
    )
    project = listing(row)
    (task,) = accept(project, proposals_of(project, own_audit(project).changes))[TASKS].records
    assert (task.interval_usage, task.interval_h) == (2000, None)


def test_policies_and_actions_propose_into_the_list_until_their_cause_is_gone():
    causes = [
        Cause(id=key, asset="A", item="Seal", mode="Leaks", cause=why) for key, why in (("M", "Grit"), ("N", "Heat"))
    ]
    causes[1] = causes[1].but(action="Flush the seal", repeat_h=730.0)
    answers = Answer(id="M", hidden=False, safety=True, pf_interval_h=2190.0, mtbf_h=8760.0, failure_cost=5e3)
    project = Project().with_tables(
        FMEA.holding(causes), ANSWERS.holding([answers.but(check_cost=10.0, renewal_cost=500.0)])
    )
    policy, action = whole_audit(project).changes
    assert whole_audit(project).today.cost == pytest.approx(5000)
    assert (policy.proposer, action.proposer, action.proposed_h) == ("policy", "fmea", 730)
    assert policy.saving == pytest.approx(5000 - decisions(project)["M"].yearly_cost) and "(Grit)" in policy.task.text
    assert not whole_audit(accept(project, proposals_of(project, [policy, action]))).changes
    assert len(whole_audit(set_for_modes(project, ANSWERS, ["M"], {"pf_interval_h": None})).changes) == 1


def test_a_stored_chart_design_proposes_its_pm_interval():
    project, design = load_example("pipeline"), ANALYSES["chart-design"]
    result = design.run(project, Progress())
    (line,) = (
        each for each in whole_audit(store_result(project, design, result)).changes if each.proposer == design.name
    )
    assert math.isclose(line.proposed_h, result.summary["pm_interval_h"], rel_tol=0.1)


def test_the_library_gives_a_first_fmea_and_programme():
    project = apply_type(Project(), library()["Centrifugal pump"], ["P-1", "P-2"])
    assert len(library()) >= 20 and (len(project[FMEA]), len(todays_programme(project).tasks)) == (8, 10)
    assert apply_type(project, library()["Centrifugal pump"], ["P-1"]) == project and not own_audit(project).changes


def test_the_report_leads_with_the_changes(plant):
    blocks = REPORTS["programme"].build(plant, ReportOptions(), Progress()).blocks
    changes = next(block for block in blocks if isinstance(block, Listing))
    assert "4 changes save" in blocks[0].text and len(changes.rows) == 4


@pytest.mark.parametrize(
    ("texts", "title"),
    [
        (["CHANGEOUT ~ SEAT ASSEMBLY"] * 3 + ["Repl Seat Assembly  SHD26"], "Changeout seat assembly"),
        (["500HR SERVICE LH A/C WO 88121", "500HR SERVICE LH A/C WO 88950"], "500HR service LH A/C"),
        (["Grease bearing no 2 on P-101"] * 2, "Grease bearing no 2"),
        (["Troca de óleo #4411", "Troca de óleo #4520"], "Troca de óleo"),
        (["4411", "4520"], "4411"),
        (["Checked and cleaned the filter"], "Check and clean the filter"),
        (["Trocado filtro de ar"], "Trocar filtro de ar"),
        (["Ölfilter gewechselt"], "Ölfilter wechseln"),
        (["Engrasado de cadenas"], "Engrasado de cadenas"),
        (["Oil changed"], "Oil changed"),
    ],
)
def test_a_found_task_has_a_clean_title(texts, title):
    assert title_of(texts, ["P-101"]) == title


def test_a_yearly_budget_order_is_no_task_and_a_yearly_job_is(pumps):
    yearly = [
        Event(asset="P-1", start=datetime(2000 + year, 7, 1), kind="inspect", text=f"{text} FY{year}")
        for year in range(20, 25)
        for text in ("SUNDRY STORES", "Inspect the lifting beam")
    ]
    tasks = todays_programme(pumps(("seal", 1, 9000, None), more=yearly)).tasks
    assert [task.text for task in tasks] == ["Inspect the lifting beam"]


def failures(text, count, cost):
    return [
        Event(
            asset=f"P-{n % 8 + 1}", start=datetime(2020, 2, 1) + timedelta(1700 * (n * 0.618 % 1) ** 2), kind="failure"
        ).but(text=text, cost=cost)
        for n in range(count)
    ]


def test_a_cheap_part_is_stocked_or_its_cause_sought_and_one_dear_job_is_named(pumps):
    more = [
        *failures("replace blown fuse", 40, 2.0),
        *failures("repair broken cable", 60, 2.0),
        *failures("gearbox cracked", 9, 1e3),
        *failures("gearbox rebuilt after the fire", 1, 991e3),
    ]
    more[-1] = more[-1].but(start=datetime(2024, 11, 1))
    project = pumps(("seal", 1, 9000, None), more=[each.but(duration_h=0.01) for each in more])
    found = {each.part.life.key.component.lower(): each for each in part_verdicts(project, own_audit(project))}
    assert [found[name].verdict for name in ("fuse", "cable", "gearbox")] == ["stock", "cause", "cause"]
    assert "99 %" in found["gearbox"].evidence and "after the fire" in found["gearbox"].evidence


def test_an_asset_is_not_silent_because_the_whole_log_peters_out():
    days = [(name, day) for name in "ABC" for day in range(0, 400 if name == "C" else 900, 2)] + [("A", 950)]
    rows = (Event(asset=name, start=datetime(2020, 1, 1) + timedelta(day), kind="failure") for name, day in days)
    assert silent_assets(Project().with_tables(LOGBOOK.holding(rows))) == {"C"}


def test_the_command_line_leads_with_the_decision_and_cuts_no_evidence(plant):
    brief = PROGRAMME.in_brief(PROGRAMME.run(plant, Progress()))
    text = " ".join(" ".join(brief.findings).split())
    assert text.startswith("4 changes save") and not brief.tables
    assert all(str(line.reason) in text for line in own_audit(plant).changes)


def test_hours_that_were_not_logged_are_unknown_and_not_nought():
    project = Project().with_tables(LOGBOOK.holding(failures("replace blown fuse", 40, 2.0)))
    assert PROGRAMME.run(project, Progress()).summary["downtime_h_per_year"] is None


def test_a_policy_that_only_loses_money_is_not_proposed_unless_it_guards_against_harm():
    answers = Answer(id="M", hidden=False, safety=False, environment=False, operational=True, pf_interval_h=2190.0)
    answers = answers.but(mtbf_h=8760.0, failure_cost=600.0, renewal_cost=500.0, check_cost=90.0)
    project = Project().with_tables(FMEA.holding([Cause(id="M", asset="A", item="Seal", mode="Leaks")]))
    harmless, harmful = (project.with_tables(ANSWERS.holding([answers.but(safety=harm)])) for harm in (False, True))
    assert decisions(harmless)["M"].has_task and not whole_audit(harmless).changes
    assert whole_audit(harmful).changes[0].saving < 0


@pytest.mark.parametrize("known", [{"pf_interval_h": 2190.0}, {"wears_out": True, "shape": 3.0}, {"hidden": True}])
def test_tasks_made_from_different_modes_have_different_texts(known):
    said = [("Seal", "Leaks", "Grit"), ("Seal", "Leaks", "Heat"), ("Seal", "Leaks", "Heat"), ("Seal", "Tears", None)]
    said += [("Shaft", "Leaks", None), ("Shaft", None, None), (None, "Leaks", None), (None, None, "Grit")]
    causes = [Cause(id=f"M{n}", asset="A", item=item, mode=mode, cause=why) for n, (item, mode, why) in enumerate(said)]
    answers = Answer(hidden=False, safety=True, mtbf_h=8760.0, failure_cost=5e3, renewal_cost=500.0, check_cost=10.0)
    project = Project().with_tables(
        FMEA.holding(causes), ANSWERS.holding(answers.but(id=each.id, demand_h=8760.0, **known) for each in causes)
    )
    texts = {each.task.text for line in whole_audit(project).changes for each in line.advice}
    assert len(texts) == len(causes) and sum(" the seal " in text for text in texts) == 4


def test_rounding_makes_no_saving_look_larger():
    assert Measure("", False).pair(1_296_140.0, 1_293_280.0) == ("1,296,100", "1,293,300")
    assert Measure("", False).pair(1_296_140.0, 1_296_140.0) == ("1,300,000", "1,300,000")


def test_the_audit_and_the_parts_count_the_same_testable_parts(pumps):
    project = pumps(("bearing", 1, 9000, None), ("seal", 1, 6000, None), ("coupling", 1, 300_000, None))
    assert any("of the 2 that" in said for said in ANALYSES["parts"].run(project, Progress()).findings)
    assert any("None of the 2 parts" in said for said in PROGRAMME.run(project, Progress()).findings)


def test_the_headline_keeps_the_saving_that_was_accepted(plant):
    offered = PROGRAMME.run(plant, Progress())
    accepted, _ = accept_advice(store_result(plant, PROGRAMME, offered), "programme", (), None, Progress())
    amount = own_audit(plant).amount(offered.summary["saving_per_year"])
    assert (
        f"accepted. That was expected to save about {amount} a year." in PROGRAMME.run(accepted, Progress()).findings[0]
    )


@pytest.mark.parametrize(("entered", "cost"), [(100, 300 + 10 * 400), (9000, 9000)])
def test_an_assets_failure_cost_makes_no_part_cheaper_than_its_repairs(plant, entered, cost):
    project = set_cells(plant, ASSETS, {(0, "failure_cost"): entered})
    assert part_prices(project).of("P-1", "Bearing").failure_cost.value == pytest.approx(cost, rel=0.05)


def test_a_part_of_two_types_is_named_once(pumps):
    project = pumps(("bearing", 4, 5000, None), priced=False)
    types = [Asset(asset=f"P-{n}", asset_type="Pump" if n < 5 else "Fan") for n in range(1, 9)]
    untimed = project[LOGBOOK].with_columns({Event.duration_h: [None] * len(project[LOGBOOK])})
    found = PROGRAMME.run(project.with_tables(ASSETS.holding(types), untimed), Progress()).findings
    assert "Wear is proven, and one price decides whether renewing pays, for: Bearing." in found
