"""Remembering a costly function of the project until something that it read is edited."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import TypeVar

import numpy as np

from domain.core.project import Project
from domain.core.reads import Read, note_reads, watching
from domain.text.languages import Language
from domain.text.translation import language_in_use

T = TypeVar("T")
_SHAPES_KEPT = 2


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


def remembered_by_row(function: Callable[..., np.ndarray]) -> Callable[..., np.ndarray]:
    """For a function whose every row comes from that row of its arrays alone: only changed rows are worked out again.

    Arrays are given by position and other arguments by name. Callers must change neither the arrays nor the answer.
    """
    last: dict[object, tuple[tuple[np.ndarray, ...], np.ndarray]] = {}

    @wraps(function)
    def recall(*arrays: np.ndarray, **options: Hashable) -> np.ndarray:
        key = (*(array.shape for array in arrays), *options.items())
        if known := last.pop(key, None):
            answer, changed = known[1].copy(), np.zeros(len(arrays[0]), dtype=bool)
            for was, now in zip(known[0], arrays, strict=True):
                changed |= (was != now).reshape(len(now), -1).any(axis=1)
            if changed.any():
                answer[changed] = function(*(array[changed] for array in arrays), **options)
        else:
            answer = function(*arrays, **options)
        last[key] = arrays, answer
        for old in list(last)[:-_SHAPES_KEPT]:
            last.pop(old, None)
        return answer

    return recall
