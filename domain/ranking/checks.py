"""What Problems lists about the panel's sheets."""

from collections.abc import Iterator
from itertools import islice

from domain.core.errors import InputError, Problem
from domain.core.project import Project
from domain.ranking.pairwise.anp import solve_network
from domain.ranking.pairwise.comparisons import RISK_FACTORS, answers, inconsistent_experts, weigh
from domain.ranking.pairwise.factor_weights import factor_weights
from domain.ranking.pairwise.influence import mode_influence, overridden_influences
from domain.ranking.pairwise.judgements import KINDS
from domain.ranking.pairwise.network import network_questions
from domain.ranking.panel.fuzzy_rules import rule_bases
from domain.ranking.panel.ratings import read_ratings
from domain.ranking.ranked import ranked
from domain.ranking.tables import COMPARISONS, Comparison
from domain.text.translation import tr

_MOST_UNUSED = 50


def check_ratings(project: Project) -> Iterator[Problem]:
    yield from read_ratings(project).faults


def check_comparisons(project: Project) -> Iterator[Problem]:
    table, used = project[COMPARISONS], set()
    for question in (RISK_FACTORS, *network_questions(project)):
        for kind in KINDS:
            used |= {answer.row for answer in answers(project, question, kind)}
            try:
                if weighing := weigh(project, question, kind):
                    yield from (Problem(text, weighing.place, is_error=False) for text in weighing.advice())
                for expert, own in inconsistent_experts(project, question, kind):
                    yield Problem(
                        tr("For {expert}: {advice}", expert=expert, advice=next(own.advice())),
                        own.place,
                        is_error=False,
                    )
            except InputError as error:
                yield error.problem
    unused = (row for row, text in enumerate(table[Comparison.judgement]) if text and row not in used)
    for row in islice(unused, _MOST_UNUSED):
        cause = tr("this judgement is not used: neither the risk factors nor the network's links ask for that pair")
        yield Problem(cause, table.place(row, Comparison.about), is_error=False)


def check_calculations(project: Project) -> Iterator[Problem]:
    """Faults at a cell or a setting. That there is nothing to rank yet is no fault."""
    for calculation in (factor_weights, rule_bases, mode_influence, solve_network, ranked):
        try:
            calculation(project)
        except InputError as error:
            if error.problem.place and error.problem.place.table != "fmea":
                yield error.problem


CHECKS = (check_ratings, check_comparisons, overridden_influences, check_calculations)
