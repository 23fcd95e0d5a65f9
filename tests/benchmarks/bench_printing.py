"""A 1,000-page table, beside Qt's own QTextDocument. Run as `python -m tests.benchmarks.bench_printing`."""

import html
import tempfile
import time
from pathlib import Path

from pypdf import PdfReader
from PySide6.QtGui import QPdfWriter, QTextDocument

from domain.core.project import Project
from domain.reports.blocks import Listing, Report
from gui.charts.lettering import family
from gui.printing.page_view import PageView
from gui.printing.pages import paginate
from gui.printing.pdf import start_qt, write_pdf

ROWS, PEER_ROWS = 44_000, 4_000
TARGET_S, FRAME_MS = 20, 50
HEADERS = ["Asset", "Due", "Job", "Hours", "Cost"]


def rows(count):
    return [
        (f"P-{n}", "2027-03-31", f"Replace the drive-end bearing, order {n}", "4.5", f"{n:,}") for n in range(count)
    ]


def peer_seconds(path):
    cells = "".join(f"<tr>{''.join(f'<td>{html.escape(cell)}</td>' for cell in row)}</tr>" for row in rows(PEER_ROWS))
    start, document = time.perf_counter(), QTextDocument()
    document.setHtml(f"<table style='font: 8pt \"{family()}\"' width='100%'>{cells}</table>")
    document.print_(QPdfWriter(str(path)))
    return (time.perf_counter() - start) * ROWS / PEER_ROWS


def slowest_frame_ms(pages):
    view, frames = PageView(), []
    view.resize(1000, 650)
    view.show_pages(pages)
    view.grab()
    for page in range(0, len(pages), 50):
        start = time.perf_counter()
        view.go_to(page + 0.8)
        view.grab()
        frames.append(1000 * (time.perf_counter() - start))
    return max(frames)


def main():
    start_qt()
    report = Report("Work list", [Listing(HEADERS, rows(ROWS), [False] * 3 + [True] * 2, tick_boxes=True)])
    with tempfile.TemporaryDirectory() as folder:
        path, start = Path(folder) / "long.pdf", time.perf_counter()
        write_pdf(report, Project(), path)
        seconds, pages = time.perf_counter() - start, paginate(report, Project())
        written, peer = PdfReader(path).pages, peer_seconds(Path(folder) / "peer.pdf")
        whole = len(written) == len(pages) and f"P-{ROWS - 1}" in written[-1].extract_text()
    frame = slowest_frame_ms(pages)
    print(f"| Case | Millwright | QTextDocument, scaled from {PEER_ROWS:,} rows | Target | |\n|---|---|---|---|---|")
    verdict = "met" if whole and seconds <= TARGET_S else "missed"
    print(f"| {len(pages):,} pages to PDF | {seconds:.1f} s | {peer:.1f} s | {TARGET_S} s, no page lost | {verdict} |")
    print(f"| A jump in its preview | {frame:.0f} ms | | {FRAME_MS} ms | {'met' if frame <= FRAME_MS else 'missed'} |")


if __name__ == "__main__":
    main()
