"""One rating in each of the forms that the methods work on, and the conversions between them."""

from dataclasses import dataclass

import numpy as np

from algorithms.ranking.intuitionistic import TEN_TERMS, knowledge_score

_SCORES = np.arange(1.0, 11.0)


@dataclass(frozen=True)
class Meanings:
    """Arrays with a row for each distinct rating."""

    score: np.ndarray  # up to 10
    triangle: np.ndarray  # low, peak, high
    ratio: np.ndarray  # from 1 / span to span
    interval: np.ndarray  # for, lowest and highest; against, lowest and highest

    @classmethod
    def of_scores(cls, scores: np.ndarray, span: float = 5) -> "Meanings":
        intervals = np.stack([np.interp(scores, _SCORES, end) for end in TEN_TERMS.T], axis=-1)
        return cls(scores, np.repeat(scores[:, None], 3, axis=1), span ** ((scores - 5.5) / 4.5), intervals)

    def joined(self, other: "Meanings") -> "Meanings":
        return Meanings(*map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True)))


def score_of_ratio(ratio: float, span: float = 5) -> float:
    return float(5.5 + 4.5 * np.log(ratio) / np.log(span))


def score_of_interval(interval: np.ndarray) -> float:
    return float(np.interp(knowledge_score(interval), knowledge_score(TEN_TERMS), _SCORES))
