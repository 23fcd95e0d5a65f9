"""What the programme adds to the program."""

from domain.programme.tasks import TASKS, task_problems
from domain.subject import Subject

SUBJECT = Subject(tables=(TASKS,), checks=(task_problems,))
