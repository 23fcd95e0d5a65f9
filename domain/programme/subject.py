"""What the programme adds to the program."""

from domain.programme.review.decisions import DECISIONS
from domain.programme.tasks import TASKS
from domain.programme.today.needless import task_problems
from domain.subject import Subject

SUBJECT = Subject(tables=(TASKS, DECISIONS), checks=(task_problems,))
