"""Remembering a costly function of the project until something that it read is edited."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from domain.core.project import Project
from domain.core.reads import Read, note_reads, watching
from domain.text.languages import Language
from domain.text.translation import language_in_use

T = TypeVar("T")


def remembered(function: Callable[[Project], T]) -> Callable[[Project], T]:
    """Callers share the answer, so they must not change it.

    The answer must not keep the project or one of its tables to read later: only what is read in the call counts.
    """
    last: dict[Language, tuple[Project, set[Read], T]] = {}  # an answer may hold words

    @wraps(function)
    def recall(project: Project) -> T:
        known = last.get(language_in_use())  # read once: another thread may replace it
        if known is None or project.differs_in(known[0], known[1]):
            with watching() as reads:
                answer = function(project)
        else:
            _, reads, answer = known
            note_reads(reads)
        last[language_in_use()] = (project, reads, answer)
        return answer

    return recall
