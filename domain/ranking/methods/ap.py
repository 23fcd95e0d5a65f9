"""AIAG-VDA action priority."""

import numpy as np

from algorithms.action_priority import action_priority
from domain.core.columns import Kind
from domain.core.errors import InputError
from domain.core.project import setting_place
from domain.fmea.worksheet import SCALE_TOP
from domain.ranking.evidence import Evidence
from domain.ranking.method import Method, Scoring, step
from domain.ranking.wording import by_factor, in_steps
from domain.reports.blocks import Listing

_LEVELS = {"L": 1, "M": 2, "H": 3}


def lacks(evidence: Evidence) -> str | None:
    top = evidence.project.setting(SCALE_TOP)
    return None if top == 10 else f"the AIAG-VDA table is defined for scores of 1 to 10, and this FMEA's go to {top}"


def score(evidence: Evidence) -> Scoring:
    if cause := lacks(evidence):
        raise InputError(cause, setting_place(SCALE_TOP))
    scores = evidence.whole_scores
    letters = [action_priority(*triple) for triple in scores.tolist()]
    levels, order = np.array([_LEVELS[letter] for letter in letters]), (scores - 1) @ (100, 10, 1) / 1000

    def explain(mode: int) -> list[Listing]:
        lines = (
            (f"Action priority {letters[mode]}, where L is 1, M 2 and H 3", levels[mode]),
            ("Within it, by S, then O, then D", order[mode]),
            ("Score", levels[mode] + order[mode]),
        )
        return [by_factor("Whole scores", ("Score", scores[mode])), in_steps("Result", *lines)]

    counts = {letter: letters.count(letter) for letter in _LEVELS}
    grave = (scores[:, 0] >= 9) & (levels < 3)
    note = f"Severity is 9 or 10 though the priority is not High, so review these too: {evidence.named(grave)}."
    return Scoring(
        levels + order,
        explain,
        {step("action_priority", "AP", Kind.TEXT): np.array(letters)},
        {"high": counts["H"], "medium": counts["M"], "low": counts["L"]},
        findings=[
            f"Action priority is High for {counts['H']:,}, Medium for {counts['M']:,} and Low for {counts['L']:,}."
        ],
        warnings=[note] * bool(grave.any()),
    )


METHOD = Method(
    "ap",
    "Action priority",
    "Severity first, as auditors expect",
    "The AIAG-VDA table of High, Medium and Low. Use it where a customer or an auditor works to that handbook.",
    "Whole scores are looked up in the table; a panel's mean is rounded first. Ties go by S, then O, then D.",
    "AP score",
    score,
    weighted=False,
    prefers="worksheet",
    lacks=lacks,
)
