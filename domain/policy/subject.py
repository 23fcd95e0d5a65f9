"""What policies and intervals add to the program."""

from domain.policy.chapter import chapter
from domain.policy.commands import ACCEPT
from domain.policy.control_chart.analysis import CHART_DESIGN
from domain.policy.control_chart.measurements import MEASUREMENTS
from domain.policy.intervals.analysis import TRADE_OFF
from domain.policy.intervals.points import CHOSEN_POINT
from domain.policy.modes.analysis import POLICY
from domain.policy.modes.facts import ANSWER_OVERLAY
from domain.policy.modes.proposing import decision_problems
from domain.policy.resilience.survey import ENTERED, QUESTIONS, SURVEY, survey_problems
from domain.programme.answers import ANSWERS
from domain.subject import Subject

SUBJECT = Subject(
    tables=(
        ANSWERS,
        QUESTIONS,
        SURVEY,
        ENTERED,
        *POLICY.stores,
        *TRADE_OFF.stores,
        MEASUREMENTS,
        *CHART_DESIGN.stores,
    ),
    settings=(CHOSEN_POINT,),
    analyses=(POLICY, TRADE_OFF, CHART_DESIGN),
    commands=(ACCEPT,),
    overlays=(ANSWER_OVERLAY,),
    checks=(decision_problems, survey_problems),
    chapter=chapter,
)
