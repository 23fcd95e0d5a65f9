"""The AIAG-VDA action priority of 1-10 scores."""

from bisect import bisect_left
from functools import lru_cache

# The top score of each band. Rows are severity bands, words occurrence bands and letters detection bands, all rising.
_SEVERITY, _OCCURRENCE, _DETECTION = (1, 3, 6, 8, 10), (1, 3, 5, 7, 10), (1, 4, 6, 10)
_PRIORITIES = (
    ("LLLL", "LLLL", "LLLL", "LLLL", "LLLL"),
    ("LLLL", "LLLL", "LLLL", "LLLL", "LLMM"),
    ("LLLL", "LLLL", "LLLM", "LMMM", "MMHH"),
    ("LLLL", "LLMM", "MMMH", "MHHH", "HHHH"),
    ("LLLL", "LLMH", "MHHH", "HHHH", "HHHH"),
)


@lru_cache(maxsize=1000)
def action_priority(severity: float, occurrence: float, detection: float) -> str:
    """H, M or L."""
    by_occurrence = _PRIORITIES[bisect_left(_SEVERITY, severity)]
    return by_occurrence[bisect_left(_OCCURRENCE, occurrence)][bisect_left(_DETECTION, detection)]
