"""The reference tools in ../shared, which make problems and score plans without any of Millwright's code."""

import importlib.util
import sys

from algorithms.schedule.problem import LIMIT_NAMES, Assets, Limits, Problem


def load_tool(shared, name):
    spec = importlib.util.spec_from_file_location(name, shared / "tools" / f"{name}.py")
    sys.modules[name] = tool = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(tool)
    return tool


def problem_of(table, settings):
    limits = Limits(**{name: value for name, value in settings.items() if name in LIMIT_NAMES})
    return Problem(Assets(**table), settings["periods"], settings["period_hours"], limits)
