"""What a builder makes of the source table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from domain.core.columns import Column, Setting
from domain.importing.reading.sheet import RawCell
from domain.text.translation import phrase, tr

KIND_WORDS = {
    "failure": phrase("failure"),
    "repair": phrase("preventive job"),
    "replace": phrase("planned replacement"),
    "inspect": phrase("inspection"),
    "other": phrase("no maintenance"),
}
Filled = dict[Column, list[Any]]  # each cell is a value, None or Flagged


def kind_words(kind: str) -> str:
    return tr(KIND_WORDS[kind])


@dataclass(frozen=True)
class TypeCode:
    code: str
    rows: int
    kind: str
    sure: bool = True
    examples: Sequence[str] = ()  # descriptions of its jobs


@dataclass(frozen=True)
class Built:
    cells: Filled
    origins: Sequence[int] | None = None  # each row's source row, where they are not one for one
    codes: Sequence[TypeCode] = ()
    of_assets: Filled = field(default_factory=dict)  # what each source row tells of its asset
    settings: Mapping[Setting, object] = field(default_factory=dict)
    own: Mapping[str, Sequence[RawCell]] = field(default_factory=dict)  # own columns that the source lacks
