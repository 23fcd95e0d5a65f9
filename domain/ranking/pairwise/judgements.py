"""A pairwise judgement as people write it: 3, 1/3, 2 to 4, (2, 3, 4) or 0.6 0.7."""

import math
import re
from functools import lru_cache

from algorithms.pairwise.fuzzy import about
from domain.core.values import format_number
from domain.text.translation import phrase, tr

KINDS = ("crisp", "fuzzy", "hesitant")
HINTS = {
    "crisp": phrase(
        "1 is equal, 3 moderately, 5 strongly, 7 very strongly and 9 extremely more. Write 1/3 and so on if less."
    ),
    "fuzzy": phrase("Write 3 for about three times, 2 to 4 for a range, 1/3 for less, or low, peak and high as 2 3 4."),
    "hesitant": phrase(
        "Give each value that you hesitate between, such as 0.6 0.7. 0.5 is equal; nearer 1 is more important."
    ),
}
RATIO_WORDS = {
    "9": phrase("Extremely more"),
    "7": phrase("Very strongly more"),
    "5": phrase("Strongly more"),
    "3": phrase("Moderately more"),
    "1": phrase("Equally"),
    "1/3": phrase("Moderately less"),
    "1/5": phrase("Strongly less"),
    "1/7": phrase("Very strongly less"),
    "1/9": phrase("Extremely less"),
}
_FRACTION = re.compile(r"(\d+\.?\d*|\.\d+)(?:/(\d+\.?\d*))?")
Judgement = tuple[float, ...]


@lru_cache(maxsize=4096)  # a panel's thousands of judgements have few spellings, and are read again at each edit
def read_judgement(kind: str, text: str) -> Judgement:
    """One ratio, a triangle or a rising set of preferences; else a ValueError."""
    numbers = _numbers(text)
    if kind == "hesitant":
        if not numbers or not all(0 < number < 1 for number in numbers):
            raise ValueError(tr("“{text}” is not a set of values between 0 and 1, such as 0.6 0.7", text=text))
        return tuple(sorted(set(numbers)))
    if kind == "crisp" and not (len(numbers) == 1 and 0.11 <= numbers[0] <= 9):
        raise ValueError(tr("“{text}” is not a number from 1/9 to 9", text=text))
    if kind == "crisp":
        return (numbers[0],)
    if not 0 < len(numbers) <= 3 or numbers != sorted(numbers) or numbers[0] < 0.1 or numbers[-1] > 10:
        raise ValueError(tr("“{text}” is not one, two or three rising numbers from 1/10 to 10", text=text))
    if len(numbers) == 2:
        low, high = numbers
        peak = (low + high) / 2 if low >= 1 else 2 / (1 / low + 1 / high) if high <= 1 else math.sqrt(low * high)
        return low, peak, high
    return about(numbers[0]) if len(numbers) == 1 else tuple(numbers)


def _numbers(text: str) -> list[float]:
    """Empty if anything in the text is not a number."""
    spaced = re.sub(r"[;(){}\[\]]|,\s|\bto\b|(?<=\d)\s*[-–]\s*(?=\d)", " ", re.sub(r"\s*/\s*", "/", text.casefold()))
    numbers = []
    for word in spaced.split():
        # One comma in a word without a point is a decimal comma; any others part the numbers.
        is_decimal = word.count(",") == 1 and "." not in word
        for part in [word.replace(",", ".")] if is_decimal else word.split(","):
            match = _FRACTION.fullmatch(part)
            if not match or not float(match[2] or 1):
                return []
            numbers.append(float(match[1]) / float(match[2] or 1))
    return numbers


def reversed_judgement(kind: str, judgement: Judgement) -> Judgement:
    """Of the second item over the first."""
    return tuple(1 - value if kind == "hesitant" else 1 / value for value in reversed(judgement))


def judgement_text(kind: str, judgement: Judgement) -> str:
    if kind == "hesitant":
        return " ".join(format_number(value, 3) for value in judgement)
    texts = [f"1/{1 / v:.0f}" if v < 0.9 and abs(1 / v - round(1 / v)) < 1e-6 else format_number(v) for v in judgement]
    return texts[0] if len(texts) == 1 else f"({', '.join(texts)})"
