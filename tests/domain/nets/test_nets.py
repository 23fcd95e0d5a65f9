import csv
import math

import pytest

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.nets import edits
from domain.nets.analysis.long_run import NET_ANALYSIS
from domain.nets.compiling import check_nets
from domain.nets.making.command import make_net
from domain.nets.making.form import Form
from domain.nets.model import current_net
from domain.nets.pnml.exporter import export_net
from domain.nets.pnml.importer import import_net
from domain.nets.report import net_report
from domain.nets.tables import NetRow, PlaceRow
from domain.reports.blocks import Listing, ReportOptions
from domain.system.editing.event_links import share_a_cause
from domain.system.model import FIRST_NAME
from tests.domain.system.trees import analysed, event, gate, project_with


def pumps(**answers):
    return make_net(Project(), Form(life_h=1000.0, repair_h=10.0).but(**answers))[0]


def run(project, **settings):
    return analysed(project, NET_ANALYSIS, **{"firings": "400000"} | settings)


def means(result):
    return {row.place: row.mean_tokens for row in result.table("places").records}


@pytest.mark.parametrize(
    ("standby", "crews", "down", "first"),
    [(True, 1, 9.9000e-5, 102_000), (False, 1, 1.9604e-4, 51_500), (False, 2, 9.8030e-5, 51_500)],
)
def test_the_form_makes_two_pumps(standby, crews, down, first):
    summary = run(pumps(standby=standby, crews=crews)).summary
    assert summary["exact"] and 1 - summary["availability"] == pytest.approx(down, rel=5e-5)
    assert summary["first_stop_h"] == pytest.approx(first)
    assert summary["stops_per_year"] == pytest.approx(down * 0.1 * crews * 8760, rel=5e-5)


def test_what_if_in_money():
    project = pumps(crews=1, stop_cost_h=10_000.0)
    result = run(edits.set_head(project, current_net(project).name, NetRow.crew_cost, 50_000))
    today, standby, crew = result.table("net_what_if").records
    assert crew.saving == pytest.approx((1.9604e-4 - 9.8030e-5) * 8760e4, rel=1e-4) and crew.gain < 0
    assert 1 - standby.availability == pytest.approx(8e-6 / 2 / (1 + 0.02 + 4e-4 + 4e-6))
    assert today.downtime_cost == pytest.approx(1.9604e-4 * 8760e4, rel=1e-4)
    assert result.summary["crew_use"] == pytest.approx(1 - 1 / 1.0202)
    assert any("One more crew does not pay" in finding for finding in result.findings)


def test_a_standby_that_may_not_start():
    # From both ready: one failure in ten finds that the standby does not start. The mean time follows by renewal.
    first = (1000 + 0.9 / 0.101) / (1 - 0.9 * 0.1 / 0.101)
    assert run(pumps(standby=True, crews=1, start_failure=0.1)).summary["first_stop_h"] == pytest.approx(first)


def test_spares_and_a_buffer_are_simulated():
    result = run(pumps(units=1, spares=0, lead_time_h=90.0))
    assert result.summary["availability"] == pytest.approx(1000 / 1100, abs=1e-3)
    assert "so it was simulated" in result.warnings[0] and "One more spare saves" in " ".join(result.findings)
    buffered = run(pumps(units=1, buffer_h=10.0, refill_h=0.01), what_if="no").summary
    assert buffered["unavailability"] == pytest.approx(10 / math.e / 1010, rel=0.05)


def test_past_its_limit_it_simulates_and_says_so():
    project = pumps(units=6, needed=5, crews=1, repair_h=100.0)
    exact, simulated = run(project).summary, run(project, max_markings="5")
    assert "more than 5 markings" in simulated.warnings[0]
    for name in ("availability", "stops_per_year", "first_stop_h"):
        low, high = (simulated.summary[f"{name}_{end}"] for end in ("low", "high"))
        assert abs(exact[name] - simulated.summary[name]) < high - low


def test_a_part_far_past_its_life_stops_the_net_at_once():
    worn = {"asset": "CV-101", "shape": 500.0, "scale_h": 10_000.0, "age_h": 50_000.0, "failure_h": 8.0}
    result = run(make_net(project_with(assets=[worn]), Form(), ["CV-101"])[0])
    assert result.summary["first_stop_h"] < 1e-3 and result.summary["availability"] < 1
    assert "certain to fail: CV-101" in result.warnings[0]


@pytest.mark.parametrize("kind", ["and", "standby", "atleast", "xor"])
def test_a_net_of_a_tree_agrees_with_the_tree(kind):
    events = [event(id, rate=0.002 * n, repair_h=20.0) for n, id in enumerate("ABCD", 1)]
    gates = [gate("Top", "or", "G, H"), gate("G", kind, "A, B, C", k=2, dormancy=1.0), gate("H", "and", "D, P")]
    project = project_with(*gates, *events, event("P", 0.25))
    netted = make_net(project, Form(), tree=FIRST_NAME)[0]
    assert run(netted, what_if="no").summary["unavailability"] == pytest.approx(
        analysed(project).summary["probability"]
    )


def test_a_net_of_a_tree_keeps_its_tests_and_common_cause():
    project = project_with(gate("Top", "and", "A, B"), *(event(id, rate=1e-5, test_h=8760.0) for id in "AB"))
    netted = make_net(share_a_cause(project, FIRST_NAME, "AB"), Form(), tree=FIRST_NAME)[0]
    assert run(netted, what_if="no").summary["unavailability"] == pytest.approx(0.006308, rel=0.08)


@pytest.mark.parametrize(
    ("down", "share"),
    [
        ("Unit in repair", 21 / 121),
        ("Units on duty != 2 AND not 2 of (Unit running = 0, Unit ready = 0)", 20 / 121),
        ('"Unit running" + Unit ready ≤ 0', 1 / 121),
    ],
)
def test_conditions(down, share):
    assert run(pumps(repair_h=100.0), down=down).summary["unavailability"] == pytest.approx(share)


@pytest.mark.parametrize(
    ("down", "said"),
    [("Lost", "no place “Lost”"), ("Unit ready <", "ends too soon"), ("(Unit ready))", "not expected")],
)
def test_a_wrong_condition_is_named(down, said):
    with pytest.raises(InputError, match=said):
        run(pumps(), down=down)


def test_renaming_and_pasting_keep_the_net_whole():
    project = pumps()
    name = current_net(project).name
    project = edits.set_node(project, name, "Units on duty", PlaceRow.id, "One or (two)")
    net = current_net(project)
    doubled = edits.paste(project, name, edits.copied(net, net.nodes))
    assert len(current_net(doubled).arcs) == 2 * len(net.arcs) and not list(check_nets(doubled))
    assert run(doubled).summary["unavailability"] == pytest.approx(9.8030e-5, rel=1e-4)


def written(tmp_path, body):
    (path := tmp_path / "net.xml").write_text(f"<pnml><net>{body}</net></pnml>")
    return import_net(Project(), path)[0]


def labelled(tag, id, **labels):
    return f'<{tag} id="{id}">{"".join(f"<{k}><value>{v}</value></{k}>" for k, v in labels.items())}</{tag}>'


def arc(source, target, inner=""):
    return f'<arc source="{source}" target="{target}">{inner}</arc>'


def test_pipe_parameters_paces_and_inhibitors(tmp_path):
    nodes = (
        labelled("place", "Q")
        + labelled("transition", "in", rate="arrivals", timed="true")
        + labelled("transition", "out", rate="2*#(Q)", timed="true")
    )
    bar = arc("Q", "in", '<inscription><value>Default,2</value></inscription><type value="inhibitor"/>')
    project = written(
        tmp_path, f'<definition id="arrivals" expression="4.0"/>{nodes}{arc("in", "Q")}{arc("Q", "out")}{bar}'
    )
    assert means(run(project)) == pytest.approx({"Q": 6 / 5})


def test_faults_come_with_their_firings(tmp_path):
    nodes = labelled("place", "A", initialMarking=2) + labelled("place", "B") + labelled("transition", "go", rate=1)
    dead = run(written(tmp_path, nodes + arc("A", "go") + arc("go", "B")))
    assert "Deadlock" in dead.findings[0] and "go ×2" in dead.findings[0] and means(dead) == {"A": 0, "B": 2}
    growing = run(written(tmp_path, nodes + arc("go", "B")))
    assert "each round of go adds to B" in growing.findings[0] and means(growing) == {"A": 2, "B": None}


def test_an_export_comes_back_as_it_was(tmp_path):
    project = pumps(standby=True, crews=1, spares=1, lead_time_h=100.0, start_failure=0.1, buffer_h=2.0)
    assert "exponential with the same mean" in export_net(project, tmp_path / "net.xml")[0]
    before, after = current_net(project), current_net(import_net(Project(), tmp_path / "net.xml")[0])
    assert (after.head, after.arcs) == (before.head, before.arcs)
    assert [n.but(x=None, y=None) for n in after.nodes.values()] == [
        n.but(x=None, y=None) for n in before.nodes.values()
    ]


def test_nets_saved_by_pipe(shared):
    folder = shared / "inputs" / "nets"
    rows = list(csv.DictReader((folder / "expected.csv").read_text().splitlines()))
    for file in {row["file"] for row in rows}:
        expected = {row["place"]: float(row["mean_tokens"]) for row in rows if row["file"] == file}
        assert means(NET_ANALYSIS.run(import_net(Project(), folder / file)[0], Progress())) == pytest.approx(
            expected, rel=1e-7
        )
    with pytest.raises(InputError, match="Time never passes"):
        run(import_net(Project(), folder / "readers_writers.xml")[0])
    with pytest.raises(InputError, match=r"coloured net.*Writers"):
        import_net(Project(), folder / "coloured.xml")


def test_a_net_prints_with_its_results():
    blocks = net_report(pumps(crews=1), ReportOptions(), Progress()).blocks
    assert [block.caption for block in blocks if isinstance(block, Listing)][:2] == [
        "Net what-if",
        "Causes of downtime",
    ]
    assert len(blocks[-1].points) == 10
