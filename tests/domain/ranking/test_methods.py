from datetime import datetime, timedelta
from itertools import product

import pytest

from algorithms.progress import Cancelled, Progress
from domain.core.edits import set_cells
from domain.core.errors import InputError
from domain.core.table import Table
from domain.fmea.worksheet import FMEA
from domain.plant.logbook import LOGBOOK
from domain.ranking.analysis import RANK
from domain.ranking.pairwise.network import add_hierarchy
from domain.ranking.panel.answers import set_influences, set_links, set_ratings
from domain.ranking.panel.fuzzy_rules import rule_bases, set_rules
from domain.ranking.panel.scales import add_ready_made
from domain.ranking.ranked import METHOD
from domain.ranking.tables import FUZZY_RULES, MODE_DATA, SCALES


def test_action_priority_over_all_triples(sheet, run, by_id):
    triples = list(product(range(1, 11), repeat=3))
    result = run(sheet(*triples), method="ap")
    assert [result.summary[name] for name in ("high", "medium", "low")] == [318, 214, 468]
    assert "".join(result.table("steps")["action_priority"]) == "H" * 318 + "M" * 214 + "L" * 468
    grave = run(sheet((10, 1, 10)), method="ap")
    assert by_id(grave, "action_priority", "steps") == {"M0": "L"}
    assert any("review them too: M0" in text for text in grave.warnings)


def logged(project, days_apart):
    """Ten years in which mode n fails every `days_apart[n]` days."""
    start = datetime(2010, 1, 1)
    rows = [
        {"asset": "Pump", "start": start + timedelta(days=day, hours=n), "kind": "failure", "mode_id": f"M{n}"}
        for n, apart in enumerate(days_apart)
        for day in range(apart, 3651, apart)
    ]
    assets = project[FMEA].with_columns({"asset": ["Pump"] * len(project[FMEA])})
    return project.with_tables(Table.from_rows(LOGBOOK, rows), assets)


def test_criticality_from_entered_logged_and_assumed_rates(sheet, run, by_id):
    row = {"id": "M1", "rate": 2e-5, "share": 0.4, "effect_probability": 0.5, "hours": 1000.0}
    project = logged(sheet((10, 1, 1), (5, 5, 5), (5, 5, 1)), [10]).with_tables(Table.from_rows(MODE_DATA, [row]))
    result = run(project, method="criticality")
    assert by_id(result) == pytest.approx({"M0": 36.5, "M1": 0.004, "M2": 0.5}, rel=0.01)
    assert any(text.startswith("For M2, the rate is assumed") for text in result.warnings)


def test_consensus_lists_modes_that_the_logbook_contradicts(sheet, run):
    result = run(logged(sheet((5, 2, 5), (5, 5, 5), (5, 9, 5), (5, 1, 5)), [30, 365]), method="consensus", trials=10)
    odd = result.table("occurrence_check")
    assert (odd["id"], odd["failures"]) == (("M0", "M2"), (121, 0))
    assert odd["logged_occurrence"][0] == 8


def test_consensus_shows_ranges_correlations_and_seeded_firmness(sheet, run, by_id):
    project = sheet((10, 10, 10), (1, 1, 1), *product((3, 6, 9), repeat=3))
    result = run(project, method="consensus", trials=35)
    singles = [
        by_id(run(project, method=name), "rank") for name in set(result.table("correlations")["first"]) | {"fuzzy-rpn"}
    ]
    assert len(singles) == result.summary["methods"] == 7
    assert by_id(result, "worst_rank", "steps") == {key: max(ranks[key] for ranks in singles) for key in singles[0]}
    shares = by_id(result, "top_ten", "steps")
    assert (shares["M0"], shares["M1"]) == (1, 0)
    assert any(0 < share < 1 for share in shares.values())
    backwards = project.with_tables(project[FMEA].taken(range(28, -1, -1)))
    assert by_id(run(backwards, method="consensus", trials=35), "top_ten", "steps") == shares
    assert by_id(run(project, method="consensus", trials=35, seed=2), "top_ten", "steps") != shares


def test_consensus_can_be_cancelled_in_its_trials(sheet):
    progress = Progress(lambda update: progress.cancel())
    with pytest.raises(Cancelled):
        RANK.run(sheet((1, 2, 3)).with_setting(METHOD, "consensus"), progress)


def test_hybrid_value_is_multiplied_by_prominence_and_network_weight(sheet, run, by_id):
    project = set_influences(sheet(*[(10, 10, 10)] * 3), None, {("M0", "M1"): "4", ("M1", "M2"): "2"})
    assert by_id(run(project, method="hl-fmea")) == pytest.approx({"M0": 5 * 1.5, "M1": 5 * 1.5, "M2": 5 * 1})
    project = add_hierarchy(project, "Worst", ["M0", "M1", "M2"])
    project = set_links(project, {("Worst", "M0"): "0.2", ("Worst", "M1"): "0.3", ("Worst", "M2"): "0.5"})
    assert by_id(run(project, method="hl-fmea")) == pytest.approx({"M0": 1.5, "M1": 2.25, "M2": 2.5})
    assert by_id(run(set_cells(project, FMEA, {(0, "id"): "Seal"}), method="hl-fmea"))["Seal"] == pytest.approx(1.5)


def test_a_multiplier_that_only_some_modes_have_is_left_out(sheet, run, by_id):
    result = run(set_influences(sheet(*[(10, 10, 10)] * 3), None, {("M0", "M1"): "4"}), method="hl-fmea")
    assert list(by_id(result).values()) == pytest.approx([5] * 3)
    assert any("Prominence is left out" in text and "M2" in text for text in result.warnings)


def test_equal_influence_everywhere_is_explained(sheet, run):
    project = set_influences(sheet(*[(5, 5, 5)] * 3), None, dict.fromkeys(product(("M0", "M1", "M2"), repeat=2), "2"))
    with pytest.raises(InputError, match=r"Influences, cell D2.*equal scores everywhere"):
        run(project, method="hl-fmea")


def test_a_changed_rule_changes_the_score_and_can_be_taken_back(sheet, run, by_id):
    project = sheet((10, 10, 10))
    changed = set_rules(project, "rpn", {999: "m"})
    assert (by_id(run(project, method="fuzzy-rpn")), by_id(run(changed, method="fuzzy-rpn"))) == (
        {"M0": 1000},
        {"M0": 600},
    )
    assert set_rules(changed, "rpn", {999: ""}) == project


def test_a_rule_may_leave_inputs_open_and_is_checked(sheet):
    project = sheet().with_tables(
        Table.from_rows(FUZZY_RULES, [{"system": "severity", "when": "VH,*,*, *", "then": "VH"}])
    )
    assert (rule_bases(project)["severity"].rules[4] == 4).all()
    for cells, cause in (({(0, "when"): "VH, L"}, "B2.*needs 4 terms"), ({(0, "then"): "Big"}, "C2.*“Big” is not")):
        with pytest.raises(InputError, match=cause):
            rule_bases(set_cells(project, FUZZY_RULES, cells))


def test_a_gap_in_the_fuzzy_levels_is_reported(sheet, run):
    project = add_ready_made(sheet((5, 5, 5)), "fuzzy-levels")
    with pytest.raises(InputError, match="no level covers the value 5"):
        run(project.with_tables(project[SCALES].without_rows([2])), method="fuzzy-rpn")


def test_sub_criteria_alone_are_enough_and_gaps_in_them_are_told(sheet, run, by_id):
    result = run(set_ratings(sheet(()), "E", {("M0", name): "M" for name in ("s1", "o2", "d2")}), method="fuzzy-rpn")
    assert by_id(result, "crisp_severity", "steps") == pytest.approx({"M0": 5})
    assert any("unrated sub-criterion" in text for text in result.warnings)


def test_ranks_restart_in_each_subsystem(sheet, run, by_id):
    project = set_cells(sheet((2, 2, 2), (3, 3, 3), (4, 4, 4)), FMEA, {(0, "subsystem"): "A", (2, "subsystem"): "A"})
    result = run(project, within="subsystem")
    assert by_id(result, "rank") == {"M2": 1, "M0": 2, "M1": 1}
    assert by_id(result, "group")["M1"] == "(no subsystem)"


def test_rank_correlations_are_taken_within_each_group(sheet, run):
    # RPN and action priority put the first pair opposite ways round. A lone mode is first by both.
    project = sheet((9, 4, 2), (3, 5, 6), *[(5, 5, 5)] * 6)
    project = project.with_tables(project[FMEA].with_columns({"asset": "AABCDEFG"}))
    first = run(project, method="consensus", within="asset", trials=10).table("correlations").row(0)
    assert first == {"first": "rpn", "second": "ap", "correlation": pytest.approx(-1)}


def test_a_mode_share_without_the_items_rate_is_said_to_be_unused(sheet, run):
    def warned(**cells):
        project = sheet((5, 5, 5)).with_tables(Table.from_rows(MODE_DATA, [{"id": "M0", **cells}]))
        return any("share is not used" in text for text in run(project, method="criticality").warnings)

    assert (warned(share=0.2), warned(share=0.2, rate=1e-4), warned()) == (True, False, False)
