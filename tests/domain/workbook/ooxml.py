"""The rules of ECMA-376 on a workbook's parts and relationships, checked with the standard library alone."""

import io
import posixpath
import re
import zipfile
from urllib.parse import unquote
from xml.etree import ElementTree

# CT_Worksheet is a sequence.
SHEET_ORDER = [
    "sheetPr",
    "dimension",
    "sheetViews",
    "sheetFormatPr",
    "cols",
    "sheetData",
    "sheetCalcPr",
    "sheetProtection",
    "protectedRanges",
    "scenarios",
    "autoFilter",
    "sortState",
    "dataConsolidate",
    "customSheetViews",
    "mergeCells",
    "phoneticPr",
    "conditionalFormatting",
    "dataValidations",
    "hyperlinks",
    "printOptions",
    "pageMargins",
    "pageSetup",
    "headerFooter",
    "rowBreaks",
    "colBreaks",
    "customProperties",
    "cellWatches",
    "ignoredErrors",
    "smartTags",
    "drawing",
    "legacyDrawing",
    "legacyDrawingHF",
    "drawingHF",
    "picture",
    "oleObjects",
    "controls",
    "webPublishItems",
    "tableParts",
    "extLst",
]


def _local(tag):
    return tag.rpartition("}")[2]


def _links(parts, part):
    folder, name = posixpath.split(part)
    listing = parts.get(posixpath.join(folder, "_rels", f"{name}.rels"))
    return [] if listing is None else list(ElementTree.fromstring(listing))


def _target(part, link):
    return posixpath.normpath(posixpath.join("/", posixpath.dirname(part), unquote(link.get("Target"))))[1:]


def faults(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [name for name in archive.namelist() if not name.endswith("/")]
        parts = {name: archive.read(name) for name in names}
    found = ["a part is there twice"] if len({name.casefold() for name in names}) < len(names) else []
    types = ElementTree.fromstring(parts.pop("[Content_Types].xml"))
    defaults = {entry.get("Extension") for entry in types}
    overrides = {entry.get("PartName")[1:] for entry in types if entry.get("PartName")}
    found += [f"{name} has a content type and no part" for name in overrides - parts.keys()]
    found += [f"{n} has no content type" for n in parts if n not in overrides and n.rpartition(".")[2] not in defaults]
    for part in ["", *parts]:
        links = _links(parts, part)
        ids = [link.get("Id") for link in links]
        if len(set(ids)) < len(ids):
            found.append(f"{part} has two relationships with one id")
        inner = (_target(part, link) for link in links if link.get("TargetMode") != "External")
        found += [f"{part} points at the missing {target}" for target in inner if target not in parts]
        used = re.findall(rb'\sr:id="([^"]+)"', parts.get(part, b""))
        found += [f"{part} uses the unknown relationship {id}" for id in used if id.decode() not in ids]
    return found + _sheet_faults(parts, overrides)


def _sheet_faults(parts, overrides):
    main = next(_target("", link) for link in _links(parts, "") if link.get("Type").endswith("/officeDocument"))
    book, found = ElementTree.fromstring(parts[main]), []
    namespace = book.tag.removesuffix("workbook")
    links, tabs = {link.get("Id"): link for link in _links(parts, main)}, list(book.iter(f"{namespace}sheet"))
    if len({tab.get("sheetId") for tab in tabs}) < len(tabs):
        found.append("two sheets have one id")
    active = next((int(view.get("activeTab", 0)) for view in book.iter(f"{namespace}workbookView")), 0)
    for position, tab in enumerate(tabs):
        title, (attribute, id) = tab.get("name"), next(item for item in tab.items() if item[0].endswith("}id"))
        if len({"purl.oclc" in text for text in (namespace, attribute, links[id].get("Type"))}) > 1:
            found.append(f"the link to {title} mixes Strict and Transitional")
        part = _target(main, links[id])
        part = next(name for name in parts if name.casefold() == part.casefold())
        sheet = ElementTree.fromstring(parts[part])
        if not sheet.tag.startswith(namespace) or part not in overrides:
            found.append(f"{title} is not declared as a sheet of this workbook")
        order = [SHEET_ORDER.index(_local(child.tag)) for child in sheet if _local(child.tag) in SHEET_ORDER]
        if order != sorted(order):
            found.append(f"the elements of {title} are out of order")
        if position != active and re.search(rb'tabSelected="(1|true)"', parts[part]):
            found.append(f"{title} is grouped with the sheet on show")
        if b"<controls" in parts[part] and b"<legacyDrawing" not in parts[part]:
            found.append(f"the controls of {title} have no drawing")
    return found
