"""PM lists as plants, makers and maintenance systems write them."""
# ruff: noqa: E501

import csv
import io

import pytest

from algorithms.progress import Progress
from domain.core.values import plain_text
from domain.fmea.actions import recurring_actions
from domain.importing.finding.recognition import likeliest_kind
from domain.importing.parsing.intervals import is_not_recurring, likeliest_interval
from domain.importing.reading.source import read_text
from domain.programme.tasks import TASKS

LISTS = {
    "SAP's maintenance items": (
        """
Maintenance Plan;Maintenance item;Maintenance item description;Equipment;Description of technical object;Functional Location;Main work center;Cycle;Unit;Order Type
1001;5001;Inspect coupling;10002001;Feed pump;PL-01-P1;MECH;3;MON;PM02
1001;5002;Replace air filter;10002002;Compressor;PL-01-C1;MECH;2.000;H;PM02
1002;5003;Test trip relay;;;PL-01-SW;ELEC;1;YR;PM02
1003;5004;Grease bearings;10002001;Feed pump;PL-01-P1;MECH;2;WK;PM02
""",
        [
            "10002001|Inspect coupling|91|||check",
            "10002002|Replace air filter||2000|h|renew",
            "PL-01-SW|Test trip relay|365|||test",
            "10002001|Grease bearings|14|||service",
        ],
    ),
    "SAP's calls, with no cycle": (
        """
Maintenance item,Maintenance Plan,Strategy,Maintenance item description,Call number,Scheduled start date,Order,Completion date,Equipment
5001,1001,A,Inspect coupling,1,15.01.2024,400001,16.01.2024,P-1
5001,1001,A,Inspect coupling,2,15.04.2024,400031,19.04.2024,P-1
5001,1001,A,Inspect coupling,3,15.07.2024,,,P-1
5002,1002,A,Replace belt,1,20.01.2024,400002,20.01.2024,C-1
5002,1002,A,Replace belt,2,20.02.2024,,,C-1
5002,1002,A,Replace belt,3,20.03.2024,,,C-1
""",
        ["P-1|Inspect coupling|91|||check", "C-1|Replace belt|30|||renew"],
    ),
    "Maximo": (
        """
PMNUM,DESCRIPTION,ASSETNUM,LOCATION,FREQUENCY,FREQUNIT,JPNUM,NEXTDATE,LASTCOMPDATE,STATUS,WORKTYPE,DOWNTIME,USETARGETDATE,SITEID
PM1001,Condensate pump service,11430,BR430,3,MONTHS,JP11430,2025-03-15,2024-12-14,ACTIVE,PM,1,0,BEDFORD
PM1002,Boiler safety valve test,11200,BR200,1,YEARS,JP200,2025-06-01,2024-06-01,ACTIVE,PM,0,1,BEDFORD
PM1003,Roof fan check,,ROOF,30,DAYS,JP9,2025-01-20,,ACTIVE,PM,0,1,BEDFORD
PM1004,Old hoist inspection,11999,BR1,2,WEEKS,JP9,,,INACTIVE,PM,0,0,BEDFORD
""",
        [
            "11430|Condensate pump service|91|||service",
            "11200|Boiler safety valve test|365|||test",
            "ROOF|Roof fan check|30|||check",
        ],
    ),
    "a maker's chart": (
        """
Wheel loader WL30 maintenance schedule,,,,,,
I = inspect  R = replace  L = lubricate,,,,,,
Item,Service interval (hours),,,,,
,10,50,250,500,1000,2000
Engine oil,I,,R,R,R,R
Fuel filter,,,,R,R,R
Boom pins,,L,L,L,L,L
Coolant,I,,,,,R
""",
        [
            "Wheel loader WL30|Inspect: Engine oil||10|h|check",
            "Wheel loader WL30|Replace: Engine oil||250|h|renew",
            "Wheel loader WL30|Replace: Fuel filter||500|h|renew",
            "Wheel loader WL30|Lubricate: Boom pins||50|h|service",
            "Wheel loader WL30|Inspect: Coolant||10|h|check",
            "Wheel loader WL30|Replace: Coolant||2000|h|renew",
        ],
    ),
    "a planner with rows for what was done": (
        """
CRONOGRAMA DE MANTENIMIENTO 2025;;;;;;;;;;;;;;;
Código;Equipo;Actividad;P/E;ENE;FEB;MAR;ABR;MAY;JUN;JUL;AGO;SEP;OCT;NOV;DIC
CP-01;Compresor;Cambio de filtro;P;X;;;X;;;X;;;X;;
;;;E;X;;;;;;;;;;;
CP-01;Compresor;Revisar correas;P;X;X;X;X;X;X;X;X;X;X;X;X
;;;E;X;X;;;;;;;;;;
BB-02;Bomba;Engrasar rodamientos;P;;X;;;;;;X;;;;
;;;E;;X;;;;;;;;;;
""",
        [
            "CP-01|Cambio de filtro|91|||renew",
            "CP-01|Revisar correas|30|||check",
            "BB-02|Engrasar rodamientos|182|||service",
        ],
    ),
    "Portuguese letters": (
        """
Equipamento;Atividade;Periodicidade;Responsável;Tempo (min);Máquina parada
Torno;Verificar nível de óleo;D;Operador;5;Não
Torno;Limpar barramento;S;Operador;15;Sim
Prensa;Trocar filtro;T;Mecânico;60;Sim
Prensa;Testar cortina de luz;Q;Eletricista;30;Sim
""",
        [
            "Torno|Verificar nível de óleo|1|||check",
            "Torno|Limpar barramento|7|||service",
            "Prensa|Trocar filtro|91|||renew",
            "Prensa|Testar cortina de luz|15|||test",
        ],
    ),
    "German words": (
        """
Wartungsplan Presse 4
Nr.;Baugruppe;Tätigkeit;Intervall;Zuständig;Letzte Wartung;Nächste Wartung
1;Hydraulik;Ölstand prüfen;täglich;Bediener;;
2;;Filter wechseln;alle 2.000 Bh oder jährlich;Schlosser;14.03.2024;14.03.2025
3;Antrieb;Riemen prüfen;2x jährlich;Schlosser;01.07.2024;01.01.2025
4;;Lager schmieren;14-tägig;Schlosser;;
5;Schutz;UVV Prüfung;1/2 jährlich;Extern;;
6;;Reinigen;bei Bedarf;Bediener;;
""",
        [
            "Presse 4|Ölstand prüfen|1|||check",
            "Presse 4|Filter wechseln|365|2000|h|renew",
            "Presse 4|Riemen prüfen|182|||check",
            "Presse 4|Lager schmieren|14|||service",
            "Presse 4|UVV Prüfung|182|||check",
        ],
    ),
    "intervals as headings": (
        """
Task,Who
DAILY,
Check oil level,Operator
Drain air receiver,Operator
Weekly:,
Clean intake filter,Fitter
Every 500 hours,
Change oil,Fitter
""",
        [
            "plant|Check oil level|1|||check",
            "plant|Drain air receiver|1|||service",
            "plant|Clean intake filter|7|||service",
            "plant|Change oil||500|h|service",
        ],
    ),
    "distance beside months": (
        """
Vehicle,Service,Interval (km),Interval (months),Last service date
V1,Oil change,"10,000",6,15/01/2024
V1,Brake fluid,,24,15/01/2024
V2,Timing belt,"90,000",,20/02/2024
""",
        ["V1|Oil change|182|10000|km|service", "V1|Brake fluid|730|||service", "V2|Timing belt||90000|km|service"],
    ),
    "tasks under frequency columns": (
        """
Machine,Daily,Weekly,Monthly
Lathe,Wipe the ways,"Check belt tension
Grease the chuck",Change coolant
Saw,,Check blade guides,
""",
        [
            "Lathe|Wipe the ways|1|||service",
            "Lathe|Check belt tension|7|||check",
            "Lathe|Grease the chuck|7|||service",
            "Lathe|Change coolant|30|||service",
            "Saw|Check blade guides|7|||check",
        ],
    ),
}


def tasks_of(outcome):
    """Each as "asset|text|days|usage|unit|kind"."""
    rows = (
        (t.asset, t.text, t.interval_h and round(t.interval_h / 24), t.interval_usage, t.usage_unit, t.kind)
        for t in outcome.project[TASKS].records
    )
    return ["|".join(map(plain_text, row)) for row in rows]


@pytest.mark.parametrize("name", LISTS)
def test_list(load, name):
    text, expected = LISTS[name]
    assert likeliest_kind(read_text(text.lstrip(), "plant.csv", Progress())) == "programme"
    assert tasks_of(load("programme", text)) == expected


@pytest.mark.parametrize(
    ("text", "days", "usage"),
    [
        ("Half-yearly", 182.5, None),
        ("3-monthly", 91.25, None),
        ("12M", 365, None),
        ("W2", 14, None),
        ("every other week", 14, None),
        ("Twice a week", 3.5, None),
        ("2 veces al año", 182.5, None),
        ("4x/year", 91.25, None),
        ("tous les deux ans", 730, None),
        ("3-6 months", 91.25, None),
        ("March and September", 182.5, None),
        ("Every 500 hrs or 6 months, whichever comes first", 182.5, 500),
        ("first 50 h, then every 250 h", None, 250),
        ("cada 10.000 km", None, 10_000),
        ("10k miles", None, 10_000),
    ],
)
def test_an_interval(text, days, usage):
    found = likeliest_interval(text)
    assert (found.calendar_h and found.calendar_h / 24, found.usage) == (days, usage)
    assert not is_not_recurring(text)


@pytest.mark.parametrize("text", ["Once", "As required", "First 50 hours", "bei Bedarf"])
def test_what_does_not_recur(text):
    assert is_not_recurring(text)


@pytest.mark.parametrize(
    ("header", "foot", "days", "asked"),
    [
        ("Matériel;Opération;Périodicité", "", 182, True),
        ("Equipo;Actividad;Frecuencia", "", 7, True),
        ("Equipo;Actividad;Frecuencia", "\nS = Semestral", 182, False),
    ],
)
def test_a_letter_goes_by_the_legend_or_the_language(load, header, foot, days, asked):
    outcome = load("programme", f"{header}\nA1;Xq;S\nA2;Xq;M\n{foot}")
    assert round(outcome.project[TASKS]["interval_h"][0] / 24) == days
    assert any(not decision.sure for decision in outcome.draft.decisions) == asked


def test_names_are_matched_to_the_register_and_a_type_is_each_of_its_assets(load):
    plant = load("assets", "Tag,Description,Type\nP-01,Feed pump,Pump\nP-02,Drain pump,Pump\nF-1,Fan,Blower\n").project
    rows = "Equipment,Task,Frequency\nP1,Grease,W\nDrain pump,Clean,M\nRoof fan (F-1),Clean,M\nPumps,Check seal,Q\n"
    outcome = load("programme", rows, plant)
    assert (outcome.project[TASKS]["asset"], outcome.new_assets) == (("P-01", "P-02", "F-1", "P-01", "P-02"), [])


def test_a_second_import_keeps_an_interval_that_was_changed(load):
    text = "Asset,Task,Frequency\nA,Grease,Monthly\n"
    first = load("programme", text).project
    changed = first.with_tables(first[TASKS].with_cells({(0, "interval_h"): 1460.0}))
    assert load("programme", text, changed).project == changed


def test_json_names_keep_every_value(load):
    text = (
        "task,asset,component,kind,trade,duration_h,cost,needs_stop,since_h,max_interval_h,shape,scale_h,"
        "failure_cost,detection_probability\n"
        "A1-1,A1,part 1,renew,Mechanical,5.0,986.0,yes,3279.0,,2.06,17808.0,6902.0,\n"
        "A1-2,A1,part 2,check,Electrical,0.5,45.0,no,0.0,8736.0,1,20160.0,9000.0,0.85\n"
    )
    tasks = load("programme", text).project[TASKS]
    for row, given in enumerate(csv.DictReader(io.StringIO(text.replace("task,", "id,")))):
        assert {name: plain_text(tasks[name][row]) for name in given} == {
            k: v.removesuffix(".0") for k, v in given.items()
        }


def test_an_fmeas_task_and_interval_are_proposed(load):
    text = "Item,Failure mode,S,O,D,Task,Frequency\nSeal,Leak,5,4,3,Inspect the seal,Quarterly\n"
    [action] = recurring_actions(load("fmea", text).project)
    assert (action.text, action.interval_h, action.cause.occurrence) == ("Inspect the seal", 2190, 4)


def test_a_full_stop_after_yes_keeps_the_column(load):
    text = "Asset,Task,Frequency,Needs a stop\nP-1,Grease,Weekly,No.\nP-1,Align,Yearly,Yes.\nP-2,Align,Yearly,Yes"
    assert load("programme", text).draft.table["needs_stop"] == (False, True, True)


def test_looking_for_a_fault_is_a_check(load):
    text = "Asset,Task,Frequency\nWinch,Look for broken wires,Weekly\nWinch,Grease the drum,Monthly"
    assert load("programme", text).draft.table["kind"] == ("check", "service")


def test_a_stop_column_that_cannot_be_read_is_not_passed_over(load):
    text = "Asset,Task,Frequency,Shutdown required\nP-1,Grease,Weekly,whenever\nP-1,Try the trip,Yearly,ask Ops"
    draft = load("programme", text).draft
    assert draft.table["needs_stop"] == (None, None) and draft.table["kind"][1] == "test"
    assert "“Shutdown required” does not say yes or no" in " ".join(draft.proposal.doubts.values())
