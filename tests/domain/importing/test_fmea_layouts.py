"""Invented FMEA sheets on the usual forms. None is given a mapping."""

# ruff: noqa: E501

import pytest

from domain.core.values import plain_text
from domain.fmea.worksheet import FMEA
from domain.importing.notes import Topic


def rows_of(outcome, names="item mode effect cause severity occurrence detection revised_rpn"):
    table = outcome.project[FMEA]
    return ["|".join(map(plain_text, row)) for row in zip(*map(table.cells, names.split()), strict=True)]


FORMS = {
    "AIAG, with a title block": (
        """
POTENTIAL FAILURE MODE AND EFFECTS ANALYSIS,,,,,,,,,,,,,,,,,,
Item:,Pump,,Process Responsibility:,Maintenance,,FMEA Number:,12,,,,,,,,,,,
Core Team:,Fitters,,Key Date:,2024-01-01,,Page:,1 of 1,,,,,,,,,,,
Process Step / Function,Requirement,Potential Failure Mode,Potential Effect(s) of Failure,Severity,Classification,Potential Cause(s) / Mechanism(s) of Failure,Current Process Controls Prevention,Occurrence,Current Process Controls Detection,Detection,R.P.N.,Recommended Action(s),Responsibility & Target Completion Date,Action Results,,,,
,,,,,,,,,,,,,,Actions Taken,Severity,Occurrence,Detection,RPN
Seal,Tight,Leaks,Spill,7,SC,Wear,Flush,4,Round,3,84,New type,Planner,Done,7,2,3,42
,,,,,,Dry run,,2,Switch,5,70,,,,,,,
""",
        ["Seal|Leaks|Spill|Wear|7|4|3|42", "Seal|Leaks|Spill|Dry run|7|2|5|"],
    ),
    "AIAG-VDA": (
        """
Structure Analysis (Step 2),,,Function Analysis (Step 3),,,Failure Analysis (Step 4),,,,Risk Analysis (Step 5),,,,,Optimization (Step 6),,,,,,,,
1. Next Higher Level,2. Focus Element,3. Next Lower Level or Characteristic Type,1. Next Higher Level Function and Requirement,2. Focus Element Function and Requirement,3. Next Lower Level Function and Requirement or Characteristic,1. Failure Effects (FE) to the Next Higher Level Element and/or End User,Severity (S) of FE,2. Failure Mode (FM) of the Focus Element,3. Failure Cause (FC) of the Next Lower Element or Characteristic,Current Prevention Control (PC) of FC,Occurrence (O) of FC,Current Detection Controls (DC) of FC or FM,Detection (D) of FC/FM,DFMEA AP,DFMEA Preventive Action,DFMEA Detection Action,Responsible Person's Name,Target Completion Date,Status,Severity (S),Occurrence (O),Detection (D),DFMEA AP
Drive,Motor,Brush,Move,Turn,Conduct,No motion,8,Stalls,Brush worn,Life test,3,Bench,4,M,Harder brush,Test more,Designer,2024-05-01,Open,8,2,2,L
""",
        ["Motor / Brush|Stalls|No motion|Brush worn|8|3|4|32"],
    ),
    "VDA in German": (
        """
Nr.;Systemelement;Funktion;Mögliche Fehlerfolgen;B;Möglicher Fehler;Mögliche Fehlerursachen;Vermeidungsmaßnahmen;A;Entdeckungsmaßnahmen;E;RPZ;Empfohlene Maßnahmen;V/T;B;A;E;RPZ
1;Lager;Führen;Stillstand;8;Fressen;Fettmangel;Schmierplan;3;Rundgang;5;120;Sensor;IH;8;3;2;48
""",
        ["Lager|Fressen|Stillstand|Fettmangel|8|3|5|48"],
    ),
    "AMEF": (
        """
Equipo;Componente;Función;Modo de Falla Potencial;Efecto(s) Potencial(es) de la Falla;SEV;Causa(s) Potencial(es);OCU;Controles Actuales;DET;NPR;Acciones Recomendadas;Responsable
Bomba 1;Sello;Sellar;Fuga;Derrame;7;Desgaste;4;Ronda;3;84;Cambiar;Mecánico
;Eje;Girar;Rotura;Paro;9;Fatiga;2;Ninguno;8;144;;
""",
        ["Sello|Fuga|Derrame|Desgaste|7|4|3|", "Eje|Rotura|Paro|Fatiga|9|2|8|"],
    ),
    "AMFE": (
        """
Operación o función;Fallo nº;Fallos potenciales;;;Estado actual;;;;;Acción correctora;Situación de mejora;;;
;;Modos de fallo;Efectos;Causas del modo de fallo;Medidas de ensayo y control previstas;F;G;D;IPR;;F;G;D;IPR
Soldadura;1.1;Poros;Rechazo;Gas húmedo;Visual;4;8;2;64;Secador;2;8;2;32
""",
        ["Soldadura|Poros|Rechazo|Gas húmedo|8|4|2|32"],
    ),
    "in Portuguese": (
        """
Item,Componente,Função,Modo de Falha,Efeito da Falha,Causa da Falha,Controles Atuais,Severidade (S),Ocorrência (O),Detecção (D),NPR,Ação Recomendada
1,Rolamento,Apoiar,Travamento,Parada,Falta de graxa,Rota,8,3,5,120,Lubrificar
2,Correia,Transmitir,Ruptura,Parada,Desgaste,Visual,6,4,2,48,Trocar
""",
        ["Rolamento|Travamento|Parada|Falta de graxa|8|3|5|", "Correia|Ruptura|Parada|Desgaste|6|4|2|"],
    ),
    "AMDEC, where Détection is a method": (
        """
Élément;Fonction;Mode de défaillance;Cause de la défaillance;Effet de la défaillance;Détection;F;G;N;C;Action corrective;F';G';N';C'
Pompe;Débiter;Pas de débit;Accouplement cassé;Arrêt;Visuel;2;4;3;24;Contrôle;1;4;2;8
""",
        ["Pompe|Pas de débit|Arrêt|Accouplement cassé|4|2|3|8"],
    ),
    "spelt downward over rows": (
        """
,Potential,Potential,S,,O,D,R
Part,Failure,Effects of,e,Potential,c,e,P
Name,Mode,Failure,v,Causes,c,t,N
Fan,Unbalance,Noise,6,Dust,4,2,48
""",
        ["Fan|Unbalance|Noise|Dust|6|4|2|"],
    ),
    "spelt downward in a cell, with prompts under the header": (
        """
Process Step,Potential Failure Mode,Potential Failure Effects,"S
E
V",Potential Causes,"O
C
C",Current Controls,"D
E
T",RPN
What is the step?,In what ways can it go wrong?,What is the impact?,How severe is it?,What causes it?,How often?,What prevents it?,How well is it detected?,
Filling,Underfill,Complaint,6,Nozzle blocked,4,Checkweigher,2,48
""",
        ["Filling|Underfill|Complaint|Nozzle blocked|6|4|2|"],
    ),
    "MIL-STD-1629": (
        """
Identification Number,Item/Functional Identification (Nomenclature),Function,Failure Modes and Causes,Mission Phase/Operational Mode,Local Effects,Next Higher Level,End Effects,Failure Detection Method,Compensating Provisions,Severity Class,Remarks
1.1,Valve,Isolate,Fails open,Run,Flow,Tank overfills,Spill,Level alarm,Bund,II,
1.2,Valve,Isolate,Fails shut,Run,No flow,Tank empty,Stop,Flow meter,None,III,
""",
        ["Valve|Fails open|Flow; Tank overfills|||||", "Valve|Fails shut|No flow; Tank empty|||||"],
    ),
    "RCM, whose S, E and O are no scores": (
        """
,Function,,Functional Failure,,Failure Mode,Failure Effect,H,S,E,O,Proposed Task,Initial Interval
1,Pump 800 l/min,A,No flow,1,Bearing seizes,Motor trips,Y,N,N,Y,Vibration check,Monthly
,,,,2,Impeller jams,Motor trips,Y,N,N,Y,None,
,,B,Low flow,1,Impeller worn,Level drops,Y,N,N,Y,Flow check,Weekly
""",
        ["|Bearing seizes|Motor trips|||||", "|Impeller jams|Motor trips|||||", "|Impeller worn|Level drops|||||"],
    ),
    "predicted scores": (
        """
Process Function,Potential Failure Mode,Potential Effect(s) of Failure,Sev,Class,Potential Cause(s),Occur,Current Process Controls,Detec,RPN,Recommended Action(s),Resp.,Actions Taken,pSEV,pOCC,pDET,pRPN
Weld,Porous,Reject,8,,Gas,4,Visual,2,64,Dryer,A,Done,8,2,2,32
""",
        ["Weld|Porous|Reject|Gas|8|4|2|32"],
    ),
    "several effects, causes and controls": (
        """
Item,Failure Mode,Effect,S,Cause,O,Controls,D,RPN
Pump,Leak,Spill,7,Wear,4,Round,3,84
,,Fire,9,,,,,
,,,,Dry run,2,Switch,5,90
,,,,,,Alarm,3,54
,Noise,Annoyance,,Loose,2,None,5,
""",
        [
            "Pump|Leak|Spill|Wear|7|4|3|",
            "Pump|Leak|Fire|Wear|9|||",
            "Pump|Leak|Fire|Dry run|9|2|5|",
            "Pump|Leak|Fire|Dry run|9|2|3|",
            "Pump|Noise|Annoyance|Loose||2|5|",
        ],
    ),
    "revised scores headed neu": (
        """
Nr.;Prozess;Fehlerart;Fehlerauswirkung;Fehlerursache;Kontrollmaßnahme;A;B;E;RPZ;Maßnahme;A neu;B neu;E neu;RPZ neu
1;Bohren;Maß falsch;Ausschuss;Verschleiß;Lehre;3;7;4;84;Wechsel;2;7;4;56
""",
        ["Bohren|Maß falsch|Ausschuss|Verschleiß|7|3|4|56"],
    ),
    "two sheets one under the other": (
        """
FMEA Pump,,,,,,
Item,Failure mode,Effect,Cause,S,O,D
Seal,Leak,Spill,Wear,7,4,3
,,,,,,
FMEA Fan,,,,,,
Item,Failure mode,Cause,Effect,O,S,D
Blade,Crack,Fatigue,Stop,2,9,5
""",
        ["Seal|Leak|Spill|Wear|7|4|3|", "Blade|Crack|Stop|Fatigue|9|2|5|"],
    ),
    "no detection, and rows counted under N°": (
        """
N°;Composant;Mode de défaillance;Cause;Effet;F;G;C
1;Vérin;Fuite;Joint;Lent;2;3;6
2;Vérin;Grippage;Sale;Arrêt;1;4;4
""",
        ["Vérin|Fuite|Lent|Joint|3|2||", "Vérin|Grippage|Arrêt|Sale|4|1||"],
    ),
    "three people's scores": (
        """
Failure mode,S1,S2,S3,O1,O2,O3,D1,D2,D3
Leak,7,8,6,4,4,5,3,2,3
Noise,3,3,4,6,5,6,2,2,2
""",
        ["|Leak|||7|4|3|", "|Noise|||3|6|2|"],
    ),
    "scores under each expert": (
        """
Failure mode,Expert 1,,,Expert 2,,
,S,O,D,S,O,D
Leak,7,4,3,8,4,2
Noise,3,6,2,3,5,2
""",
        ["|Leak|||7|4|3|", "|Noise|||3|6|2|"],
    ),
    "a mode's code beside its words": (
        """
FM,Description,Causes,Effects,S,O,D
FM1,Seal leaks,Wear,Spill,7,4,3
FM2,Fan noisy,Dust,Noise,3,4,3
""",
        ["|Seal leaks|Spill|Wear|7|4|3|", "|Fan noisy|Noise|Dust|3|4|3|"],
    ),
}


@pytest.mark.parametrize("name", FORMS)
def test_form(load, name):
    text, expected = FORMS[name]
    outcome = load("fmea", text)
    assert rows_of(outcome) == expected
    assert not [note.message for note in outcome.notes if note.topic is not Topic.LEFT_OUT]


def test_several_sheets_become_subsystems(load):
    header = ["Item", "Failure mode", "S", "O", "D"]
    sheets = {"Pump": [header, ["Seal", "Leak", 7, 4, 3]], "Fan": [header, ["Blade", "Crack", 9, 2, 5]]}
    assert rows_of(load("fmea", sheets), "subsystem mode rpn") == ["Pump|Leak|84", "Fan|Crack|90"]


def test_a_header_over_four_rows_from_row_13_with_misspelt_words(load):
    rows = [
        ["Failure mode and effects analysis"],
        ["Prepared by:", "Maintenance", None, "Date:", "2024-01-15"],
        *[[]] * 10,
        ["Componant", "Potental Failure Mode", "Failure analysis", None, "Rating", None, None],
        [None, None, "Efect", "Causes", "S", "O", "D"],
        [None, None, None, None, "e", "c", "e"],
        [None, None, None, None, "v", "c", "t"],
        ["Seal", "Leak", "Spill", "Wear", 7, 4, 3],
    ]
    merges = ["A13:A16", "B13:B16", "C13:D13", "E13:G13", "C14:C16", "D14:D16"]
    assert rows_of(load("fmea", {"FMEA": rows}, merges=merges)) == ["Seal|Leak|Spill|Wear|7|4|3|"]


def test_a_score_of_11_is_flagged_and_its_row_kept(load):
    outcome = load("fmea", "Item,Failure mode,S,O,D\nSeal,Leak,11,4,3\nFan,Noise,7,2,2\n")
    assert outcome.project[FMEA]["rpn"] == (None, 28)
    assert [note.where for note in outcome.notes] == ["cell C2"]


def test_a_mode_that_takes_the_cause_above_is_named(load):
    text = "Item,Failure mode,Cause,S,O,D\nSeal,Leak,Wear,7,4,3\n,Burst,,9,2,2\n"
    assert any("from the mode above, the first in row 3" in remark for remark in load("fmea", text).remarks)
    assert load("fmea", text, answers={"fill down:": "no"}).project[FMEA]["cause"] == ("Wear", None)


HEADER, SEAL = (
    ["Item", "Failure mode", "Effect", "Cause", "S", "O", "D", "RPN"],
    ["Seal", "Leak", "Spill", "Wear", 7, 4, 3, 84],
)
AROUND = {
    "numbered columns": [HEADER, list(range(1, 9)), SEAL],
    "a header in two languages": [["Elemento", "Modo de falla", "Efecto", "Causa", "G", "O", "D", "NPR"], HEADER, SEAL],
    "a total and a note": [HEADER, SEAL, [*[None] * 5, "Total RPN", None, 84], [], [None, "Act above 100"]],
    "a scale below": [HEADER, SEAL, [], ["Severity scale"], ["Score", "Word", "Meaning"], [10, "Hazard", "No warning"]],
}


@pytest.mark.parametrize("name", AROUND)
def test_what_stands_around_the_rows_is_no_row(load, name):
    assert rows_of(load("fmea", {"FMEA": AROUND[name]})) == ["Seal|Leak|Spill|Wear|7|4|3|"]


def test_rows_not_scored_yet_are_rows(load):
    assert load("fmea", {"FMEA": [HEADER, SEAL, [None, "Burst"], [], ["Fan", "Noise", "Annoyance"]]}).added == 3


def test_a_score_may_stand_beside_its_wording_or_its_scale(load):
    text = "Failure mode,S,O,D\nSticks,7 - Major,Likely (2),8/10\nLeaks,9,3,10 / 10\nJams,2,2,8/4\n"
    fmea = load("fmea", text).project.tables["fmea"]
    assert fmea["rpn"] == (112, 270, None)
    assert fmea.cells("detection")[2].text == "8/4"
