"""Remembering a costly function of the project until its inputs are edited."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from domain.core.project import Project, Source

T = TypeVar("T")


def remembered(*sources: Source) -> Callable[[Callable[[Project], T]], Callable[[Project], T]]:
    """Callers share the answer, so they must not change it."""

    def decorate(function: Callable[[Project], T]) -> Callable[[Project], T]:
        last: tuple[Project, T] | None = None

        @wraps(function)
        def recall(project: Project) -> T:
            nonlocal last
            known = last  # read once: another thread may replace it
            if known is None or known[0] is not project:
                answer = known[1] if known and not project.differs(known[0], sources) else function(project)
                known = last = (project, answer)
            return known[1]

        return recall

    return decorate
