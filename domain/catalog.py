"""The one list of subjects, and so of the tables, settings, analyses and reports that the program has."""

from domain.core.analysis import RESULTS
from domain.fmea.subject import SUBJECT as FMEA
from domain.fmea_sources import FMEA_COPY, FMEA_REPORT
from domain.forecast.subject import SUBJECT as FORECAST
from domain.importing.subject import SUBJECT as IMPORTING
from domain.life.subject import SUBJECT as LIFE
from domain.life.views.report import reliability_report
from domain.migrations import MIGRATIONS
from domain.month.subject import SUBJECT as MONTH
from domain.nets.subject import SUBJECT as NETS
from domain.plant.subject import SUBJECT as PLANT
from domain.policy.proposals import policy_proposals
from domain.policy.subject import SUBJECT as POLICY
from domain.programme.subject import programme_subject
from domain.ranking.subject import SUBJECT as RANKING
from domain.schedule.subject import SUBJECT as SCHEDULE
from domain.study import study_of
from domain.system.report import system_part
from domain.system.subject import SUBJECT as SYSTEM
from domain.workbook.schema import Schema

PROGRAMME = programme_subject(policy_proposals)
# In the order of running: a subject's results feed only those after it, as the policies' proposals feed the audit.
SUBJECTS = (PLANT, FMEA, LIFE, FORECAST, RANKING, SYSTEM, NETS, POLICY, PROGRAMME, SCHEDULE, IMPORTING, MONTH)

TABLES = {spec.name: spec for subject in SUBJECTS for spec in subject.tables} | {RESULTS.name: RESULTS}
ANALYSES = {analysis.name: analysis for subject in SUBJECTS for analysis in subject.analyses}
SETTINGS = {setting.key: setting for subject in SUBJECTS for setting in subject.settings} | {
    setting.key: setting for analysis in ANALYSES.values() for setting in analysis.settings
}
REPORTS = {report.name: report for reports in ([FMEA_REPORT], *(s.reports for s in SUBJECTS)) for report in reports}
REPORTS["reliability"] = reliability_report(system_part)
REPORTS["study"] = study_of(SUBJECTS)
COMMANDS = (FMEA_COPY, *(command for subject in SUBJECTS for command in subject.commands))
OVERLAYS = tuple(overlay for subject in SUBJECTS for overlay in subject.overlays)
CHECKS = tuple(check for subject in SUBJECTS for check in subject.checks)
SCHEMA = Schema(
    TABLES,
    SETTINGS,
    results={spec for analysis in ANALYSES.values() for spec in analysis.stores},
    even_if_empty=[TABLES[name] for name in ("assets", "logbook", "fmea")],
    migrations=MIGRATIONS,
)
