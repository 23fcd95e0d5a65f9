"""What reading a table's columns gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from domain.core.columns import Setting
from domain.importing.building.logbook.job_kinds import TypeCode


@dataclass(frozen=True)
class Built:
    cells: dict[str, list[Any]]  # by column, with a cell for every source row
    codes: Sequence[TypeCode] = ()
    descriptions: Sequence[Any] = ()  # of each row's asset
    settings: Mapping[Setting, Any] = field(default_factory=dict)
    own: Mapping[str, list[Any]] = field(default_factory=dict)  # own columns that the source has no column for
