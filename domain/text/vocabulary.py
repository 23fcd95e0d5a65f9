"""The words that plants use in their files, by language, from resources/vocabulary."""

import tomllib
from collections.abc import Mapping
from functools import cache
from typing import Any

from resources import ROOT


@cache
def vocabulary_files() -> Mapping[str, Mapping[str, Any]]:
    """By language. The maintenance systems' own terms are under `systems`."""
    paths = sorted((ROOT / "vocabulary").glob("*.toml"))
    return {path.stem: tomllib.loads(path.read_text(encoding="utf-8")) for path in paths}
