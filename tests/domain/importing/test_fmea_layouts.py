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
}


@pytest.mark.parametrize("name", FORMS)
def test_form(load, name):
    text, expected = FORMS[name]
    outcome = load("fmea", text)
    assert rows_of(outcome) == expected
    assert not [note.message for note in outcome.notes if note.topic is not Topic.LEFT_OUT]
