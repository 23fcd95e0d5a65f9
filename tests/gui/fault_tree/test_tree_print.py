"""A tree on paper."""

import re

import numpy as np
from pypdf import PdfReader

import millwright
from domain.examples import load_example
from domain.system.diagram.layout import Role
from domain.system.diagram.pages import split_tree
from domain.system.model import current_tree
from domain.workbook.files import save_project
from tests.algorithms.system.random_trees import COHERENT, random_tree
from tests.domain.system.trees import chain, drawn, event, gate, project_with, tangle


def printed(project, report, folder):
    save_project(project, folder / "plant.xlsx")
    millwright.print_report(report, folder / "plant.xlsx", folder / "out.pdf")
    return " ".join(" ".join(page.extract_text() for page in PdfReader(folder / "out.pdf").pages).split())


def test_the_parts_fit_their_pages_hold_every_link_and_lead_to_one_another():
    logic = random_tree(np.random.default_rng(5), COHERENT, 300, constants=False)
    for project in (drawn(logic, np.zeros(logic.events)), chain(40), tangle(40, 90)):
        tree = current_tree(project)
        parts = split_tree(tree, {}, 1000, 300, 600)
        assert len(parts) > 3
        assert all(part.drawing.bounds[2] <= 1000 and part.drawing.bounds[3] <= 600 for part in parts)
        links = [(link.source.id, link.target.id) for part in parts for link in part.drawing.links]
        assert sorted(links) == sorted({(source, id) for id in tree.nodes for source in tree.inputs(id)})
        for symbol in (s for part in parts for s in part.drawing.symbols.values() if s.role is Role.TRANSFER):
            there = parts[int(symbol.reference.removeprefix("part ")) - 1].drawing
            assert any(link.target.id == symbol.node for link in there.links)


def test_a_large_tree_is_printed_whole(qapp, tmp_path):
    text = printed(chain(40), "tree", tmp_path)
    assert set(re.findall(r"\bG\d+", text)) == {f"G{number}" for number in range(41)}
    assert "Part 2: G" in text
    assert "part 2" in text


def test_a_faulty_tree_is_printed_with_what_to_correct(qapp, tmp_path):
    text = printed(project_with(gate("Top", "atleast", "A", k=2), event("A", description="<b>Öl")), "tree", tmp_path)
    assert all(words in text for words in ("To be corrected", "Top needs 2 failed inputs", "A has no data", "<b>Öl"))


def test_the_reliability_report_holds_both_analyses(qapp, tmp_path):
    text = printed(load_example("dairy"), "reliability", tmp_path)
    assert all(words in text for words in ("353.6 h", "Defuzzified", "11 single points of failure", "Birnbaum"))
    opening = text[: text.index("Defuzzified")]
    assert "available 98.5 % of the time" in opening and "Improve first: Pasteurizer 1" in opening
