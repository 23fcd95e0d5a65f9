"""The papers' values, through the command line."""

import json

import pytest

from main import main

MSCP = [f"MSCP{n}" for n in range(1, 6)]
GROUPS = ["OP", "IN", "EL", "ME", "OT"]
PLASTICS = [f"FM{machine}{mode}" for machine in (1, 2, 3) for mode in (1, 2, 3)]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("examples")


@pytest.fixture
def cli(folder, capsys):
    def run(example, analysis="rank", **settings):
        path = folder / f"{example}.xlsx"
        assert path.exists() or main(["example", example, "--out", str(path)]) == 0
        capsys.readouterr()
        overrides = [word for name, value in settings.items() for word in ("--set", f"{name}={value}")]
        assert main(["run", analysis, str(path), "--json", *overrides]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def values(output, table, column, keys, key="id"):
    found = {row[key]: row[column] for row in output["tables"][table]}
    return [found[name] for name in keys]


@pytest.mark.parametrize(
    ("method", "orientation", "expected", "unit"),
    [
        ("copras", "published", [71.53, 51.02, 73.99, 64.86, 100], 0.01),
        ("topsis", "published", [0.3688, 0, 0.5643, 0.3071, 0.8336], 1e-4),
        ("copras", "risk", [86.93, 100, 79.19, 81.48, 66.30], 0.01),
        ("topsis", "risk", [0.6673, 0.8043, 0.4431, 0.6548, 0.2461], 1e-4),
    ],
)
def test_dairy(cli, method, orientation, expected, unit):
    output = cli("dairy", method=method, orientation=orientation)
    assert values(output, "ranking", "score", MSCP) == pytest.approx(expected, abs=unit)
    assert values(output, "ranking", "rank", MSCP) == [1 + sorted(expected, reverse=True).index(x) for x in expected]
    assert any("mildest" in text for text in output["warnings"]) == (orientation == "published")


def test_dairy_extent_weights(cli):
    summary = cli("dairy", weights="fuzzy")["summary"]
    weights = [summary[f"weight_{name}"] for name in ("occurrence", "severity", "detection")]
    assert weights == pytest.approx([0.5483, 0.3118, 0.1399], abs=1e-4)


def test_generator_experts_and_linguistic_values(cli):
    output = cli("generator")
    weights = [row["weight"] for row in output["tables"]["expert_weights"]]
    assert weights == pytest.approx([0.181, 0.2095, 0.200, 0.200, 0.2095], abs=1e-4)
    expected = [0.5351, 0.4518, 0.6744, 1.1517, 0.4240]
    assert values(output, "steps", "linguistic_value", GROUPS) == pytest.approx(expected, abs=1e-4)


def test_generator_final_values_are_table_3(cli):
    modes = [f"{group}{n}" for group in GROUPS for n in range(1, 5)]
    printed = [239, 64, 31, 101, 38, 14, 184, 7, 432, 88, 149, 18, 9, 113, 692, 241, 103, 612, 38, 726]
    assert values(cli("generator"), "ranking", "score", modes) == pytest.approx([x / 1000 for x in printed], abs=1e-3)


def test_generator_network(cli):
    output, criteria = cli("generator", "anp"), [f"C{n}" for n in range(1, 7)]
    expected = [0.410, 0.522, 0.068, 0.237, 0.102, 0.399, 0.076, 0.139, 0.048]
    assert values(output, "priorities", "weight", ["PSM", "CBM", "CM", *criteria], "name") == pytest.approx(
        expected, abs=1e-3
    )
    local = [row["weight"] for row in output["tables"]["supermatrix"] if row["source"] == "Goal"]
    assert local == pytest.approx([0.246, 0.102, 0.309, 0.101, 0.156, 0.086], abs=1e-3)
    assert output["summary"]["consistency_ratio"] == pytest.approx(0.062, abs=1e-3)
    assert "geometric mean" in output["summary"]["method"]


def test_pipeline(cli):
    output, names = cli("pipeline"), ["Reston turbine", "Control valves", "Compressor", "UPS system"]
    assert output["summary"]["lambda"] == pytest.approx(3.0124, abs=1e-4)
    assert values(output, "ranking", "score", names) == pytest.approx([0.6926, 0.7202, 0.4838, 0.3241], abs=1e-4)
    weights = [values(output, "steps", f"weight_{f}", names)[0] for f in ("occurrence", "severity", "detection")]
    assert weights == pytest.approx([0.3431, 0.5325, 0.1243], abs=1e-4)
    assert values(output, "steps", "critical", names) == [True, True, False, False]
    assert sum(row["swara_weight"] for row in output["tables"]["steps"]) == pytest.approx(1)


def test_plastics(cli):
    output = cli("plastics")
    expected = [531, 447, 275, 312, 697, 447, 531, 482, 697]
    assert values(output, "ranking", "score", PLASTICS) == pytest.approx(expected, abs=1)
    surfaces = [values(output, "steps", name, ["FM11"])[0] for name in ("osd", "ods", "sod", "sdo", "dos", "dso")]
    assert surfaces == pytest.approx([842.5, 820, 482.5, 424, 235, 199])


def test_plastics_sub_criteria(cli):
    output = cli("plastics", ratings="sub-criteria")
    assert values(output, "steps", "crisp_occurrence", ["FM11"]) == pytest.approx([7.66], abs=0.01)


def test_the_demo_has_a_panel(cli):
    summary = cli("demo")["summary"]
    assert (summary["experts"], summary["ranked"]) == (4, 40)
