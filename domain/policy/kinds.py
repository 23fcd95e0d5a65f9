"""Columns that the policies' tables share."""

from domain.core.columns import Column
from domain.programme.intervals import span_words as interval_words

__all__ = ["MODE_WORDS", "interval_words"]

MODE_WORDS = Column("mode", "Item and mode", width=20)
