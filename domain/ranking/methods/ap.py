"""AIAG-VDA action priority."""

import numpy as np

from algorithms.action_priority import action_priority
from domain.core.columns import Kind
from domain.core.errors import InputError
from domain.core.project import setting_place
from domain.fmea.risk import severe_from_of_rows
from domain.fmea.worksheet import SCALE_TOP
from domain.ranking.evidence import Evidence
from domain.ranking.method import Method, Scoring, step
from domain.ranking.wording import by_factor, in_steps
from domain.reports.blocks import Listing
from domain.text.translation import phrase, tr

_LEVELS = {"L": 1, "M": 2, "H": 3}


def lacks(evidence: Evidence) -> str | None:
    if others := evidence.tops[evidence.tops != 10].tolist():
        return tr("the AIAG-VDA table is defined for scores of 1 to 10, and this FMEA's go to {top}", top=others[0])
    return None


def score(evidence: Evidence) -> Scoring:
    if cause := lacks(evidence):
        raise InputError(cause, setting_place(SCALE_TOP))
    scores = evidence.whole_scores
    letters = [action_priority(*triple) for triple in scores.tolist()]
    levels, order = np.array([_LEVELS[letter] for letter in letters]), (scores - 1) @ (100, 10, 1) / 1000

    def explain(mode: int) -> list[Listing]:
        lines = (
            (tr("Action priority {letters}, where L is 1, M 2 and H 3", letters=letters[mode]), levels[mode]),
            (tr("Within it, by S, then O, then D"), order[mode]),
            (tr("Score"), levels[mode] + order[mode]),
        )
        return [by_factor(tr("Whole scores"), (tr("Score"), scores[mode])), in_steps(tr("Result"), *lines)]

    counts = {letter: letters.count(letter) for letter in _LEVELS}
    grave = (scores[:, 0] >= severe_from_of_rows(evidence.project)[evidence.rows]) & (levels < 3)
    note = tr(
        "These are severe though their priority is not High, so review them too: {names}.", names=evidence.named(grave)
    )
    return Scoring(
        levels + order,
        explain,
        {step("action_priority", "AP", Kind.TEXT): np.array(letters)},
        {"high": counts["H"], "medium": counts["M"], "low": counts["L"]},
        findings=[tr("Action priority is High for {H:,}, Medium for {M:,} and Low for {L:,}.", **counts)],
        warnings=[note] if grave.any() else [],
    )


METHOD = Method(
    "ap",
    "Action priority",
    phrase("Severity first, as auditors expect"),
    phrase("The AIAG-VDA table of High, Medium and Low."),
    phrase("Use it where a customer or an auditor works to that handbook."),
    phrase("Whole scores are looked up in the table; a panel's mean is rounded first. Ties go by S, then O, then D."),
    "AP score",
    score,
    weighted=False,
    prefers="worksheet",
    lacks=lacks,
)
