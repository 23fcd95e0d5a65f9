"""The one list of panels, and the steps of the workflow that show them."""

from dataclasses import dataclass
from importlib import import_module

from domain import catalog
from domain.core.errors import Place
from domain.core.table import TableSpec
from domain.subject import Subject
from gui.core.panel import Panel
from gui.core.session import Session


@dataclass(frozen=True, eq=False)
class PanelSpec:
    title: str
    location: str  # "module:Class", imported when first shown so that the window opens quickly
    guide_page: str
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


OVERVIEW = PanelSpec("Overview", "gui.window.overview:OverviewPanel", "guide")
LOGBOOK = PanelSpec("Logbook", "gui.plant.panels:LogbookPanel", "guide", catalog.PLANT)
ASSETS = PanelSpec("Assets", "gui.plant.panels:AssetsPanel", "parts", catalog.PLANT)
PART_LIST = PanelSpec("Part list", "gui.plant.panels:PartListPanel", "parts", catalog.PLANT)
MORE_DATA = PanelSpec("Meters, trades and lives", "gui.plant.panels:MoreDataPanel", "parts", catalog.PLANT)
PROJECT = PanelSpec("Project", "gui.plant.panels:ProjectPanel", "guide", catalog.PLANT)
PARTS = PanelSpec("Parts", "gui.parts.panel:PartsPanel", "life-models", catalog.LIFE)
FMEA = PanelSpec("FMEA", "gui.fmea.panel:FmeaPanel", "fmea", catalog.FMEA)
RANKING = PanelSpec("Ranking", "gui.ranking.panel:RankingPanel", "ranking", catalog.RANKING)
EXPERTS = PanelSpec("Expert panel", "gui.experts.panel:ExpertPanel", "ranking", catalog.RANKING)
SYSTEM = PanelSpec("System model", "gui.fault_tree.panel:SystemPanel", "system-model", catalog.SYSTEM)
NETS = PanelSpec("Petri nets", "gui.nets.panel:NetsPanel", "nets", catalog.NETS)
POLICIES = PanelSpec("Policies", "gui.policies.panel:PoliciesPanel", "policies", catalog.POLICY)
PROGRAMME = PanelSpec("Programme", "gui.programme.panel:ProgrammePanel", "programme", catalog.PROGRAMME)
SCHEDULE = PanelSpec("Schedule", "gui.schedule.panel:SchedulePanel", "schedule", catalog.SCHEDULE)
PROBLEMS = PanelSpec("Problems", "gui.window.problems:ProblemsPanel", "guide")

STEPS = (
    Step("Overview", "view-dashboard-outline", (OVERVIEW,), "study"),
    Step(
        "Plant data",
        "database-outline",
        (LOGBOOK, ASSETS, PART_LIST, MORE_DATA, PROJECT),
        "reliability",
        "Start here: import a logbook",
        ((catalog.TABLES["logbook"], "Events"), (catalog.TABLES["assets"], "Assets")),
    ),
    Step(
        "Parts",
        "chart-bell-curve-cumulative",
        (PARTS,),
        "reliability",
        "See what fails most, and what wears",
        headlines=(("parts", "wearing"), ("life", "wearing_out")),
    ),
    Step(
        "FMEA",
        "table",
        (FMEA,),
        "fmea",
        "Optional: import or type a worksheet",
        ((catalog.TABLES["fmea"], "Failure modes"),),
    ),
    Step(
        "Risk ranking",
        "podium",
        (RANKING, EXPERTS),
        "fmea",
        "Optional: rank the failure modes",
        headlines=(("rank", "ranked"),),
    ),
    Step(
        "System model",
        "sitemap-outline",
        (SYSTEM, NETS),
        "tree",
        "Optional: show how failures combine",
        headlines=(
            ("tree", "mean_probability"),
            ("lambda-tau", "availability"),
            ("tree", "probability"),
            ("net", "availability"),
        ),
    ),
    Step(
        "Policies",
        "sign-direction",
        (POLICIES,),
        "study",
        "Optional: choose a task for each mode",
        headlines=(("policy", "tasks"), ("policy", "modes")),
    ),
    Step(
        "Programme",
        "clipboard-check-outline",
        (PROGRAMME,),
        "programme",
        "See what to keep, change and add",
        ((catalog.TABLES["tasks"], "Tasks"),),
        (("programme", "saving_per_year"),),
    ),
    Step(
        "Schedule", "chart-gantt", (SCHEDULE,), "plan", "Optimise and print the plan", headlines=(("schedule", "cost"),)
    ),
)
PANELS = (*(panel for step in STEPS for panel in step.panels), PROBLEMS)


def panels_for(place: Place) -> list[PanelSpec]:
    """The panels that may hold the place. Its table may also be the name of an analysis, or a panel's location."""

    def holds(subject: Subject) -> bool:
        if place.table == "settings":
            settings = (*subject.settings, *(s for analysis in subject.analyses for s in analysis.settings))
            return any(setting.key == place.column for setting in settings)
        return place.table in [spec.name for spec in subject.tables] + [each.name for each in subject.analyses]

    return [panel for panel in PANELS if panel.location == place.table or (panel.subject and holds(panel.subject))]
