"""Columns that the policies' tables share."""

from domain.core.columns import Column

MODE_WORDS = Column("mode", "Item and mode", width=20)
