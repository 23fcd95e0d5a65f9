"""The analysis `net`: availability, stops, crew use and the causes of downtime, in the long run."""

import math
from collections import Counter
from dataclasses import replace

from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.table import Table
from domain.core.values import format_number, format_percent
from domain.nets.analysis import tables as out
from domain.nets.analysis.faults import fault_row, fault_words
from domain.nets.analysis.solving import Solved, Timeless, solve_net
from domain.nets.analysis.what_if import YEAR_H, failed_while_down, what_if
from domain.nets.compiling import DOWN, Compiled
from domain.nets.model import DrawnNet, chosen_net, title
from domain.nets.tables import CREW, IN_REPAIR, NET, WAITING
from domain.system.wording import stretch
from domain.text.translation import tr
from domain.text.wording import name_some

_FEW_STOPS = 100
_NONE_SEEN = 3  # the 95 % bound on the mean of a count that came out as 0


def run_net(project: Project, progress: Progress) -> Result:
    drawn = chosen_net(project)
    compiled = Compiled(project, drawn).sound()
    try:
        solved = solve_net(project, compiled.net, progress.part(0, 0.3))
    except Timeless as error:
        raise InputError(fault_words(drawn, error.args[0])) from None
    summary = dict.fromkeys(column.name for column in out.SUMMARY)
    summary |= {"exact": not solved.simulated, "markings": solved.markings, "net": drawn.name}
    findings, options, causes = [fault_words(drawn, fault) for fault in solved.faults], Result(""), []
    warnings = [*compiled.remarks(), *_doubts(drawn, solved, bool(compiled.net.down))]
    if crews := [number for number, place in enumerate(drawn.places) if place.role == CREW and place.tokens]:
        free = solved.figures.tokens[crews].sum() / sum(compiled.net.tokens[place] for place in crews)
        summary["crew_use"] = max(0.0, 1 - float(free))
    if compiled.net.down:
        summary |= _stops(solved)
        causes = _causes(drawn, solved)
        if project.setting(out.WHAT_IF):
            options = what_if(project, drawn, compiled.net, solved, progress.part(0.3, 1))
        findings += [*_findings(project, solved), *options.findings, *_cause_findings(drawn, solved, causes)]
    else:
        findings.append(tr("The tables give the long run. For availability and stops, say when the net is down."))
    faults = out.FAULTS.holding(fault_row(drawn, fault) for fault in solved.faults)
    tables = [*options.tables, out.CAUSES.holding(causes), faults, *_by_node(drawn, solved)]
    return Result(_method(solved), summary, tables, [*warnings, *options.warnings], findings)


def _method(solved: Solved) -> str:
    if run := solved.simulated:
        return tr(
            "Simulation: {count:,} firings in independent histories, with 95 % confidence intervals", count=run.firings
        )
    return tr("Exact, on the Markov chain of {count:,} markings", count=solved.markings)


def _doubts(drawn: DrawnNet, solved: Solved, has_condition: bool) -> list[str]:
    said = [solved.why_simulated] if solved.simulated else []
    if solved.idle:
        said.append(
            tr(
                "These transitions can never fire: {names}.",
                names=name_some([title(drawn.transitions[n]) for n in solved.idle]),
            )
        )
    if not (run := solved.simulated):
        return said
    if solved.markings is None and not solved.faults:
        said.append(tr("Not every marking was searched, so a rare deadlock or loop may have been missed."))
    if run.dead:
        said.append(tr("{count} of the simulated histories ended in a deadlock.", count=run.dead))
    if run.growing:
        names = name_some([title(drawn.places[place]) for place in run.growing])
        said.append(tr("The tokens in {names} were still growing, so they have no long-run mean here.", names=names))
    if has_condition and run.stops_seen < _FEW_STOPS and not run.dead:
        said.append(
            tr("Only {count} stops were seen, so the intervals are rough. Simulate more firings.", count=run.stops_seen)
        )
    return said


def _stops(solved: Solved) -> dict[str, float | None]:
    figures, run = solved.figures, solved.simulated
    down, first = min(1.0, figures.unavailability), figures.first_stop if math.isfinite(figures.first_stop) else None
    values = {"availability": 1 - down, "stops_per_year": figures.stops * YEAR_H, "first_stop_h": first}
    if run:
        stops = run.margins.stops if run.stops_seen or not run.hours else _NONE_SEEN / run.hours
        margins = (run.margins.unavailability, stops * YEAR_H, run.margins.first_stop)
        for (name, value), margin, most in zip([*values.items()], margins, (1.0, math.inf, math.inf), strict=True):
            if value is not None and margin:
                values |= {f"{name}_low": max(0.0, value - margin), f"{name}_high": min(most, value + margin)}
    return values | {"unavailability": down, "downtime_h_per_year": down * YEAR_H}


def _findings(project: Project, solved: Solved) -> list[str]:
    figures, run, formats = solved.figures, solved.simulated, Formats.of(project)
    words = {
        "up": format_percent(max(0.0, 1 - figures.unavailability)),
        "stops": format_number(figures.stops * YEAR_H, 3),
        "hours": format_number(figures.unavailability * YEAR_H, 3),
    }
    if not figures.unavailability:
        said = [
            tr("No stop was seen in {span} of simulated time.", span=stretch(run.hours, formats))
            if run
            else tr("In the long run the system is never down.")
        ]
    elif run:
        margin = format_number(run.margins.unavailability * YEAR_H, 2)
        said = [
            tr(
                "The system is available {up} of the time. It stops {stops} times a year, for {hours} ± {margin} "
                "h in all.",
                margin=margin,
                **words,
            )
        ]
    else:
        said = [
            tr(
                "The system is available {up} of the time. It stops {stops} times a year, for {hours} h in all.",
                **words,
            )
        ]
    if math.isnan(figures.first_stop):
        return [*said, tr("The first stop is too far off to simulate its mean time.")]
    if math.isinf(figures.first_stop):
        return [*said, tr("A first stop may never come, so it has no mean time.")]
    if figures.first_stop < 1e-3:
        return [*said, tr("From today's state, the first stop comes at once.")]
    return [
        *said,
        tr(
            "From today's state, the first stop comes after {span} on average.",
            span=stretch(figures.first_stop, formats),
        ),
    ]


def _causes(drawn: DrawnNet, solved: Solved) -> list[out.CauseRow]:
    times = Counter[str]()
    for row, time in zip(drawn.transitions, solved.figures.downtime.tolist(), strict=True):
        times[title(row)] += time
    total = solved.figures.unavailability
    return [
        out.CauseRow(cause=cause, downtime_h_per_year=time * YEAR_H, share=min(1.0, time / total))
        for cause, time in times.most_common()
        if total and time > 0
    ]


def _cause_findings(drawn: DrawnNet, solved: Solved, causes: list[out.CauseRow]) -> list[str]:
    said = []
    if causes:
        named = name_some([f"{row.cause} ({format_percent(row.share or 0, 2)})" for row in causes[:3]])
        said.append(tr("Most downtime is set off by {names}.", names=named))
    if failed := sum(failed_while_down(drawn, solved.figures).values()):
        held = zip(drawn.places, solved.figures.tokens_while_down.tolist(), strict=True)
        waiting = sum(time for place, time in held if place.unit and place.role == WAITING)
        if waiting > 0.005 * failed and any(place.role == IN_REPAIR for place in drawn.places):
            said.append(
                tr(
                    "During a stop, the failed units spend {share} of their time waiting for the repair to begin.",
                    share=format_percent(waiting / failed, 2),
                )
            )
    return said


def _by_node(drawn: DrawnNet, solved: Solved) -> list[Table]:
    figures, run, places = solved.figures, solved.simulated, []
    for number, place in enumerate(drawn.places):
        row, mean = out.PlaceFigures(place=place.id, name=place.name), float(figures.tokens[number])
        if not (run and number in run.growing):
            while_down = (
                float(figures.tokens_while_down[number] / figures.unavailability) if figures.unavailability else None
            )
            row = row.but(mean_tokens=mean, while_down=while_down)
            if run:
                margin = float(run.margins.tokens[number])
                row = row.but(low=max(0.0, mean - margin), high=mean + margin)
        places.append(row)
    firings = zip(drawn.transitions, (figures.firings * YEAR_H).tolist(), strict=True)
    transitions = (out.TransitionFigures(transition=row.id, name=row.name, firings_per_year=n) for row, n in firings)
    return [out.PLACE_FIGURES.holding(places), out.TRANSITION_FIGURES.holding(transitions)]


def in_brief(result: Result) -> Result:
    """A net that says when it is down is judged by its stops, and any other by its places."""
    by_node = (out.PLACE_FIGURES, out.TRANSITION_FIGURES) if result.summary.get("availability") is not None else ()
    return replace(result, tables=[table for table in result.tables if len(table) and table.spec not in by_node])


NET_ANALYSIS = Analysis(
    "net",
    "Petri net analysis",
    run_net,
    settings=(NET, DOWN, out.WHAT_IF, out.METHOD, out.MOST_MARKINGS, out.FIRINGS, out.SEED),
    summary=out.SUMMARY,
    stores=(out.OPTIONS, out.CAUSES, out.FAULTS, out.PLACE_FIGURES, out.TRANSITION_FIGURES),
    in_brief=in_brief,
)
