"""A run's result as people read it on the command line. `--json` gives all of it."""

from dataclasses import replace

from domain.core.analysis import Result
from domain.core.table import Table
from domain.schedule.results.rounding import rounded, rounded_values
from domain.schedule.results.summary import HEADLINE
from domain.schedule.tables import JOBS, JobRow
from domain.schedule.wording.next_inputs import NEXT_INPUTS
from domain.text.translation import tr

_SHOWN = ("put_off", "outlook", "limit_costs", "front")


def in_brief(result: Result) -> Result:
    tables = {table.spec.name: table for table in result.tables}
    jobs = tables[JOBS.name]
    jobs = jobs.taken([row for row, kind in enumerate(jobs[JobRow.kind]) if kind != "inspect"])
    jobs = jobs.with_columns({JobRow.task: [None] * len(jobs)})
    missing = [
        tr("Enter “{input}” for {assets}. {why}", input=row.input, assets=row.assets, why=row.why)
        for row in tables.get(NEXT_INPUTS.name, Table(NEXT_INPUTS)).records
    ]
    return replace(
        result,
        summary=rounded_values(HEADLINE, {column.name: result.summary[column.name] for column in HEADLINE}),
        tables=[jobs, *(_without_zero_columns(rounded(tables[name])) for name in _SHOWN if name in tables)],
        findings=[*result.findings, *missing],
    )


def _without_zero_columns(table: Table) -> Table:
    return table.with_columns({c.name: [None] * len(table) for c in table.columns if not any(table[c.name])})
