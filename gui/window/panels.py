"""The one list of panels, and the steps of the workflow that show them."""

from dataclasses import dataclass
from importlib import import_module

from domain import catalog
from domain.core.errors import Place
from domain.core.table import TableSpec
from domain.subject import Subject
from domain.text.translation import phrase
from gui.core.panel import Panel
from gui.core.session import Session


@dataclass(frozen=True, eq=False)
class PanelSpec:
    title: str
    location: str  # "module:Class", imported when first shown so that the window opens quickly
    guide_page: str  # of the manual, and after a "#" its section
    subject: Subject | None = None  # whose tables and settings it shows

    def build(self, session: Session) -> Panel:
        module, name = self.location.split(":")
        return getattr(import_module(module), name)(session)


@dataclass(frozen=True, eq=False)
class Step:
    title: str
    icon: str
    panels: tuple[PanelSpec, ...]
    report: str  # what Print prints here
    to_do: str = ""  # on the overview, until the step has data or a result
    counts: tuple[tuple[TableSpec, str], ...] = ()  # the tables whose rows the overview counts, and as what
    headlines: tuple[tuple[str, str], ...] = ()  # analyses and summary values; the overview shows the first it finds


OVERVIEW = PanelSpec(phrase("Overview"), "gui.window.overview:OverviewPanel", "month#the-month-at-a-glance")
LOGBOOK = PanelSpec(phrase("Logbook"), "gui.plant.panels:LogbookPanel", "first-plan", catalog.PLANT)
ASSETS = PanelSpec(phrase("Assets"), "gui.plant.panels:AssetsPanel", "parts#the-plant-register", catalog.PLANT)
PART_LIST = PanelSpec(
    phrase("Part list"), "gui.plant.panels:PartListPanel", "parts#confirming-and-correcting-names", catalog.PLANT
)
MORE_DATA = PanelSpec(phrase("Meters, trades and lives"), "gui.plant.panels:MoreDataPanel", "meters", catalog.PLANT)
PROJECT = PanelSpec(phrase("Project"), "gui.plant.panels:ProjectPanel", "guide#numbers-dates-and-money", catalog.PLANT)
PARTS = PanelSpec(phrase("Parts"), "gui.parts.panel:PartsPanel", "life-models", catalog.LIFE)
FMEA = PanelSpec(phrase("FMEA"), "gui.fmea.panel:FmeaPanel", "fmea", catalog.FMEA)
RANKING = PanelSpec(phrase("Ranking"), "gui.ranking.panel:RankingPanel", "ranking", catalog.RANKING)
EXPERTS = PanelSpec(
    phrase("Expert panel"), "gui.experts.panel:ExpertPanel", "ranking#the-expert-panel", catalog.RANKING
)
SYSTEM = PanelSpec(phrase("System model"), "gui.fault_tree.panel:SystemPanel", "system-model", catalog.SYSTEM)
NETS = PanelSpec(phrase("Petri nets"), "gui.nets.panel:NetsPanel", "nets", catalog.NETS)
POLICIES = PanelSpec(phrase("Policies"), "gui.policies.panel:PoliciesPanel", "policies", catalog.POLICY)
PROGRAMME = PanelSpec(
    phrase("Programme"), "gui.programme.panel:ProgrammePanel", "review-the-programme", catalog.PROGRAMME
)
SCHEDULE = PanelSpec(phrase("Schedule"), "gui.schedule.panel:SchedulePanel", "schedule", catalog.SCHEDULE)
FORECAST = PanelSpec(phrase("Forecast"), "gui.month.forecast:ForecastPanel", "month#the-forecast", catalog.FORECAST)
CHANGES = PanelSpec(
    phrase("Did the change work?"), "gui.month.changes:ChangesPanel", "month#did-the-change-work", catalog.MONTH
)
OVERDUE = PanelSpec(phrase("Overdue"), "gui.month.overdue:OverduePanel", "month#overdue-jobs", catalog.MONTH)
TICK_OFF = PanelSpec(phrase("Tick off"), "gui.month.ticking:TickPanel", "weekly-round")
BACKLOG = PanelSpec(phrase("Backlog"), "gui.month.overdue:BacklogPanel", "month#backlog", catalog.MONTH)
SPARES = PanelSpec(phrase("Spares"), "gui.month.spares:SparesPanel", "month#spares", catalog.MONTH)
BUDGET = PanelSpec(phrase("Budget"), "gui.month.budget:BudgetPanel", "month#the-budget", catalog.MONTH)
PROBLEMS = PanelSpec(phrase("Problems"), "gui.window.problems:ProblemsPanel", "guide#results-problems-and-undo")

MAIN_JOB = (
    Step(phrase("Overview"), "view-dashboard-outline", (OVERVIEW, FORECAST, CHANGES), "month"),
    Step(
        phrase("Plant data"),
        "database-outline",
        (LOGBOOK, ASSETS, PART_LIST, MORE_DATA, PROJECT),
        "reliability",
        phrase("Start here: import a logbook"),
        ((catalog.TABLES["logbook"], phrase("Events")), (catalog.TABLES["assets"], phrase("Assets"))),
    ),
    Step(
        phrase("Parts"),
        "chart-bell-curve-cumulative",
        (PARTS,),
        "reliability",
        phrase("See what fails most, and what wears"),
        headlines=(("parts", "wearing"), ("life", "wearing_out")),
    ),
    Step(
        phrase("Programme"),
        "clipboard-check-outline",
        (PROGRAMME,),
        "programme",
        phrase("See what to keep, change and add"),
        ((catalog.TABLES["tasks"], phrase("Tasks")),),
        (("programme", "saving_per_year"),),
    ),
    Step(
        phrase("Schedule"),
        "chart-gantt",
        (SCHEDULE,),
        "plan",
        phrase("Optimise and print the plan"),
        headlines=(("schedule", "cost"),),
    ),
    Step(
        phrase("Month"),
        "calendar-check-outline",
        (OVERDUE, TICK_OFF, BACKLOG, SPARES, BUDGET),
        "month",
        phrase("Close each month with its export"),
        ((catalog.TABLES["closings"], ""),),
    ),
)
STUDIES = (
    Step(
        phrase("FMEA"),
        "table",
        (FMEA,),
        "fmea",
        phrase("Optional: import or type a worksheet"),
        ((catalog.TABLES["fmea"], phrase("Failure modes")),),
    ),
    Step(
        phrase("Risks and policies"),
        "podium",
        (RANKING, EXPERTS, POLICIES),
        "fmea",
        phrase("Optional: rank the modes, and choose their tasks"),
        headlines=(("policy", "tasks"), ("rank", "ranked"), ("policy", "modes")),
    ),
    Step(
        phrase("System model"),
        "sitemap-outline",
        (SYSTEM, NETS),
        "tree",
        phrase("Optional: show how failures combine"),
        headlines=(
            ("tree", "mean_probability"),
            ("lambda-tau", "availability"),
            ("tree", "probability"),
            ("net", "availability"),
        ),
    ),
)
STEPS = (*MAIN_JOB, *STUDIES)
PANELS = (*(panel for step in STEPS for panel in step.panels), PROBLEMS)


def panels_for(place: Place) -> list[PanelSpec]:
    """The panels that may hold the place. Its table may also be the name of an analysis, or a panel's location."""

    def holds(subject: Subject) -> bool:
        if place.table == "settings":
            settings = (*subject.settings, *(s for analysis in subject.analyses for s in analysis.settings))
            return any(setting.key == place.column for setting in settings)
        return place.table in [spec.name for spec in subject.tables] + [each.name for each in subject.analyses]

    return [panel for panel in PANELS if panel.location == place.table or (panel.subject and holds(panel.subject))]
