"""The audit of today's programme."""

from domain.core.project import Project
from domain.programme.current import todays_programme
from domain.programme.model import Programme


def proposed_programme(project: Project) -> Programme:
    return todays_programme(project)
