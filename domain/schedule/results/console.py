"""A run's result as people read it on the command line. `--json` gives all of it."""

from dataclasses import replace

from domain.core.analysis import Result
from domain.core.table import Table
from domain.schedule.plan.schedule import RENEWALS
from domain.schedule.results.rounding import rounded, rounded_values
from domain.schedule.results.summary import HEADLINE
from domain.schedule.tables import PLAN

_JOBS = replace(PLAN, title="Repairs and replacements")
_SHOWN = ("outlook", "limit_costs", "front")


def in_brief(result: Result) -> Result:
    tables, plan = {table.spec.name: table for table in result.tables}, result.table(PLAN.name)
    rows = sorted(
        (row for row, action in enumerate(plan["action"]) if action in RENEWALS), key=plan["period"].__getitem__
    )
    jobs = Table(_JOBS, {column.name: [plan[column.name][row] for row in rows] for column in PLAN.columns})
    missing = tables["next_inputs"].rows() if "next_inputs" in tables else ()
    return replace(
        result,
        summary=rounded_values(HEADLINE, {column.name: result.summary[column.name] for column in HEADLINE}),
        tables=[jobs, *(_without_zero_columns(rounded(tables[name])) for name in _SHOWN if name in tables)],
        findings=[*result.findings, *(f"Enter “{row['input']}” for {row['assets']}. {row['why']}" for row in missing)],
    )


def _without_zero_columns(table: Table) -> Table:
    return table.with_columns({c.name: [None] * len(table) for c in table.columns if not any(table[c.name])})
