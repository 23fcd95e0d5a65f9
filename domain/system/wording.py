"""Phrases that the system model's messages share."""

from domain.core.values import format_number, format_percent


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def chance(probability: float) -> str:
    return format_percent(probability) if probability >= 1e-4 or probability == 0 else format_number(probability, 3)
