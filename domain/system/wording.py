"""Phrases that the system model's messages share."""

from domain.core.settings import HOURS_IN, Formats
from domain.core.values import format_number, format_percent
from domain.text.translation import tr


def stretch(hours: float, formats: Formats) -> str:
    """A long time, in the project's unit."""
    return f"{format_number(hours / HOURS_IN[formats.time_unit], 3)} {formats.time_unit}"


def chance(probability: float) -> str:
    if probability >= 1e-4 or probability == 0:
        return format_percent(probability)
    return (
        tr("1 in {count:,.0f}", count=float(f"{1 / probability:.3g}")) if probability > 1e-9 else f"{probability:.3g}"
    )
