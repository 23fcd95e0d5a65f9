"""Invented logbooks, each laid out as some maintenance system or some hand-kept sheet is. None is given a mapping."""

# ruff: noqa: E501

from datetime import datetime, time, timedelta

import pytest

from domain.core.values import plain_text
from domain.importing.notes import Topic
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK


def rows_of(outcome):
    """Each row as "asset|start|hours|kind|cost|text"."""
    table = outcome.project[LOGBOOK]
    columns = [table.cells(name) for name in ("asset", "start", "duration_h", "kind", "cost", "text")]
    shown = ([plain_text(round(c, 2) if type(c) is float else c) for c in row] for row in zip(*columns, strict=True))
    return ["|".join(row).replace(":00|", "|", 1) for row in shown]


EXPORTS = {
    "SAP orders": (
        """
Order;Order Type;Description;Functional Loc.;Description;Equipment;Description;Bas. start date;Basic fin. date;Created on;Main WorkCtr;System status;Cost Center;TotalPlnndCosts;Total act.costs;Currency
4000101;PM01;Seal leaking;PL1-10-P01;Feed water;10004711;Feed pump;14.01.2024;14.01.2024;12.01.2024;MECH;TECO CNF;4711;900,00;1.234,50;EUR
4000102;PM02;Yearly service;PL1-10-P01;Feed water;10004711;Feed pump;03.02.2024;03.02.2024;01.12.2023;MECH;TECO CNF;4711;300,00;120,00-;EUR
4000103;PM01;Lamp out;PL1-20;Hall 2;;;05.02.2024;05.02.2024;05.02.2024;ELEC;REL;4712;0,00;0,00;EUR
""",
        [
            "10004711|2024-01-14||failure|1234.5|Seal leaking",
            "10004711|2024-02-03||repair|-120|Yearly service",
            "PL1-20|2024-02-05||failure|0|Lamp out",
        ],
    ),
    "SAP notifications": (
        """
Notification,Notifictn type,Notif.date,Notif. Time,Equipment,Description,Breakdown,Malfunct. start,Malf.start (time),Malfunct. end,Malf.end (time),Breakdown dur.,Unit,Reported by
10001,M2,01/16/2024,09:00:00,CV-1,Belt torn,X,01/15/2024,22:30:00,01/16/2024,01:00:00,2.50,H,OP1
10002,M1,02/01/2024,10:00:00,CV-2,Roller noisy,,02/01/2024,08:00:00,00/00/0000,00:00:00,0.00,H,OP2
10003,M2,02/20/2024,11:00:00,CV-1,Motor trip,X,02/20/2024,10:00:00,02/20/2024,10:45:00,45,MIN,OP1
""",
        [
            "CV-1|2024-01-15 22:30|2.5|failure||Belt torn",
            "CV-2|2024-02-01 08:00|0|other||Roller noisy",
            "CV-1|2024-02-20 10:00|0.75|failure||Motor trip",
        ],
    ),
    "SAP field names": (
        """
AUFNR\tAUART\tKTEXT\tEQUNR\tTPLNR\tERDAT\tGSTRP\tKOSTL
000004000101\tZM01\tOil leak at gearbox\t000000000010004711\tA-1\t20240110\t20240114\t0000004711
000004000102\tPM02\tService\t000000000010004712\tA-2\t20240111\t20240203\t0000004711
""",
        [
            "000000000010004711|2024-01-14||failure||Oil leak at gearbox",
            "000000000010004712|2024-02-03||repair||Service",
        ],
    ),
    "SAP list saved as text": (
        """
21.03.2024                 Dynamische Listenausgabe                 1
---------------------------------------------------------------------
|  Auftrag |Art |Kurztext      |Equipment|Eckstart  |    Istkosten |
---------------------------------------------------------------------
|  4000101 |PM01|Lager defekt  |P-101    |14.01.2024|     1.200,00 |
|  4000102 |PM02|Wartung       |P-102    |03.02.2024|        80,50 |
|* |    |              |         |          |     1.280,50 |
---------------------------------------------------------------------
""",
        ["P-101|2024-01-14||failure|1200|Lager defekt", "P-102|2024-02-03||repair|80.5|Wartung"],
    ),
    "SAP in Spanish": (
        """
Aviso;Clase de aviso;Fecha de aviso;Descripción;Equipo;Denominación;Ubicación técnica;Inicio avería;Hora inicio avería;Fin de avería;Hora fin avería;Parada;Duración parada
1001;M2;16.01.2024;Fuga de aceite;B-01;Bomba uno;PL-A;15.01.2024;08:00:00;15.01.2024;09:30:00;X;1,50
1002;M2;20.01.2024;Ruido en motor;B-01;Bomba uno;PL-A;19.01.2024;23:00:00;20.01.2024;03:00:00;X;4,00
""",
        ["B-01|2024-01-15 08:00|1.5|failure||Fuga de aceite", "B-01|2024-01-19 23:00|4|failure||Ruido en motor"],
    ),
    "Maximo": (
        """
WONUM,DESCRIPTION,ASSETNUM,LOCATION,SITEID,WORKTYPE,STATUS,STATUSDATE,REPORTDATE,TARGSTARTDATE,ACTSTART,ACTFINISH,ESTDUR,ACTLABHRS,ACTLABCOST,ACTMATCOST,ESTLABCOST,FAILURECODE,WOPRIORITY
1001,Pump leaking,11430,BR430,BEDFORD,CM,CLOSE,1/20/24 8:00 AM,1/14/24 7:00 AM,1/15/24 8:00 AM,1/14/24 9:00 AM,1/14/24 1:30 PM,2:00,9:00,450.00,"1,000.25",100,PUMPS,1
1002,Quarterly service,11450,BR450,BEDFORD,PM,COMP,2/5/24 8:00 AM,2/1/24 7:00 AM,2/3/24 8:00 AM,2/3/24 12:00 AM,2/3/24 2:00 AM,1:00,2:00,100.00,0.00,50,,3
1003,Shaft snapped,11430,BR430,BEDFORD,EM,CLOSE,3/5/24 8:00 AM,3/1/24 7:00 AM,3/3/24 8:00 AM,3/2/24 11:00 PM,3/3/24 12:30 AM,1:00,3:00,150.00,50.00,50,PUMPS,1
""",
        [
            "11430|2024-01-14 09:00|4.5|failure|1450.25|Pump leaking",
            "11450|2024-02-03|2|repair|100|Quarterly service",
            "11430|2024-03-02 23:00|1.5|failure|200|Shaft snapped",
        ],
    ),
    "Maximo report": (
        """
Work Order List,,,,,,,
Site: NORTH,,,,,,,
Work Order,Description,Location,Asset,Asset Description,Work Type,Reported Date,Actual Total Cost
1001,Fan vibrating,AHU-R,F-1,Supply fan,CM,14-JAN-24,"$1,200.00"
1002,Gauge check,AHU-R,F-2,Return fan,CAL,03-FEB-24,($35.50)
Number of Records:,2,,,,,,
3/21/24 9:15 AM,,,,,,,Page 1 of 1
""",
        ["F-1|2024-01-14||failure|1200|Fan vibrating", "F-2|2024-02-03||inspect|-35.5|Gauge check"],
    ),
    "a French system": (
        """
N° BT;Code équipement;Libellé équipement;Libellé BT;Type d'intervention;Date de création;Date de début;Date de fin;Temps d'arrêt;Coût MO;Coût pièces;Etat;Intervenant
BT001;PR-01;Presse 1;Fuite vérin;CURA;13/01/2024;14/01/2024 08h30;14/01/2024 10h00;1h30;1 200,50 €;100 €;Clos;MEC1
BT002;PR-02;Presse 2;Graissage;PREV;01/02/2024;03/02/2024 06h00;03/02/2024 06h45;0h45;40,00 €;;Clos;MEC2
BT003;PR-01;Presse 1;Ajout carter;AMEL;01/02/2024;05/02/2024 06h00;05/02/2024 09h00;#;/;/;Clos;MEC2
""",
        [
            "PR-01|2024-01-14 08:30|1.5|failure|1300.5|Fuite vérin",
            "PR-02|2024-02-03 06:00|0.75|repair|40|Graissage",
            "PR-01|2024-02-05 06:00|3|other||Ajout carter",
        ],
    ),
    "a Spanish stop book": (
        """
REGISTRO DE AVERÍAS 2024;;;;;;;
Nº;FECHA;TURNO;MÁQUINA;DESCRIPCIÓN DE LA FALLA;HORA DE PARO;HORA DE ARRANQUE;TIPO DE MTTO
1;lunes, 15 de enero de 2024;A;Llenadora;Atasco;10:00 p. m.;12:30 a. m.;Correctivo
2;3 feb 2024;B;Etiquetadora;Engrase;8:00 a. m.;9:00 a. m.;Mtto. Preventivo
3;05-dic-23;B;Llenadora;Sensor;1:00 p. m.;1:20 p. m.;NO PROGRAMADO
""",
        [
            "Llenadora|2024-01-15 22:00|2.5|failure||Atasco",
            "Etiquetadora|2024-02-03 08:00|1|repair||Engrase",
            "Llenadora|2023-12-05 13:00|0.33|failure||Sensor",
        ],
    ),
    "Brazilian work orders": (
        """
Nº OS;TAG;Descrição do Equipamento;Setor;Tipo de Manutenção;Data de Abertura;Hora Abertura;Data de Fechamento;Hora Fechamento;Tempo Parado (min);Descrição do Serviço;Custo Total (R$);Status
101;BB-01;Bomba;Utilidades;Corretiva Emergencial;14/01/2024;08:00;15/01/2024;17:00;90;Troca do selo;R$ 1.250,00;Fechada
102;CP-01;Compressor;Utilidades;Preditiva;03/02/2024;09:10;03/02/2024;10:00;0;Análise de vibração;R$ -;Fechada
""",
        [
            "BB-01|2024-01-14 08:00|1.5|failure|1250|Troca do selo",
            "CP-01|2024-02-03 09:10|0|inspect||Análise de vibração",
        ],
    ),
    "a German shift book": (
        """
Lfd. Nr.;Datum;Schicht;Maschinen-Nr.;Fehlerbeschreibung;von;bis;Stillstandszeit;Instandhaltungsart;Kostenstelle;Reparaturkosten
1;Mo, 15.01.24;Früh;M12;Spindel klemmt;6.30;8.00;90;Störung;4711;1.200,- €
2;3. März 2024;Nacht;M7;Ölwechsel;22.15;22.45;30;Wartung;4711;80,50 €
""",
        ["M12|2024-01-15 06:30|1.5|failure|1200|Spindel klemmt", "M7|2024-03-03 22:15|0.5|repair|80.5|Ölwechsel"],
    ),
    "year, month and day apart": (
        """
Año,Mes,Día,Equipo,Horas de parada,Observaciones
2024,Enero,15,Molino,2.5,Chumacera
2024,2,3,Molino,1,Correa
""",
        ["Molino|2024-01-15|2.5|failure||Chumacera", "Molino|2024-02-03|1|failure||Correa"],
    ),
    "a data frame": (
        """
,event_id,machine_id,machine_type,failure_timestamp,repair_end_timestamp,downtime_minutes,failure_type,maintenance_type,operating_hours,cost_usd,technician_id
0,E1,12.0,CNC,2024-01-15T08:30:00Z,2024-01-15T10:00:00Z,90,Spindle,unscheduled,41200,1500.5,T1
1,E2,7.0,Lathe,2024-02-03T06:00:00.000+01:00,2024-02-03T06:45:00.000+01:00,45,None,scheduled,40100,NaN,T2
""",
        ["12|2024-01-15 08:30|1.5|failure|1500.5|", "7|2024-02-03 06:00|0.75|repair||"],
    ),
    "a turbine's stop list": (
        """
# Exported 2024-03-01
# Time zone: UTC
Timestamp start,Timestamp end,Duration,Turbine,Status,Code,Message,IEC category
2024-01-15 08:30:00,2024-01-16 10:00:00,25:30:00,WTG01,Stop,3110,Frequency converter error,Forced outage
2024-02-03 06:00:00,-,-,WTG02,Stop,20,Manual stop on site,Scheduled Maintenance
""",
        [
            "WTG01|2024-01-15 08:30|25.5|failure||Frequency converter error",
            "WTG02|2024-02-03 06:00||repair||Manual stop on site",
        ],
    ),
    "a fleet's repairs": (
        """
Unit No,Make,Odometer,Date In,Date Out,Repair Reason,Job Description,Labor Hours,Labor Cost,Parts Cost,Total Cost
T-101,VOLVO,45210,01/15/2024,01/17/2024,BREAKDOWN,Alternator,3.5,350,420,770
T-102,MAN,39000,02/03/2024,02/03/2024,PM SERVICE,Service A,1,100,60,160
""",
        ["T-101|2024-01-15|3.5|failure|770|Alternator", "T-102|2024-02-03|1|repair|160|Service A"],
    ),
    "planned or not": (
        """
Line,Equipment Name,Stop Time,Restart Time,Planned?,Reason
L1,Filler,2024-01-15 08:30,2024-01-15 09:00,No,Jam
L1,Capper,2024-01-16 08:30,2024-01-16 10:30,Yes,Changeover
""",
        ["Filler|2024-01-15 08:30|0.5|failure||Jam", "Capper|2024-01-16 08:30|2|repair||Changeover"],
    ),
    "stop and start clocks": (
        """
Date,M/C,Stop time,Start time,Nature of problem,Attended by
15-01-2024,Loom 1,0830,0915,Weft break,Fitter
16-01-2024,Loom 2,2340,0010,Belt cut,Fitter
17-01-2024,Loom 2,1400,1600,Motor burnt,Fitter
""",
        [
            "Loom 1|2024-01-15 08:30|0.75|failure||Weft break",
            "Loom 2|2024-01-16 23:40|0.5|failure||Belt cut",
            "Loom 2|2024-01-17 14:00|2|failure||Motor burnt",
        ],
    ),
    "misspelt headers": (
        """
Equipement,Falure Date,Downtme (hrs),Discription,Cots
P1,2024-01-15,2,Seal,
P2,2024-01-16,3,Bearing,
""",
        ["P1|2024-01-15|2|failure||Seal", "P2|2024-01-16|3|failure||Bearing"],
    ),
    "an unknown language": (
        """
Päivä;Laite;Vian kuvaus
15.1.2024;Pumppu 1;Tiiviste vuotaa pahasti
3.2.2024;Pumppu 1;Laakeri pitää kovaa ääntä
""",
        [
            "Pumppu 1|2024-01-15||failure||Tiiviste vuotaa pahasti",
            "Pumppu 1|2024-02-03||failure||Laakeri pitää kovaa ääntä",
        ],
    ),
    "no header": (
        """
2024-01-15,Press 1,Breakdown,Hydraulic hose burst
2024-02-03,Press 1,Preventive,Oil and filter changed
""",
        ["Press 1|2024-01-15||failure||Hydraulic hose burst", "Press 1|2024-02-03||repair||Oil and filter changed"],
    ),
    "four date spellings, newest first": (
        """
Asset,Date,Hours,Minutes
A,"March 7th, 2024",1,30
A,45350,0,45
A,23/02/2024,2,0
A,2024/01/05,0,6
""",
        [
            "A|2024-03-07|1.5|failure||",
            "A|2024-02-28|0.75|failure||",
            "A|2024-02-23|2|failure||",
            "A|2024-01-05|0.1|failure||",
        ],
    ),
    "grouped under headings with subtotals": (
        """
Machine,Date,Fault,Downtime (h)
Press 1,,,
,2024-01-15,Hose,2
,2024-01-20,Valve,1
Total Press 1,,,3
Oven,,,
,2024-02-03,Total loss of heat,4
Oven Total,,,4
Machine,Date,Fault,Downtime (h)
Saw,2024-02-05,Blade,1
,,,8
""",
        [
            "Press 1|2024-01-15|2|failure||Hose",
            "Press 1|2024-01-20|1|failure||Valve",
            "Oven|2024-02-03|4|failure||Total loss of heat",
            "Saw|2024-02-05|1|failure||Blade",
        ],
    ),
    "the date written once a day, and ditto marks": (
        """
Date,Machine,Problem,Mins
15/01/2024,Saw,Blade,10
,Drill,Chuck,20
,〃,Belt,30
16/01/2024,Saw,Guard,15
""",
        [
            "Saw|2024-01-15|0.17|failure||Blade",
            "Drill|2024-01-15|0.33|failure||Chuck",
            "Drill|2024-01-15|0.5|failure||Belt",
            "Saw|2024-01-16|0.25|failure||Guard",
        ],
    ),
    "a header over two rows, and a row of units": (
        """
Machine,Start,,End,,Cost,Fault
,Date,Time,Date,Time,,
,dd/mm/yy,hh:mm,dd/mm/yy,hh:mm,k€,
Kiln,02/01/24,22:00,03/01/24,04:00,1.5,Burner
""",
        ["Kiln|2024-01-02 22:00|6|failure|1500|Burner"],
    ),
    "one machine's history card": (
        """
Equipment history card,,,
Machine:,Compressor 2,Location:,Utilities
,,,
Date,Details of work,Type,Time taken
2024-01-15,Valve plate cracked,B/D,3 hrs
2024-02-03,Oil change,PM,45 mins
""",
        ["Compressor 2|2024-01-15|3|failure||Valve plate cracked", "Compressor 2|2024-02-03|0.75|repair||Oil change"],
    ),
    "a summary beside the log": (
        """
Date,Machine,Downtime (h),,Machine,Total downtime
2024-01-15,Saw,1,,Saw,3
2024-01-16,Saw,2,,Drill,4
2024-01-17,Drill,4,,,
""",
        ["Saw|2024-01-15|1|failure||", "Saw|2024-01-16|2|failure||", "Drill|2024-01-17|4|failure||"],
    ),
    "repair means corrective where nothing else does": (
        """
Asset ID,Asset Type,Service Date,Next Service Date,Service Type,Notes
A1,Pump,2024-01-15,2024-07-15,Repair,Seal
A1,Pump,2024-02-15,2024-08-15,Inspection,Fine
A1,Pump,2024-03-15,2024-09-15,Replacement,Impeller
""",
        ["A1|2024-01-15||failure||Seal", "A1|2024-02-15||inspect||Fine", "A1|2024-03-15||replace||Impeller"],
    ),
    "bilingual headers": (
        """
Datum / Date;Anlage / Equipment;Dauer / Duration [min];Störung / Fault
15.01.2024;Ofen;30;Brenner
""",
        ["Ofen|2024-01-15|0.5|failure||Brenner"],
    ),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_export(load, name):
    text, expected = EXPORTS[name]
    outcome = load("logbook", text)
    assert rows_of(outcome) == expected
    assert not [note.message for note in outcome.notes if note.topic is Topic.BAD_CELL]


def test_an_equipment_description_goes_to_the_asset_list(load):
    assets = load("logbook", EXPORTS["Maximo report"][0]).project[ASSETS]
    assert list(zip(assets["asset"], assets["description"], strict=True)) == [
        ("F-1", "Supply fan"),
        ("F-2", "Return fan"),
    ]


def test_a_sheet_for_each_machine(load):
    header = ["Date", "Fault", "Downtime (h)"]
    sheets = {
        "Saw": [header, [datetime(2024, 1, 15), "Blade", 1]],
        "Drill": [header, [datetime(2024, 1, 16), "Chuck", 2]],
    }
    assert rows_of(load("logbook", sheets)) == ["Saw|2024-01-15|1|failure||Blade", "Drill|2024-01-16|2|failure||Chuck"]


def test_sheets_with_other_headers_orders_and_units_are_joined(load):
    sheets = {
        "2023": [["Date", "Machine", "Downtime (h)", "Fault"], [datetime(2023, 1, 15), "Saw", 1.5, "Blade"]],
        "2024": [
            ["Log"],
            [],
            ["Equipment", "Fault", "Failure date", "Downtime (min)"],
            ["Saw", "Guard", "16/01/2024", 30],
        ],
    }
    assert rows_of(load("logbook", sheets)) == [
        "Saw|2023-01-15|1.5|failure||Blade",
        "Saw|2024-01-16|0.5|failure||Guard",
    ]


def test_copies_summaries_and_hidden_sheets_are_left_out_and_named(load, write):
    header = ["Date", "Machine", "Downtime (h)"]
    rows = [[datetime(2024, 1, day), "Saw", day] for day in (1, 2, 3)]
    sheets = {
        "Pivot": [["Machine", "Sum of Downtime"], ["Saw", 6]],
        "January": [header, *rows[:2]],
        "All": [header, *rows],
        "Scratch": [header, [datetime(2020, 1, 1), "Old", 1]],
    }
    outcome = load("logbook", write(sheets, hidden=["Scratch"]))
    assert outcome.added == 3
    assert all(any(f"“{name}”" in remark for remark in outcome.remarks) for name in ("Pivot", "January", "Scratch"))


def test_months_side_by_side(load):
    header = ["Date", "Machine", "Hours"]
    rows = [[*header, None, *header], ["2024-01-15", "Saw", 1, None, "2024-02-15", "Saw", 3], ["2024-01-16", "Saw", 2]]
    outcome = load("logbook", {"Log": rows})
    assert outcome.project[LOGBOOK]["duration_h"] == (1, 2, 3)
    assert not outcome.notes


def test_a_merged_cell_names_each_row_but_its_cost_counts_once(load):
    rows = [
        ["Date", "Machine", "Fault", "Cost"],
        [datetime(2024, 1, 15), "Saw", "Blade", 100],
        [None, None, "Guard", None],
    ]
    outcome = load("logbook", {"Log": rows}, merges=["A2:A3", "B2:B3", "D2:D3"])
    assert rows_of(outcome) == ["Saw|2024-01-15||failure|100|Blade", "Saw|2024-01-15||failure||Guard"]


def test_time_cells(load):
    rows = [
        ["Date", "Time", "Machine", "Downtime"],
        [datetime(2024, 1, 15), time(8, 30), "Saw", time(1, 30)],
        [datetime(2024, 1, 16), time(9), "Saw", timedelta(hours=50)],
        [time(0), time(0), "Saw", 2],
    ]
    outcome = load("logbook", {"Log": rows})
    assert rows_of(outcome) == [
        "Saw|2024-01-15 08:30|1.5|failure||",
        "Saw|2024-01-16 09:00|50|failure||",
        "Saw||2|failure||",
    ]
    assert [note.where for note in outcome.notes] == ["Log!A4"]


def test_dates_that_a_spreadsheet_turned_round_are_turned_back(load):
    days = [datetime(2024, 5, 1), "15/01/2024", "28/01/2024", datetime(2024, 3, 2), datetime(2024, 11, 2), "20/02/2024"]
    outcome = load("logbook", {"Log": [["Date", "Machine"], *([day, "Saw"] for day in days)]})
    assert [f"{day:%d.%m}" for day in outcome.project[LOGBOOK]["start"]] == [
        "05.01",
        "15.01",
        "28.01",
        "03.02",
        "11.02",
        "20.02",
    ]
    assert [decision.aspect.value for decision in outcome.draft.decisions if not decision.sure] == [
        "swap day and month"
    ]
