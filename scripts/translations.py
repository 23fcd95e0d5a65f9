"""Bring the catalogues in resources/translations into step with the code.

python -m scripts.translations                 adds the reports' new templates, and removes those that are gone
python -m scripts.translations --all FILE.pot  writes every template of the program, the window's too
"""

import argparse
import ast
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import import_module
from pathlib import Path

from babel.messages import Catalog, pofile

from domain.core.columns import Column, Setting
from domain.core.rows import Row
from domain.core.settings import HOURS_IN
from domain.core.table import TableSpec
from domain.text.languages import CATALOGUES

ROOT = Path(__file__).resolve().parents[1]

Template = str | tuple[str, str]  # a text, or its singular and plural
Name = tuple[str, str]  # a module, and something that is defined at its top level

# Whatever these use, directly or not, may put words on a translated sheet.
REPORTS: list[Name] = [
    ("domain.schedule.handover.work_pack", "WORK_PACK"),
    ("domain.schedule.handover.year_planner", "YEAR_PLANNER"),
    ("domain.schedule.handover.pack_workbook", "write_pack_workbook"),
    ("domain.schedule.handover.calendar_file", "calendar_file"),
    ("domain.schedule.printing.report", "PLAN_REPORT"),
    ("domain.month.glance.report", "MONTH_REPORT"),
    ("gui.printing.pages", "paginate"),
]
# They use most of the program, but print the words of these modules only.
PRINTED = (
    *("domain.text", "domain.reports", "domain.core.columns", "domain.core.values"),
    *("domain.plant.assets", "domain.plant.asset_types", "domain.plant.trades"),
    *("domain.life.fitting", "domain.life.log", "domain.life.model", "domain.life.prices", "domain.life.views"),
    *("domain.life.tables", "domain.life.wording", "domain.life.worst", "domain.forecast.words"),
    *("domain.programme.intervals", "domain.programme.today.resolving", "domain.programme.advice.unguarded"),
    *("domain.system.structure", "domain.schedule", "domain.month"),
    *("gui.printing", "gui.charts", "gui.schedule", "gui.month"),
)
NEVER_PRINTED = ("domain.schedule.wording.progress",)

_TEMPLATE_ARGUMENTS = {"tr": slice(1), "phrase": slice(1), "trn": slice(2), "Wording": slice(1, 3)}
_NAMED = ("Column", "step", "TableSpec", "Analysis", "ReportSpec", "Method")
_FOR_THE_WINDOW = ("InputError", "Problem", "Place", "report")


class Module:
    def __init__(self, path: Path) -> None:
        self.tree = ast.parse(path.read_text(encoding="utf-8"))
        self.defined: dict[str, ast.AST] = {}
        self.imported: dict[str, Name] = {}
        for node in self.tree.body:
            if isinstance(node, ast.ImportFrom) and node.module:
                self.imported |= {each.asname or each.name: (node.module, each.name) for each in node.names}
            elif isinstance(node, ast.FunctionDef | ast.ClassDef):
                self.defined[node.name] = node
            elif isinstance(node, ast.Assign | ast.AnnAssign):
                names = (each for each in ast.walk(node) if isinstance(each, ast.Name))
                self.defined |= {name.id: node for name in names if isinstance(name.ctx, ast.Store)}


@cache
def module_called(name: str) -> Module | None:
    """None for a library."""
    base = ROOT.joinpath(*name.split("."))
    return next((Module(path) for path in (base.with_suffix(".py"), base / "__init__.py") if path.is_file()), None)


def _called(call: ast.Call) -> str:
    return getattr(call.func, "id", None) or getattr(call.func, "attr", "")


def _sentences(node: ast.AST) -> list[Template]:
    if not isinstance(node, ast.Call) or (name := _called(node)) not in _TEMPLATE_ARGUMENTS:
        return []
    plural = [keyword.value for keyword in node.keywords if keyword.arg == "plural" and name == "Wording"]
    literals = (
        each.value for each in (*node.args[_TEMPLATE_ARGUMENTS[name]], *plural) if isinstance(each, ast.Constant)
    )
    texts = [text for text in literals if isinstance(text, str) and text]
    return [(texts[0], texts[1])] if texts[1:] else [*texts]


def _named_in_passing(node: ast.AST) -> list[str]:
    """The label of a column, or the title of an analysis or a report, wherever it is declared."""
    if not isinstance(node, ast.Call) or _called(node) not in _NAMED:
        return []
    given = (*node.args[1:2], *(keyword.value for keyword in node.keywords if keyword.arg in ("label", "title")))
    return [
        each.value for each in given if isinstance(each, ast.Constant) and isinstance(each.value, str) and each.value
    ]


def _labels(declared: object, with_help: bool = False) -> Iterator[str]:
    """Of a column, a setting, a row or a table, or of a collection of them."""
    if isinstance(declared, Column):
        unit = declared.unit if len(declared.unit) > 1 else ""
        yield from filter(None, (declared.label, unit, *declared.choice_labels, declared.help if with_help else ""))
        yield from [declared.if_empty] if with_help and isinstance(declared, Setting) and declared.if_empty else []
    elif isinstance(declared, TableSpec):
        yield from filter(None, (declared.title, declared.help if with_help else ""))
        yield from _labels(declared.columns, with_help)
    elif isinstance(declared, type) and issubclass(declared, Row):
        yield from _labels(declared.COLUMNS, with_help)
    elif isinstance(declared, dict | tuple):
        for each in declared.values() if isinstance(declared, dict) else declared:
            yield from _labels(each, with_help)


def _printable(node: ast.AST) -> Iterator[ast.AST]:
    """All that is in it, but for errors and progress, which stay in the window's language."""
    waiting = [node]
    while waiting:
        node = waiting.pop()
        if not (isinstance(node, ast.Raise) or (isinstance(node, ast.Call) and _called(node) in _FOR_THE_WINDOW)):
            yield node
            waiting += ast.iter_child_nodes(node)


def report_templates() -> dict[Template, str]:
    """Each template that the translated reports can use, with the module that has it."""
    found: dict[Template, str] = dict.fromkeys(HOURS_IN, "domain.core.settings")  # the units of time
    waiting, seen = list(REPORTS), set()
    while waiting:
        where, name = entry = waiting.pop()
        if entry in seen or where in NEVER_PRINTED or not (module := module_called(where)):
            continue
        seen.add(entry)
        if name in module.imported:
            waiting.append(module.imported[name])
        for node in _printable(module.defined[name]) if name in module.defined else ():
            if isinstance(node, ast.ImportFrom) and node.module:
                waiting += [(node.module, each.name) for each in node.names]
            elif isinstance(node, ast.Name):
                waiting.append((where, node.id))
            elif isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
                waiting.append((".".join(module.imported.get(node.value.id, ())), node.attr))  # as in marks.draw
            elif where.startswith(PRINTED):
                found |= dict.fromkeys(_sentences(node), where)
        if name in module.defined and where.startswith(PRINTED):
            declared = getattr(import_module(where), name, None)
            # Settings are only read, unless a dictionary looks them up to name them, as for the limits.
            if not isinstance(declared[0] if isinstance(declared, tuple) and declared else declared, Setting):
                found |= dict.fromkeys(_labels(declared), where)
    return found


def all_templates(folders: Iterable[str] = ("domain", "gui")) -> dict[Template, str]:
    found: dict[Template, str] = {}
    for path in sorted(path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        where, module = ".".join(path.relative_to(ROOT).with_suffix("").parts), Module(path)
        calls = [node for node in ast.walk(module.tree) if isinstance(node, ast.Call)]
        found |= dict.fromkeys(
            (each for call in calls for each in (*_sentences(call), *_named_in_passing(call))), where
        )
        declared = vars(import_module(where))
        found |= dict.fromkeys(_labels(tuple(declared.get(name) for name in module.defined), with_help=True), where)
    return found


def read_catalogue(path: Path) -> Catalog:
    with path.open("rb") as file:
        return pofile.read_po(file)


def _write(catalogue: Catalog, path: Path) -> None:
    with path.open("wb") as file:
        pofile.write_po(file, catalogue, width=120, sort_output=True)


def update(path: Path, templates: Iterable[Template]) -> int:
    """Returns how many are left to translate."""
    catalogue = read_catalogue(path)
    known = {message.id: message.string for message in catalogue if message.id}
    for key in known:
        catalogue.delete(key[0] if isinstance(key, tuple) else key)
    for template in templates:
        catalogue.add(template, known.get(template)).flags.clear()
    _write(catalogue, path)
    return sum(not (message.string and all(message.string)) for message in catalogue if message.id)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--all", type=Path, metavar="FILE.pot")
    if out := parser.parse_args().all:
        catalogue = Catalog(project="Millwright")
        for template, where in all_templates().items():
            catalogue.add(template, locations=[(where, 0)])
        _write(catalogue, out)
        return 0
    templates = report_templates()
    left = {path.name: update(path, templates) for path in sorted(CATALOGUES.glob("*.po"))}
    for name, count in left.items():
        print(f"{name}: {count} to translate")
    return int(any(left.values()))


if __name__ == "__main__":
    sys.exit(main())
