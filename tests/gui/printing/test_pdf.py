import math
import os
import re
import subprocess
import sys
from dataclasses import dataclass

import pytest
from pypdf import PdfReader
from PySide6.QtGui import QFontDatabase

from algorithms.progress import Cancelled, Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import APPROVED_BY, PAPER, PLANT, REVISION
from domain.reports.blocks import Bullets, Facts, Figure, Heading, Listing, Paragraph, Report
from domain.reports.charts import Axis, Chart, Series, Style
from gui.printing.figures import CUTTERS
from gui.printing.pages import MARGIN, paginate
from gui.printing.pdf import write_pdf
from gui.printing.pieces import Piece

CHART = Chart("Costs", Axis("Age (h)"), Axis("Cost"), [Series(Style.LINE, [1, 2], [3, 4], "Plan")])


@pytest.fixture
def printed(qapp, tmp_path):
    def read(*blocks, project=None, landscape=False):
        write_pdf(Report("Trial", blocks, landscape), project or Project(), tmp_path / "out.pdf")
        return PdfReader(tmp_path / "out.pdf").pages

    return read


def texts(pages):
    return [" ".join(page.extract_text().split()) for page in pages]


def lettering(page):
    """Each piece of text as (x, y, size) on the paper."""
    found = []

    def note(text, matrix, text_matrix, _font, size):
        a, b, c, d, e, f = matrix
        x, y = text_matrix[4:]
        found.extend([(a * x + c * y + e, b * x + d * y + f, size * math.hypot(a, b))] * bool(text.strip()))

    page.extract_text(visitor_text=note)
    return found


def test_title_block_page_numbers_and_paper(printed):
    project = Project().with_setting(PLANT, "Mill <b>").with_setting(REVISION, "C").with_setting(APPROVED_BY, "Manager")
    pages = printed(Paragraph("word\n" * 200), project=project)
    assert all(word in texts(pages)[0] for word in ("Trial", "Approved by", "Manager", "Signature"))
    for number, text in enumerate(texts(pages), 1):
        assert f"Page {number} of {len(pages)}" in text and "Mill <b>" in text and "Revision C" in text
    assert sum(text.count("word") for text in texts(pages)) == 200
    assert pages[0].mediabox[2:] == [595, 842]
    assert printed(project=project.with_setting(PAPER, "Letter"), landscape=True)[0].mediabox[2:] == [792, 612]


def test_rows_stay_whole_under_a_repeated_header(printed):
    rows = [(f"R{n}", f"begin{n} {'text ' * (n * 7 % 90)} end{n}") for n in range(150)]
    pages = texts(printed(Listing(["Tag", "Description"], rows, tick_boxes=True, caption="Jobs")))
    assert len(pages) > 3 and all("Description" in text and "Jobs" in text for text in pages)
    begun, ended = ([re.findall(rf"{word}(\d+)", text) for text in pages] for word in ("begin", "end"))
    assert begun == ended
    assert [int(n) for page in begun for n in page] == list(range(150))


def test_a_row_taller_than_a_page_loses_no_text(printed):
    words = [f"w{n}" for n in range(5000)]
    pages = texts(printed(Listing(["Tag", "Text"], [("A", "short"), ("B", " ".join(words)), ("C", "last")])))
    assert re.findall(r"w\d+", " ".join(pages)) == words
    assert "last" in pages[-1]


def test_a_very_wide_table_is_split_by_columns_and_not_shrunk(printed):
    row = [f"{n + 1},234,567.89" for n in range(40)]
    pages = printed(Listing([f"Head{n}" for n in range(40)], [row], [True] * 40), CHART, Facts([("Cost", "9" * 300)]))
    assert all(cell in " ".join(texts(pages)) for cell in row)
    for x, y, size in (each for page in pages for each in lettering(page)):
        assert size > 6.99 and MARGIN - 1 <= x <= 595 - MARGIN and 25 < y < 842 - MARGIN


def test_text_is_real_text_and_charts_are_vectors(printed):
    words = ["Inspeção", "Störung", "Насос", "Αντλία", "<b>bold</b>", "=A1", "first", "office"]
    (page,) = printed(Bullets(words), CHART)
    assert all(word in texts([page])[0] for word in [*words, "Age (h)", "Plan"])
    assert "Page 1 of 1" in page.extract_text()
    assert not page.images


def test_a_character_that_no_font_has_is_reported(qapp, tmp_path):
    if any("Hierogl" in name or "Historic" in name for name in QFontDatabase.families()):
        pytest.skip("this computer has a font for hieroglyphs")
    assert write_pdf(Report("Trial", [Paragraph("\U00013000")]), Project(), tmp_path / "a.pdf")[0].count("\U00013000")
    assert write_pdf(Report("Trial", [Paragraph("é")]), Project(), tmp_path / "a.pdf") == []


def test_a_heading_is_never_left_at_the_foot_of_a_page(qapp):
    for lines in range(40, 66):
        for block in (Paragraph("text"), Listing(["A"], [["b"]] * 5), CHART):
            pages = paginate(Report("Trial", [Paragraph("x\n" * lines), Heading("Next", 2), block]), Project())
            (page,) = [page for page in pages.pages if page.headings]
            assert page.pieces[-1][0] > page.headings[0][2]
            assert all(top + piece.height <= 842 - 2 * MARGIN for each in pages.pages for top, piece in each.pieces)


def test_a_heading_and_its_sentence_stay_with_their_first_subsection(qapp):
    for lines in range(40, 66):
        blocks = [Paragraph("x\n" * lines), Heading("Closer", 2), Paragraph("These:"), Heading("Pump", 3), CHART]
        pages = paginate(Report("Trial", blocks), Project())
        assert [len(page.headings) for page in pages.pages if page.headings] == [2]


def test_the_contents_give_the_page_of_each_main_heading(qapp, tmp_path):
    blocks = [block for name in "ABCD" for block in (Heading(f"Part {name}"), Heading("Sub", 2), Paragraph("x\n" * 90))]
    write_pdf(Report("Trial", blocks, contents=True), Project(), tmp_path / "out.pdf")
    pages = texts(PdfReader(tmp_path / "out.pdf").pages)
    listed = dict(re.findall(r"(Part \w) ?(\d+)", pages[0]))
    assert len(listed) == 4 and listed["Part D"] != "1"
    assert all(f"{heading} Sub" in pages[int(number) - 1] for heading, number in listed.items())


def test_a_subject_cuts_its_own_figure(printed, monkeypatch):
    @dataclass
    class Strips(Figure):
        count: int

    def cut(figure, room):
        for number in range(figure.count):
            yield Piece(room.height if number else room.first, lambda c, n=number: c.text(0, 0, f"strip{n}", size=2))

    monkeypatch.setitem(CUTTERS, Strips, cut)
    pages = printed(Heading("Gantt"), Strips(3))
    assert [re.findall(r"strip\d", text) for text in texts(pages)] == [["strip0"], ["strip1"], ["strip2"]]
    assert min(size for _, _, size in lettering(pages[1])) == pytest.approx(7)


def test_a_thousand_pages_lose_none(printed):
    pages = printed(*(block for n in range(1000) for block in (Heading(f"Part {n}", new_page=True), Paragraph("x"))))
    assert len(pages) == 1000
    for n in (0, 1, 499, 999):
        assert f"Part {n} " in (text := texts([pages[n]])[0]) and f"Page {n + 1} of 1000" in text


def test_the_old_file_outlives_a_cancelled_or_failed_write(qapp, tmp_path):
    path, report = tmp_path / "plan.pdf", Report("Trial", [Paragraph("x\n" * 400)])
    path.write_bytes(b"old")
    progress = Progress(lambda update: update.fraction > 0.5 and progress.cancel())
    with pytest.raises(Cancelled):
        write_pdf(report, Project(), path, progress)
    with pytest.raises(InputError, match="does not exist"):
        write_pdf(report, Project(), tmp_path / "gone" / "plan.pdf")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"old")


def test_it_prints_with_no_display_and_no_system_fonts(tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig></fontconfig>")
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    environment |= {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf"), "PYTHONPATH": os.pathsep.join(sys.path)}
    script = "from gui.printing.pdf import *; write_pdf(Report('Inspe\\xe7\\xe3o', []), Project(), 'out.pdf')"
    subprocess.run([sys.executable, "-c", script], env=environment, cwd=tmp_path, check=True, timeout=120)
    assert "Inspeção" in PdfReader(tmp_path / "out.pdf").pages[0].extract_text()
