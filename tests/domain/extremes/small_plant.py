"""Four assets of the demo, with invented rows in the tables that it leaves empty. Every analysis runs on it quickly."""

import csv
from functools import cache

from algorithms.progress import Progress
from domain.catalog import SETTINGS, TABLES
from domain.core.edits import set_setting
from domain.core.table import Table
from domain.core.values import parse
from domain.examples import load_example, with_plan
from domain.nets.making.command import make_net
from domain.nets.making.form import Form

ASSETS = ("CV-101", "P-201", "P-401A", "P-401B")
# How long a search goes on is the user's choice, so these are never tried at their upper end.
EFFORT = {
    "rank.trials": 10,
    "tree.samples": 10,
    "net.firings": 10_000,
    "net.max_markings": 2000,
    "intervals.iterations": 5,
    "schedule.periods": 6,
    "schedule.time_limit_s": 2,
    "schedule.generations": 3,
    "schedule.simulations": 50,
}
_SETTINGS = EFFORT | {
    "project.plan_start": "2027-01-04",
    "compliance.as_of": "2027-02-01",
    "opportunity.asset": "P-201",
    "opportunity.hours": 8,
    "opportunity.day": "2027-01-12",
    "chart-design.max_n": 6,
}
_REPLACED = {
    "tree_nodes": """tree,id,kind,inputs,k,asset,probability,rate,repair_h,test_h,common_cause,error_factor,dormancy
        Board production,Top,or,"Chain, Pumps, Trips"
        Board production,Pumps,and,"A, B"
        Board production,Trips,atleast,"Switch, Relay, Valve",2
        Board production,Chain,basic,,,CV-101
        Board production,A,basic,,,P-401A
        Board production,B,basic,,,P-401B
        Board production,Switch,basic,,,,,1e-5,,4380,Sensors,3
        Board production,Relay,basic,,,,,1e-5,,4380,Sensors
        Board production,Valve,basic,,,,,1e-5,8
        Standby,Top,or,"Spare, Operator"
        Standby,Spare,standby,"Duty, Idle",,,,,,,,,0.1
        Standby,Operator,basic,,,,0.01
        Standby,Duty,basic,,,,,1e-4,8,,,3
        Standby,Idle,basic,,,,,1e-4,8""",
    "influences": "source,target,strength\nFM1,{mode},2",
    "shutdowns": "name,first_day,last_day,trade,hours\nWash-up,2027-02-02,2027-02-03,Mechanical,30",
    "leave": "first_day,last_day,trade,hours_per_week\n2027-01-18,2027-01-22,Mechanical,8",
}
_ADDED = {
    "assets": """asset,area,failure_cost,repair_cost,replace_cost,inspect_cost,shape,scale_h,age_h,usage_unit
        M-1,Yard,9000,800,3000,40,2.5,9000,7000,km
        L-1,Yard""",
    "life": "asset,time,failed,count,entry\nL-1,900,yes,2\nL-1,1500,yes\nL-1,2100,yes,1,100\nL-1,2500,no,3",
    "part_list": "asset_type,component,shape,scale_h,failure_cost,renewal_cost\nConveyor,Chain,3,9000,4000,600",
    "part_names": "asset_type,name,component\nConveyor,Drive chain,Chain",
    "rules": "words,component\nimpeller,Impeller",
    "meters": "asset,date,reading,unit\nM-1,2026-01-05,1000,km\nM-1,2026-06-01,9000,km\nM-1,2026-12-01,20000,km",
    "tasks": """id,asset,component,text,kind,interval_h,interval_usage,usage_unit,duration_h,cost,demand_h,trade
        X1,M-1,Belt,Renew the belt,renew,,3000,km,1,90,,Mechanical
        X2,P-201,Trip,Test the trip,test,730,,,1,30,40000,Electrical""",
    "fmea_further_effects": "id,effect,severity\nFM1,Bales pile up,4",
    "fmea_further_actions": "id,action,repeat_h\nFM1,Oil the chain,730",
    "type_fmea": "id,asset,item,mode,severity,occurrence,detection\nTF1,Conveyor,Roller,Seizes,4,4,4",
    "fmea_studies": "name,severity_top,occurrence_top,detection_top\nYard,10,10,10",
    "score_wording": "score,occurrence,once_in_h\n5,Now and then,20000",
    "fmea_zones": "severity,occurrence,zone\n5,6,{zone}",
    "fmea_revisions": "name,issued\nA,2026-06-01",
    "fmea_issued": "id,asset,item,mode,severity,occurrence,detection,revision\nFM1,CV-101,Chain,Chain breaks,5,7,5,A",
    "fmea_imported": "id,asset,mode,severity,source_form,source_row\nFM1,CV-101,Chain breaks,5,1,2",
    "fmea_source_columns": "form,file,field,column\n1,fmea.csv,mode,3",
    "programme_decisions": """asset,component,kind,verdict,decision,interval_h,chosen_interval_h,decided_on,\
effective_from,failures_before,failures_after
        P-201,Mechanical seal,renew,shorten,accepted,8760,4380,2026-01-05,2026-01-05,2,1""",
    "closings": "closed_to,topic,text\n2026-11-30,{topic},Nothing changed.",
    "missed_jobs": "task,asset,text,due\nX1,M-1,Renew the belt,2026-12-07",
    "scales": "scale,term,score,ratio,low,peak,high\ns4,Some,5,3,4,5,6",
    "mode_data": "id,rate,share,effect_probability,hours\nFM1,0.0001,0.5,0.8,8000",
    "trees": "tree,top\nStandby,Top",
    "common_causes": "group,beta\nSensors,0.1",
    "tree_positions": "tree,id,x,y\nBoard production,Top,10,10",
    "dated_limits": "first_day,last_day,max_repairs\n2027-01-11,2027-01-17,1",
    "pins": "asset,period,action\nM-1,3,inspect",
    "calendar_dates": "number,date\n1,2025-01-06",
    "named_plans": "name,asset,period,action\nEarly,M-1,1,replace",
    "stock": "component,asset_type,on_hand,lead_days,unit_cost\nChain,Conveyor,1,30,400",
    "agreed_budget": "month,cost\n2027-01-01,5000",
}


def _table(name, text):
    spec = TABLES[name]
    rows = csv.DictReader(line.strip() for line in text.splitlines())
    return Table.from_rows(spec, [{key: parse(spec.column(key), cell) for key, cell in row.items()} for row in rows])


def _only(table, column, kept):
    return table.taken([row for row, cell in enumerate(table[column]) if cell in kept])


@cache
def small_plant():
    project = load_example("demo")
    for name in ("assets", "logbook", "fmea", "tasks"):
        project = project.with_tables(_only(project[TABLES[name]], "asset", ASSETS))
    modes = project[TABLES["fmea"]]["id"]
    for name in ("ratings", "policy_answers", "resilience_survey", "resilience_potentials"):
        project = project.with_tables(_only(project[TABLES[name]], "id", modes))
    words = {"mode": modes[1], "zone": TABLES["fmea_zones"].column("zone").choices[0], "topic": "Jobs"}
    for name, text in _REPLACED.items():
        project = project.with_tables(_table(name, text.format(**words)))
    for name, text in _ADDED.items():
        project = project.with_tables(project[TABLES[name]].appended(_table(name, text.format(**words))))
    for key, value in _SETTINGS.items():
        project = set_setting(project, SETTINGS[key], value)
    project, _ = make_net(project, Form(), ["P-401A", "P-401B"])
    return with_plan(project, Progress())
