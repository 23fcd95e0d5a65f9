"""Invented logbooks, laid out as people keep them. None is given a mapping."""

# ruff: noqa: E501

import pytest

from domain.importing.notes import Topic

BOOKS = {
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
        ["Filler|2024-01-15 08:30|0.5|failure||Jam", "Capper|2024-01-16 08:30|2|other||Changeover"],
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
    "failure types and durations in words": (
        """
ID_Intervention,Date,ID_Machine,Duree_Arret_h,Type_Panne,Technicien,Pieces_Changees
I1,15-01-2024,M-01,13 heures 30 min,surchauffe,A,Aucune
I2,2024-01-17,M-02,41h45,PANNE HYDRAULIQUE,B,Joint
I3,19.01.2024,M-02,9:45,Def. Lubrification,B,Joint
""",
        ["M-01|2024-01-15|13.5|failure||", "M-02|2024-01-17|41.75|failure||", "M-02|2024-01-19|9.75|failure||"],
    ),
    "stops by department": (
        """
Data,Turno,Linha,Máquina,Motivo da Parada,Início,Fim,Total (min),Área Responsável
15/01/2024,1,L1,Enchedora,Quebra de eixo,08:00,08:45,45,Mecânica
15/01/2024,1,L1,Enchedora,Falta de material,09:00,09:15,15,Produção
16/01/2024,2,L2,Enchedora,Setup,14:00,15:00,60,Produção
17/01/2024,2,L2,Rotuladora,Sensor queimado,14:00,15:00,60,Elétrica
""",
        [
            "Enchedora|2024-01-15 08:00|0.75|failure||Quebra de eixo",
            "Enchedora|2024-01-15 09:00|0.25|other||Falta de material",
            "Enchedora|2024-01-16 14:00|1|other||Setup",
            "Rotuladora|2024-01-17 14:00|1|failure||Sensor queimado",
        ],
    ),
    "a machine's name beside its number": (
        """
Sr. No.,Date,Shift,Line,M/c Name,M/c No.,Problem Observed,Root Cause,Action Taken,B/D Start Time,B/D End Time,Total B/D Time (Min),Attended By,Status
1,15.01.24,A,L1,CNC Lathe,CNC-01,Turret stuck,Chips,Cleaned,10.30 AM,11.15 AM,45,X,Closed
2,16.01.24,B,L1,CNC Lathe,CNC-02,No coolant,Pump,Changed,2.30 PM,3.00 PM,30,X,Closed
""",
        ["CNC-01|2024-01-15 10:30|0.75|failure||Turret stuck", "CNC-02|2024-01-16 14:30|0.5|failure||No coolant"],
    ),
    "downtime beside man-hours": (
        """
Nro OT,Fecha Programada,Fecha Ejecución,Código Equipo,Equipo,Área,Tipo Mtto,Trabajo Realizado,T. Parada (h),H-H,Costo Repuestos (S/.),Costo M.O. (S/.)
1,13/01/2024,15/01/2024,EQ-1,Chancadora,Planta,MC,Cambio de faja,2.5,5,100,50
2,20/01/2024,22/01/2024,EQ-2,Zaranda,Planta,MP,Engrase,1,1,10,5
""",
        ["Chancadora|2024-01-15|2.5|failure|150|Cambio de faja", "Zaranda|2024-01-22|1|repair|15|Engrase"],
    ),
    "numbered failures": (
        """
Equipment,Failure No,Failure Date,TBF (hrs),TTR (hrs),Cumulative TBF
LHD1,1,15-Jan-24,120,3,120
LHD1,2,25-Jan-24,220,5,340
""",
        ["LHD1|2024-01-15|3|failure||", "LHD1|2024-01-25|5|failure||"],
    ),
    "the year in a column of its own": (
        """
Year,Month,Week,Date,Equipment,Downtime (hrs),Remarks
2024,Jan,3,15-Jan,Kiln,2,Burner
2024,Feb,6,3-Feb,Kiln,1,Fan
""",
        ["Kiln|2024-01-15|2|failure||Burner", "Kiln|2024-02-03|1|failure||Fan"],
    ),
    "the year in the title": (
        """
Breakdown log 2023,,,
Date,Machine,Fault,Minutes
15-Jan,Saw,Blade,20
03-Feb,Saw,Guard,30
""",
        ["Saw|2023-01-15|0.33|failure||Blade", "Saw|2023-02-03|0.5|failure||Guard"],
    ),
    "minutes and seconds": (
        """
Start,Machine,Duration,End
2024-01-15 08:00:00,A,05:30,2024-01-15 08:05:30
2024-01-15 09:00:00,A,12:10,2024-01-15 09:12:10
""",
        ["A|2024-01-15 08:00|0.09|failure||", "A|2024-01-15 09:00|0.2|failure||"],
    ),
    "times that lost their format": (
        """
Date,Machine,Start,End,Duration
45306,A,0.333333333,0.395833333,0.0625
45307,A,0.5,0.520833333,0.020833333
""",
        ["A|2024-01-15 08:00|1.5|failure||", "A|2024-01-16 12:00|0.5|failure||"],
    ),
    "a column for each kind": (
        """
Date,Equipment,PM,CM,Description
15/01/2024,A,1,0,Grease
16/01/2024,A,0,1,Leak
""",
        ["A|2024-01-15||repair||Grease", "A|2024-01-16||failure||Leak"],
    ),
    "several dates, none headed as one": (
        """
Asset,Install Date,Last Maintenance,Failure,Repair Hours
P-1,2015-01-15,2023-01-15,2024-01-15,3
P-2,2016-01-15,2023-02-15,2024-02-15,3
""",
        ["P-1|2024-01-15|3|failure||", "P-2|2024-02-15|3|failure||"],
    ),
}


@pytest.mark.parametrize("name", BOOKS)
def test_book(load, rows_of, name):
    text, expected = BOOKS[name]
    outcome = load("logbook", text)
    assert rows_of(outcome) == expected
    assert not [note.message for note in outcome.notes if note.topic is Topic.BAD_CELL]
