"""What policies and intervals add to the program."""

from domain.core.subject import Subject
from domain.policy.tasks import TASKS, task_problems

SUBJECT = Subject(tables=(TASKS,), checks=(task_problems,))
