"""`millwright import` and its options."""

import json

import pytest

from main import main

STOPS = "Line,Machine,Day,Lost,Code,Fitter\nL1,Saw,03/04/2024,6,K1,a\nL2,Saw,03/05/2024,12,K2,b\n"


@pytest.fixture
def project(tmp_path):
    return tmp_path / "plant.xlsx"


@pytest.fixture
def call(capsys, project):
    def call(kind, path, *options, status=0):
        assert main(["import", kind, str(path), "--into", str(project), "--json", *options]) == status
        said = capsys.readouterr()
        return said.err if status else json.loads(said.out)

    return call


def test_every_guess_names_its_option_and_the_options_settle_it(call, write, project, capsys):
    mapping = ["--map", "duration_h=Lost", "--map", "type_code=E", "--map", "asset=Line", "--map", "asset=Machine"]
    warnings = " ".join(call("logbook", write(STOPS), *mapping, "--dry-run")["warnings"])
    assert all(option in warnings for option in ("--date-order", "--duration-unit", "--type")) and not project.exists()
    answers = ["--date-order", "mdy", "--duration-unit", "Lost=minutes", "--type", "K1=failure", "--type", "k2=inspect"]
    result = call("logbook", write(STOPS), *mapping, *answers, "--map", "start=Day", "--skip", "Fitter")
    assert (result["warnings"], result["summary"]["added"]) == ([], 2)
    main(["show", "logbook", str(project), "--json"])
    rows = json.loads(capsys.readouterr().out)["tables"]["logbook"]
    assert [(row["asset"], row["start"][:10], row["duration_h"], row["kind"]) for row in rows] == [
        ("L1 Saw", "2024-03-04", 0.1, "failure"),
        ("L2 Saw", "2024-03-05", 0.2, "inspect"),
    ]
    assert "Fitter" not in rows[0]


def test_a_doubtful_column_points_to_map(call, write):
    assert any("--map" in warning for warning in call("logbook", write(STOPS))["warnings"])


@pytest.mark.parametrize(
    ("kind", "text", "options", "said"),
    [
        ("assets", "Asset,Repair cost\nSaw,-5\n", [], "cell B2"),
        ("logbook", "Asset,Cost\nSaw,5\n", [], "--map start=HEADER"),
        ("logbook", STOPS, ["--map", "asset=Nowhere"], "has no column “Nowhere”"),
        ("logbook", STOPS, ["--map", "colour=Line"], "“colour” is no field"),
        ("logbook", STOPS, ["--encoding", "martian"], "not the name of a text encoding"),
        ("logbook", {"Log": [["Asset", "Date"]]}, ["--sheet", "Other"], "has no sheet “Other”"),
    ],
)
def test_bad_input_leaves_the_project_untouched(call, write, project, kind, text, options, said):
    call("logbook", write(STOPS))
    before = project.read_bytes()
    assert said in call(kind, write(text, "bad"), *options, status=2)
    assert project.read_bytes() == before


def test_the_source_is_never_written_to(call, write):
    path = write({"Log": [["Asset", "Date"], ["Saw", "2024-01-15"]]}, "plant")
    assert "never written to" in call("logbook", path, status=2)


def test_near_identical_names_are_merged_only_on_request(call, write):
    path = write("Asset,Date\nPress 5,2024-01-15\nPress 05,2024-01-16\n")
    kept = call("logbook", path, "--dry-run")
    assert kept["summary"]["new_assets"] == 2 and "--merge-names" in kept["warnings"][-1]
    assert call("logbook", path, "--merge-names")["summary"]["new_assets"] == 1
