"""How a plant's assets combine: the system's reliability from theirs."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from algorithms.system.cut_sets import count_sets, list_sets
from algorithms.system.diagrams.arrays import Circuit
from algorithms.system.probability import birnbaum, top_chances

MAX_CUT_SETS = 20_000


@dataclass(frozen=True)
class CutSet:
    assets: tuple[int, ...]  # positions in Structure.assets; empty if no asset takes part
    factor: float  # the chance that its events other than assets have all happened; 1 if it has none


@dataclass(frozen=True, eq=False)
class Structure:
    """Every `failed` holds failure probabilities: a row for each of `assets`, and any further axes.

    No asset's failure ever helps the system. Assets fail independently.
    """

    assets: tuple[str, ...]
    fixed: np.ndarray  # the probabilities of the events after the assets, which no plan can change
    circuit: Circuit
    family: Circuit

    def reliability(self, failed: np.ndarray) -> np.ndarray:
        """Exact, in the shape of one row of `failed`."""
        return top_chances(self.circuit, self._all_events(failed))[1]

    def unreliability(self, failed: np.ndarray) -> np.ndarray:
        return top_chances(self.circuit, self._all_events(failed))[0]

    def birnbaum(self, failed: np.ndarray) -> np.ndarray:
        """The reliability lost for each unit of each asset's failure probability. It is linear in any one of them."""
        return birnbaum(self.circuit, self._all_events(failed))[: len(self.assets)]

    @cached_property
    def cut_set_count(self) -> int:
        return count_sets(self.family)

    @cached_property
    def cut_sets(self) -> tuple[CutSet, ...]:
        """The minimal cut sets that can happen, smallest first; of the first MAX_CUT_SETS, if there are more."""
        size = len(self.assets)
        sets = list_sets(self.family, self._all_events(np.full(size, 0.5)), MAX_CUT_SETS, by_order=True)
        cuts = (
            CutSet(
                tuple(event for event in events if event < size),
                float(np.prod([self.fixed[event - size] for event in events if event >= size])),
            )
            for events in sets
        )
        return tuple(cut for cut in cuts if cut.factor > 0)

    @cached_property
    def series(self) -> tuple[int, ...]:
        """The assets whose failure alone stops the system. Their reliabilities are plain factors of the system's."""
        return tuple(sorted(cut.assets[0] for cut in self.cut_sets if len(cut.assets) == 1 and cut.factor == 1))

    def for_assets(self, names: tuple[str, ...]) -> "Structure":
        """The same system with rows for `names`, in that order. An asset that is not among them never fails."""
        position = {name: row for row, name in enumerate(names)}
        if unknown := position.keys() - set(self.assets):
            raise ValueError(f"the structure has no assets {sorted(unknown)}")
        dropped = [name for name in self.assets if name not in position]
        position.update({name: len(names) + row for row, name in enumerate(dropped)})
        rows = [position[name] for name in self.assets]
        fixed = np.concatenate([np.zeros(len(dropped)), self.fixed])
        return Structure(tuple(names), fixed, self.circuit.renumbered(rows), self.family.renumbered(rows))

    def _all_events(self, failed: np.ndarray) -> np.ndarray:
        failed = np.asarray(failed, dtype=float)
        if len(failed) != len(self.assets):
            raise ValueError(f"{len(failed)} rows of probabilities for {len(self.assets)} assets")
        fixed = self.fixed.reshape(-1, *[1] * (failed.ndim - 1))
        return np.concatenate([failed, np.broadcast_to(fixed, (len(fixed), *failed.shape[1:]))])
