"""The logbook's preventive jobs, gathered by asset and by what was done."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from domain.core.memo import remembered
from domain.core.project import Project
from domain.life.log import read_log
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.logbook import named_rows
from domain.plant.naming.reader import Action
from domain.programme.today.spellings import Job, Speller, kind_of

_KIND_OF_EVENT = {"inspect": "check", "replace": "renew", "repair": "service"}
_CARE = (Action.CHECKED, Action.TESTED, Action.SERVICED)


@dataclass(frozen=True)
class LoggedWork:
    """Each list holds logbook rows, oldest first."""

    jobs: Mapping[str, Mapping[Job, Sequence[int]]]  # by asset
    of_task: Mapping[str, Sequence[int]]  # the rows that name a task, by its id
    failures: Mapping[tuple[str, str], Sequence[int]]  # by asset and part
    times: Sequence[float]  # of every row
    start: float
    end: float
    speller: Speller


@remembered
def logged_work(project: Project) -> LoggedWork:
    log, table, named = read_log(project), project[LOGBOOK], named_rows(project)
    kinds, texts, tasks, dues = log.kinds.tolist(), table[Event.text], table[Event.task], table[Event.due]
    whole_asset = table[Event.whole_asset]
    preventive: dict[str, list[int]] = defaultdict(list)
    of_task, failures = defaultdict(list), defaultdict(list)
    for asset, history in log.rows_of.items():
        for row in history.tolist():
            if kinds[row] == "failure":
                if component := named[row].component:
                    failures[asset, component].append(row)
            elif (dues[row] or whole_asset[row]) and not tasks[row]:
                continue  # work on the whole asset, which the plan decides by itself
            elif kinds[row] in _KIND_OF_EVENT or named[row].action in _CARE or tasks[row]:
                preventive[asset].append(row)
                if task := tasks[row]:
                    of_task[task].append(row)
    speller = Speller(Counter(texts[row] or "" for rows in preventive.values() for row in rows), log.rows_of)

    known: dict[tuple[object, ...], Job] = {}
    job_of: dict[int, Job] = {}
    for rows in preventive.values():
        for row in rows:
            name, text = named[row], texts[row] or ""
            if (said := (text, kinds[row], name.component, name.position, name.action)) not in known:
                kind = kind_of(name.action, name.component, _KIND_OF_EVENT.get(kinds[row], "service"))
                known[said] = speller.job(kind, name.component, name.position, text)
            job_of[row] = known[said]
    levelled = _with_the_only_level(set(known.values()))
    jobs: dict[str, dict[Job, list[int]]] = {asset: defaultdict(list) for asset in preventive}
    for asset, rows in preventive.items():
        for row in rows:
            jobs[asset][levelled[job_of[row]]].append(row)
    start, end = log.span or (0.0, 0.0)
    return LoggedWork(jobs, dict(of_task), dict(failures), log.times.tolist(), start, end, speller)


def _with_the_only_level(jobs: set[Job]) -> dict[Job, Job]:
    """A "monthly inspection" and an "inspection" are one job, unless there is a yearly one too."""
    levels = defaultdict(set)
    for job in jobs:
        if job.level:
            levels[job._replace(level="")].add(job.level)
    return {job: job._replace(level=min(levels[job])) if len(levels.get(job, ())) == 1 else job for job in jobs}
