"""Invented rows under the headers that maintenance systems export. None is given a mapping."""

# ruff: noqa: E501

import pytest

from domain.importing.notes import Topic
from domain.plant.assets import ASSETS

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
    "SAP, with an open notification": (
        """
Notification,Notifictn type,Notif.date,Description,Equipment,Description,Functional Loc.,Malfunct. start,Start Malfn (T),Malfunct.end,Malfunction end,Completn date,System status,ObjPartCodeText
101,M2,16.01.2024,Belt torn,1000577,Conveyor 1,A-B-1,15.01.2024,22:30:00,16.01.2024,01:00:00,20.01.2024,NOCO,Belt
102,M2,17.01.2024,Motor hot,1000577,Conveyor 1,A-B-1,17.01.2024,08:30:00,17.01.2024,09:00:00,20.01.2024,NOCO,Motor
103,M1,19.01.2024,Lamp,1000578,Conveyor 2,A-B-2,18.01.2024,10:30:00,,00:00:00,,OSNO DLFL,
""",
        [
            "1000577|2024-01-15 22:30|2.5|failure||Belt torn",
            "1000577|2024-01-17 08:30|0.5|failure||Motor hot",
            "1000578|2024-01-18 10:30||other||Lamp",
        ],
    ),
    "SAP, where Description is the equipment's": (
        """
Notifictn Type,Created On,Coding,Equipment,Description,Breakdown Dur.,Malfunct. Start,Why1,Due To 1,Action taken,Coding code txt
M2,2024-01-16,MECH,1000005774,Ring frame 12,1.5,2024-01-15,Belt cut,Wear,Belt changed,Mechanical Breakdown
M2,2024-01-18,ELEC,1000005774,Ring frame 12,0.5,2024-01-17,Fuse blown,Short,Fuse changed,Electrical Breakdown
M2,2024-01-19,ELEC,1000005775,Ring frame 13,2,2024-01-19,Drive trip,Dust,Cleaned,Electrical Breakdown
""",
        [
            "1000005774|2024-01-15|1.5|failure||Belt changed",
            "1000005774|2024-01-17|0.5|failure||Fuse changed",
            "1000005775|2024-01-19|2|failure||Cleaned",
        ],
    ),
    "SAP in French, with planned dates": (
        """
Ordre;Type d'ordre;Désignation;Poste technique;Equipement;Désignation;Date début plf;Date fin planif;Total réel;Statut système
1;PM01;Fuite;A-1;100;Pompe;15.01.2024;18.01.2024;1 200,00;TCLO
2;PM01;Bruit;A-1;100;Pompe;19.01.2024;20.01.2024;200,00;TCLO
3;PM02;Visite;A-2;101;Four;21.01.2024;22.01.2024;0,00;TCLO
""",
        ["100|2024-01-15||failure|1200|Fuite", "100|2024-01-19||failure|200|Bruit", "101|2024-01-21||repair|0|Visite"],
    ),
    "SAP in Portuguese, with site codes": (
        """
Ordem;Tipo de ordem;Texto breve;Equipamento;Local de instalação;Data-base do início;Data-base do fim;Custos tot.reais;Custos tot.plan.;Data de entrada
1;YCOR;Vazamento;100;A-1;15.01.2024;18.01.2024;1.200,00;500,00;10.01.2024
2;YPRV;Lubrificar;100;A-1;25.01.2024;28.01.2024;200,00;500,00;11.01.2024
""",
        ["100|2024-01-15||failure|1200|Vazamento", "100|2024-01-25||repair|200|Lubrificar"],
    ),
    "CORIM's field names": (
        """
NUMERO;LIBE_INTER;APPE_HABIT;PARC;STATUT;TYPE_MAINT;DEMANDE;COMPTE_RENDU;DUREE_ARRE;DATEDEB_PREVU;DATEDEB_REEL;DATEFIN_PREVU;DATEFIN_REEL;DATE_DEMANDE;DURE_REEL;COUT_MAG;COUT_ADI
1;Fuite vérin;MACH0337;;H;CO;Fuite;Joint changé;1,5;13/01/2024 08:00;15/01/2024 08:00;13/01/2024 09:00;15/01/2024 10:00;12/01/2024;2;100,5;20
2;Graissage;MACH0084;;H;PR;;Fait;0;20/01/2024 08:00;22/01/2024 08:00;20/01/2024 09:00;22/01/2024 10:00;12/01/2024;2;0;0
""",
        ["MACH0337|2024-01-15 08:00|1.5|failure|120.5|Fuite vérin", "MACH0084|2024-01-22 08:00|0|repair|0|Graissage"],
    ),
    "CORIM's titles, with a job not yet done": (
        """
Numéro;Libellé;Code parc;Libellé parc;Statut;Type de maintenance;Code nature d'intervention;Date de début prévue;Date de début réelle;Date de fin réelle;Durée réelle;Durée d'arrêt;Coût total
1;Fuite vérin;MACH0337;Presse;Historisée;Correctif;MEC;13/01/2024 08:00;15/01/2024 08:00;15/01/2024 10:00;2;1,5;100
2;Graissage;MACH0084;Tour;Historisée;Préventif;MEC;20/01/2024 08:00;22/01/2024 08:00;22/01/2024 10:00;2;0;0
3;Graissage;MACH0084;Tour;A faire;Préventif;MEC;20/01/2031 08:00;;;;;
""",
        [
            "MACH0337|2024-01-15 08:00|1.5|failure|100|Fuite vérin",
            "MACH0084|2024-01-22 08:00|0|repair|0|Graissage",
            "MACH0084|2031-01-20 08:00||repair||Graissage",
        ],
    ),
    "a French system that names the asset Désignation": (
        """
Type de panne;Durée arrêt (h);Résumé intervention;Date intervention;Désignation;Date demande;Résultat;Cause;Organe;Coût matériel;Nombre d'heures;Coût total intervention;[Pièce].Désignation;[Pièce].Quantité
Mécanique;0,5;Bourrage sortie;15/01/2024;Plieuse 1;14/01/2024;OK;Usure;Tapis;10;1;60;Courroie;1
Electrique;1,5;Capteur HS remplacé;16/01/2024;Plieuse 1;14/01/2024;OK;Choc;Capteur;20;1;70;Capteur;1
Hydraulique;2;Fuite flexible;19/01/2024;Presse 2;18/01/2024;OK;Usure;Flexible;0;2;100;;
Mécanique;2;Chaîne cassée;21/01/2024;Presse 2;18/01/2024;OK;Usure;Chaîne;0;2;100;;
""",
        [
            "Plieuse 1|2024-01-15|0.5|failure|60|Bourrage sortie",
            "Plieuse 1|2024-01-16|1.5|failure|70|Capteur HS remplacé",
            "Presse 2|2024-01-19|2|failure|100|Fuite flexible",
            "Presse 2|2024-01-21|2|failure|100|Chaîne cassée",
        ],
    ),
    "a blank downtime that start and end do not fill": (
        """
N° OT;Machine;Date demande;Début;Fin;Type;Libellé;Compte rendu;Durée arrêt (h);Arrêt;Symptôme;Cause;Remède;Intervenant;Temps (h)
1;PO-01;14/01/2024;15/01/2024 08:00;15/01/2024 10:00;Dépannage;Fuite;Joint;1,5;Oui;Fuite;Usure;Joint;A;2
2;PO-01;14/01/2024;16/01/2024 08:00;16/01/2024 10:00;Correctif différé;Bruit;Rlt;;Non;Bruit;Usure;Rlt;A;2
""",
        ["PO-01|2024-01-15 08:00|1.5|failure||Fuite", "PO-01|2024-01-16 08:00||failure||Bruit"],
    ),
    "costs in three parts": (
        """
n° OT d'origine;code équipement;nature;défaillance;date de début des travaux;date de fin des travaux;date de détection de la panne;date d'arrêt équipement;date de remise en service;durée d'arrêt (h);mode de défaillance;description;heures MO totales;coût MO;coût pièces;coût externe
1;P1;corrective;oui;15/01/2024 10:00;15/01/2024 11:00;15/01/2024 07:00;15/01/2024 08:00;15/01/2024 12:00;4;ELP;Fuite;2;100;50;25
""",
        ["P1|2024-01-15 07:00|4|failure|175|Fuite"],
    ),
    "Maximo, with no actual start on some orders": (
        """
Work Order,Description,Location,Asset,Status,Work Type,Target Start,Scheduled Start,Actual Start,Actual Finish,Reported Date,Duration
1,Leak,L1,A1,CLOSE,CM,1/13/24 8:00 AM,,1/15/24 8:00 AM,1/15/24 11:00 AM,1/12/24 8:00 AM,1:00
2,Noise,L1,A1,CAN,CM,1/16/24 8:00 AM,,,,1/16/24 7:00 AM,1:00
3,Trip,L2,,COMP,EM,,,,1/19/24 8:00 AM,1/18/24 8:00 AM,0:00
4,PM,L2,A2,CLOSE,PM,1/20/24 8:00 AM,,1/21/24 8:00 AM,1/21/24 9:00 AM,1/1/24 8:00 AM,1:00
""",
        [
            "A1|2024-01-15 08:00|1|failure||Leak",
            "A1|2024-01-16 07:00|1|failure||Noise",
            "L2|2024-01-18 08:00|0|failure||Trip",
            "A2|2024-01-21 08:00|1|repair||PM",
        ],
    ),
    "a turbine's status list": (
        """
Timestamp start,Timestamp end,Duration,Status,Code,Message,Comment,Service contract category,IEC category
2016-01-14 19:28:03,2016-01-23 14:36:32,211:08:29,Stop,111,Emergency stop nacelle,,Emergency stop switch (Nacelle) (11),Forced outage
2016-01-14 19:38:03,-,-,Warning,3835,Cable panel breaker open,,Warnings (27),
2016-01-23 14:36:32,2016-01-23 14:37:32,00:01:00,Informational,0,System OK,,System OK (32),Full Performance
2016-01-24 14:36:32,2016-01-24 15:36:32,01:00:00,Stop,20,Manual stop,,Manual (1),Scheduled Maintenance
""",
        [
            "plant|2016-01-14 19:28:03|211.14|failure||Emergency stop nacelle",
            "plant|2016-01-14 19:38:03||other||Cable panel breaker open",
            "plant|2016-01-23 14:36:32|0.02|other||System OK",
            "plant|2016-01-24 14:36:32|1|repair||Manual stop",
        ],
    ),
    "machine states": (
        """
timestamp,machine,state,duration_s
2024-01-15 08:00,M1,RUNNING,3600
2024-01-15 09:00,M1,DOWN,600
2024-01-15 09:10,M1,IDLE,300
2024-01-15 09:15,M1,RUNNING,3000
""",
        [
            "M1|2024-01-15 08:00|1|other||",
            "M1|2024-01-15 09:00|0.17|failure||",
            "M1|2024-01-15 09:10|0.08|other||",
            "M1|2024-01-15 09:15|0.83|other||",
        ],
    ),
    "days with and without a failure": (
        """
Date,Machine_ID,Assembly_Line_No,Hydraulic_Pressure(bar),Spindle_Speed(RPM),Downtime
31-12-2021,Mk-L1,Shopfloor-L1,71.04,25892.0,Machine_Failure
30-12-2021,Mk-L1,Shopfloor-L1,72.04,25892.0,No_Machine_Failure
29-12-2021,Mk-L2,Shopfloor-L2,72.04,25892.0,No_Machine_Failure
""",
        ["Mk-L1|2021-12-31||failure||", "Mk-L1|2021-12-30||other||", "Mk-L2|2021-12-29||other||"],
    ),
    "a fleet system's downtime, as its user had it": (
        """
UNIT_NO,WO_NO,OPEN_DT,COMPLETED_DT,JOB_REASON,LABOR_HRS,DOWNTIME_HRS_USER,TOTAL_COST
00141,900001,15-JAN-24,16-JAN-24,BREAKDOWN,1.2,3.5,312.4
00241,900002,20-JAN-24,20-JAN-24,PM,2,0.75,80
""",
        ["00141|2024-01-15|3.5|failure|312.4|", "00241|2024-01-20|0.75|repair|80|"],
    ),
    "the machine's downtime before production's and the planned": (
        """
Subject,Machine,Date,Planned stop (min),Production stop (min),Machine stop (min)
Oil leak,M1,2024-01-15,10,30,90
Jam,M2,2024-01-16,10,0,15
""",
        ["M1|2024-01-15|1.5|failure||Oil leak", "M2|2024-01-16|0.25|failure||Jam"],
    ),
    "hours out of service, and a closing day": (
        """
Nº Inventario;Denominación;Fecha de inicio;Fecha de finalización;Horas de inactividad
0155;Autoclave;15/01/2024 08:00;17/01/2024;1,5
0255;Autoclave;16/01/2024 09:00;19/01/2024;4
""",
        ["0155|2024-01-15 08:00|1.5|failure||", "0255|2024-01-16 09:00|4|failure||"],
    ),
    "dates as eight digits under unknown headers": (
        """
XORDEM;XDTORIG;Equipamento;Custo
000101;20240115;TOR-1;120,5
000102;20240203;TOR-2;80
""",
        ["TOR-1|2024-01-15||failure|120.5|", "TOR-2|2024-02-03||failure|80|"],
    ),
    "year to minute apart": (
        """
Year,Month,Day,Hour,Minute,Turbine,Alarm,Duration (s)
2024,1,15,8,30,T1,Pitch,600
2024,1,16,14,5,T1,Yaw,60
""",
        ["T1|2024-01-15 08:30|0.17|failure||Pitch", "T1|2024-01-16 14:05|0.02|failure||Yaw"],
    ),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_export(load, rows_of, name):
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
