"""The manual names only what the program has, and all that is public."""

import re
import shlex
from pathlib import Path

import millwright
from domain import catalog
from domain.command_line import build_parser
from gui.window.guide import anchor_of

PAGES = {path.name: path.read_text(encoding="utf-8") for path in (Path(__file__).parents[1] / "docs").glob("*.md")}
PARSER, VERBS = build_parser(None)


def test_every_link_to_a_section_finds_it():
    anchors = {name: set(map(anchor_of, re.findall(r"^#+ (.*)", text, re.M))) for name, text in PAGES.items()}
    links = [(name, *link) for name, text in PAGES.items() for link in re.findall(r"\]\(([\w.-]*)#(.*?)\)", text)]
    assert links and [link for link in links if link[2] not in anchors[link[1] or link[0]]] == []


def test_every_example_command_is_understood():
    lines = [line for text in PAGES.values() for line in re.findall(r"^    millwright ([^[\n]*)$", text, re.M)]
    named = {"run": catalog.ANALYSES, "print": catalog.REPORTS, "export": catalog.TABLES}
    assert len(lines) > 30
    for line in lines:
        arguments = PARSER.parse_args(shlex.split(line))
        assert arguments.verb not in named or arguments.name in named[arguments.verb], line


def test_all_that_is_public_is_documented():
    page = PAGES["command-line.md"]
    public = (*VERBS, *millwright.__all__, *(f"run {name}" for name in catalog.ANALYSES))
    assert [name for name in public if not re.search(f"`{name}[ `(]", page)] == []
    assert [name for name in catalog.REPORTS if f"| `{name}` |" not in PAGES["printing.md"]] == []
