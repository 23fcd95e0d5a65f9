"""Each failure mode's resilience index, and the strategy that it and the RPN call for (Al-Refaie and Aljundi 2024)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from algorithms.fuzzy.mamdani import infer
from domain.core.columns import Kind, Setting
from domain.core.errors import InputError, Problem
from domain.core.memo import remembered
from domain.core.project import Project, setting_place
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import Table, TableSpec
from domain.fmea.worksheet import FMEA, Cause
from domain.policy.inputs import mode_place, refuse
from domain.policy.kinds import MODE_WORDS
from domain.policy.modes.answers import SCOPE
from domain.policy.modes.facts import mode_facts
from domain.policy.resilience import survey
from domain.policy.resilience.survey import ENTERED, POTENTIALS, TERMS, Potentials
from domain.policy.risk import RPN_KIND, mode_rpns
from domain.text.translation import phrase, tr
from domain.text.wording import name_some

LEVELS = ("corrective", "preventive", "predictive")
STRATEGIES = (
    *(phrase("corrective"), phrase("resilient corrective")),
    *(phrase("preventive"), phrase("resilient preventive")),
    *(phrase("predictive"), phrase("resilient predictive")),
)
_MOST_ACTIONS = 3

LOW_RPN = Setting("corrective_below", "Corrective below RPN", Kind.NUMBER, "", 0, 1000, scope=SCOPE, default=333.0)
HIGH_RPN = Setting("predictive_above", "Predictive above RPN", Kind.NUMBER, "", 0, 1000, scope=SCOPE, default=667.0)
RESILIENT = Setting("resilient_from", "Resilient from index", Kind.NUMBER, "", 0, 1, scope=SCOPE, default=0.5)
RESILIENCE_SETTINGS = (RPN_KIND, LOW_RPN, HIGH_RPN, RESILIENT)


class ResilienceRow(Row):
    id: Cell[str] = cell("Failure mode", refers_to="fmea", width=7)
    mode: Cell[str] = like(MODE_WORDS)
    rpn: Cell[float] = cell("RPN", width=6)
    index: Cell[float] = cell("Resilience index", width=8)
    strategy: Cell[str] = cell("Strategy", width=19)
    weakest: Cell[str] = cell("Weakest potential", width=10)
    respond: Cell[float] = cell(Potentials.respond.label)
    monitor: Cell[float] = cell(Potentials.monitor.label)
    learn: Cell[float] = cell(Potentials.learn.label)
    anticipate: Cell[float] = cell(Potentials.anticipate.label)
    actions: Cell[str] = cell("Suggested actions", width=80)


RESILIENCE = TableSpec.of(
    ResilienceRow,
    "resilience",
    "Resilience",
    key="id",
    help="Answer the survey in the Policies panel, and use its strategies.",
)


@dataclass
class Assessment:
    id: str
    words: str
    rpn: float | None
    potentials: Mapping[str, float]  # those that are known
    entered: bool  # whether any of them was entered
    index: float | None = None
    level: str = ""
    strategy: str = "open"
    explanation: str = field(
        default_factory=lambda: tr("It has no strategy until it has an RPN and all four resilience potentials.")
    )
    weakest: str | None = None
    actions: list[str] = field(default_factory=list)

    @property
    def advice(self) -> list[str]:
        weakest = (
            [tr("Weakest is the ability to {potential}:", potential=tr(POTENTIALS[self.weakest]).lower())]
            if self.weakest
            else []
        )
        source = [tr("Its entered potentials win over the survey.")] if self.entered else []
        return [*weakest, *(f"• {action}" for action in self.actions), self.explanation, *source]


@remembered
def assessments(project: Project) -> Mapping[str, Assessment]:
    if (low := project.setting(LOW_RPN)) > (high := project.setting(HIGH_RPN)):
        raise InputError(
            tr("{low:g} is above the predictive limit, {high:g}", low=low, high=high), setting_place(LOW_RPN)
        )
    project[ENTERED].require_readable(POTENTIALS)
    entered = {row.id: row.given for row in reversed(project[ENTERED].records)}
    asked, scores, rpns = survey.questions(project).records, survey.question_scores(project), mode_rpns(project)
    facts, found = mode_facts(project), {}
    for mode_id in facts:
        given = entered.get(mode_id, {})
        surveyed = survey.surveyed_potentials(asked, scores[mode_id]) if mode_id in scores else {}
        found[mode_id] = Assessment(mode_id, facts[mode_id].words, rpns.get(mode_id), surveyed | given, bool(given))
    whole = [each for each in found.values() if len(each.potentials) == len(POTENTIALS)]
    inputs = [[each.potentials[name] for name in POTENTIALS] for each in whole]
    for each, index in zip(whole, infer(inputs, list(TERMS.values())).tolist() if whole else (), strict=True):
        each.index, each.weakest = index, min(POTENTIALS, key=each.potentials.__getitem__)
        own = [row for row in asked if row.potential == each.weakest and row.action]
        own.sort(key=lambda row: scores.get(each.id, {}).get(row.id or "", 1.0))
        each.actions = [row.action or "" for row in own[:_MOST_ACTIONS]]
        if each.rpn is not None:
            _choose_strategy(project, each, each.rpn, index, facts[each.id].consequence.harmful)
    return found


def _choose_strategy(project: Project, each: Assessment, rpn: float, index: float, harmful: bool) -> None:
    each.level = LEVELS[(rpn >= project.setting(LOW_RPN)) + (rpn > project.setting(HIGH_RPN))]
    template = phrase("Its RPN of {rpn:.0f} calls for {level} maintenance.")
    called_for = tr(each.level)
    if harmful and each.level == "corrective":
        each.level = "preventive"
        template = phrase(
            "Its RPN of {rpn:.0f} calls for {level} maintenance, raised to preventive since it could do harm."
        )
    # Four medium potentials give 0.5 give or take rounding, and that counts as resilient.
    if round(index, 6) >= project.setting(RESILIENT):
        each.strategy = f"resilient {each.level}"
        verdict = tr("Its resilience index of {index:.3f} makes it resilient.", index=index)
    else:
        each.strategy = each.level
        verdict = tr("Its resilience index of {index:.3f} makes it not resilient.", index=index)
    each.explanation = f"{tr(template, rpn=rpn, level=called_for)} {verdict}"


def resilience_table(project: Project) -> Table[ResilienceRow]:
    return RESILIENCE.holding(
        ResilienceRow(
            id=each.id,
            mode=each.words,
            rpn=each.rpn,
            index=each.index,
            strategy=each.strategy,
            weakest=each.weakest,
            actions=" ".join(each.actions) or None,
        ).but(**each.potentials)
        for each in assessments(project).values()
    )


def missing_inputs(project: Project) -> Iterator[Problem]:
    for each in assessments(project).values():
        if each.rpn is None:
            yield Problem(
                tr("enter its S, O and D"), project[FMEA].place(project[FMEA].find(each.id) or 0, Cause.severity)
            )
        if lacking := [name for name in POTENTIALS if name not in each.potentials]:
            message = tr("answer the resilience survey, or enter the four potentials")
            yield Problem(message, mode_place(project, ENTERED, each.id, lacking[0]))


def require_assessment(project: Project) -> None:
    if all(each.strategy == "open" for each in assessments(project).values()):
        refuse(list(missing_inputs(project))[:1], tr("No failure mode has both an RPN and its potentials yet."))


def resilience_warnings(project: Project) -> list[str]:
    found = assessments(project).values()
    groups = {
        phrase("No strategy without S, O and D: {modes}."): [each.id for each in found if each.rpn is None],
        phrase("No strategy until the survey covers all four potentials: {modes}."): [
            each.id for each in found if each.index is None
        ],
    }
    said = [tr(sentence, modes=name_some(ids)) for sentence, ids in groups.items() if ids]
    said += [
        tr("“{name}” is not on the panel, so their answers are left out.", name=name)
        for name in survey.strangers(project)
    ]
    return said + [str(problem) for problem in survey.survey_problems(project)]
