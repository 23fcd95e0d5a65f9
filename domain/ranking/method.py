"""What a ranking method is. To add one, write a module in `methods` and list it there."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from algorithms.progress import Progress
from domain.core.columns import Column, Kind, Setting
from domain.core.project import Project, Source
from domain.core.table import Table
from domain.ranking.evidence import Evidence
from domain.ranking.tables import FACTORS
from domain.reports.blocks import Listing
from domain.text.translation import tr


@dataclass(frozen=True)
class Scoring:
    """Arrays are in the evidence's order, and a higher score is more critical."""

    scores: np.ndarray
    explain: Callable[[int], Sequence[Listing]]  # the working for one mode
    steps: Mapping[Column, np.ndarray] = field(default_factory=dict)  # intermediate values of every mode
    summary: Mapping[str, Any] = field(default_factory=dict)
    tables: Sequence[Table] = ()
    findings: Sequence[str] = ()
    warnings: Sequence[str] = ()
    expert_weights: np.ndarray | None = None  # where the method does not count the experts as entered
    complete: "Callable[[Project, Progress], Scoring] | None" = None  # adds slow results that the ranks do not need


@dataclass(frozen=True, eq=False)
class Method:
    name: str  # public: `--set method=NAME`
    title: str
    purpose: str  # what the user picks it by
    summary: str  # a sentence on what it does
    advice: str  # and one on when to use it
    conversion: str  # how it reads plain scores
    score_label: str
    score: Callable[[Evidence], Scoring]
    settings: tuple[Setting, ...] = ()
    reads: tuple[Source, ...] = ()  # beyond its settings, the ratings and the weights
    weighted: bool = True  # whether it uses the weights of S, O and D
    prefers: str = "panel"  # or "worksheet"
    can_dip: bool = False  # whether a mode with higher ratings can score a little lower
    lacks: Callable[[Evidence], str | None] = lambda evidence: None  # data without which it stays out of the consensus

    @property
    def fits(self) -> str:
        return f"{tr(self.summary)} {tr(self.advice)}"


def conversion_words(evidence: Evidence, method: Method) -> str:
    tops = set(evidence.tops.ravel().tolist()) - {10}
    stretches = (
        tr("Scores of 1 to {top} are first multiplied by {factor:.3g}.", top=top, factor=10 / top)
        for top in sorted(tops)
    )
    return " ".join((*stretches, tr(method.conversion)))


def step(name: str, label: str, kind: Kind = Kind.NUMBER) -> Column:
    return Column(name, label, kind)


def factor_steps(name: str, label: str, values: np.ndarray) -> dict[Column, np.ndarray]:
    """A column for each of S, O and D; `label` has {} for the letter."""
    columns = (step(f"{name}_{factor}", label.format(letter)) for factor, letter in FACTORS.items())
    return dict(zip(columns, values.T, strict=True))
