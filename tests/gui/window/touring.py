"""Going through every tab of every panel."""

from contextlib import suppress

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QTabBar, QWidget

from algorithms.progress import Progress
from domain.catalog import ANALYSES, SETTINGS
from domain.core.analysis import store_result
from domain.core.edits import set_setting
from domain.core.errors import InputError
from domain.examples import load_example

# A quarter holds a shutdown and every kind of job, and is planned in a fraction of a year's time.
_BRIEF = {"schedule.periods": 13, "schedule.simulations": 200, "intervals.iterations": 30}


def brief_demo():
    project = load_example("demo")
    for key, value in _BRIEF.items():
        project = set_setting(project, SETTINGS[key], value)
    return project


def with_results(project):
    for analysis in ANALYSES.values():
        with suppress(InputError):
            project = store_result(project, analysis, analysis.run(project, Progress()))
    return project


def shown_in(screen):
    """Quicker than `findChildren`, which goes through every hidden panel too."""
    for child in screen.children():
        if isinstance(child, QWidget) and child.isVisible() and not child.isWindow():
            yield child
            yield from shown_in(child)


def each_tab(screen, settle, seen=None):
    """Yields with each tab in front once, those inside other tabs too."""
    seen = set() if seen is None else seen
    settle()
    QApplication.processEvents()
    for _ in range(12):  # a result's new size climbs one layout a round
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
    QApplication.processEvents()
    # Some pages are turned by buttons, and hide their own bar.
    bars = [bar for bar in screen.findChildren(QTabBar) if bar.parent().isVisible() and bar not in seen]
    seen.update(bars)
    yield
    for bar in bars:
        first = bar.currentIndex()
        for index in range(bar.count()):
            if index != first and bar.isTabVisible(index):
                bar.setCurrentIndex(index)
                yield from each_tab(screen, settle, seen)
        bar.setCurrentIndex(first)
