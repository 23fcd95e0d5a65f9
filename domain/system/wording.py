"""Phrases that the system model's messages share."""

from domain.core.values import format_number, format_percent
from domain.plant.settings import HOURS_IN, Formats


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def stretch(hours: float, formats: Formats) -> str:
    """A long time, in the project's unit."""
    return f"{format_number(hours / HOURS_IN[formats.time_unit], 3)} {formats.time_unit}"


def chance(probability: float) -> str:
    return format_percent(probability) if probability >= 1e-4 or probability == 0 else format_number(probability, 3)
