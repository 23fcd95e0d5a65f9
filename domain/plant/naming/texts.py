"""The logbook's texts as read, before anything is known of the assets."""

from collections.abc import Sequence
from dataclasses import dataclass

from algorithms.naming.parsing import Parse
from domain.core.memo import remembered
from domain.core.project import Project
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.reader import Reader
from domain.plant.naming.rules import ruled_components
from domain.plant.parts import PART_LIST, Part


@dataclass(frozen=True)
class LogTexts:
    reader: Reader
    parses: Sequence[Parse]  # by row


_last_reader: list[Reader] = []  # an edit leaves nearly all texts as they were


@remembered
def log_texts(project: Project) -> LogTexts:
    texts = [text or "" for text in project[LOGBOOK][Event.text]]
    names = filter(None, {*ruled_components(project).values, *project[PART_LIST][Part.component]})
    reader = Reader(texts, names, next(iter(_last_reader), None))
    _last_reader[:] = [reader]
    return LogTexts(reader, [reader.parse(text) for text in texts])
