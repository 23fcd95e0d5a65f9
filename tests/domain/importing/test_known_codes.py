"""Type codes that the project has met before, and standard ones that a site uses otherwise."""

from domain.plant.logbook import LOGBOOK, Event


def export(month, *rows):
    lines = (f"2024-{month:02}-{day:02},P-1,{code},{text}" for day, (code, text) in enumerate(rows, 13))
    return "\n".join(["Date,Asset,Order type,Text", *lines])


def test_the_next_export_keeps_the_kinds_that_were_settled(load):
    rows = ("PM01", "Seal leaking"), ("X7", "Belt"), ("PM06", "Guard")
    first = load("logbook", export(1, *rows), kinds={"X7": "replace", "PM06": "failure"})
    second = load("logbook", export(2, *rows, ("Q9", "Valve")), first.project)
    assert second.project[LOGBOOK][Event.kind][3:6] == ("failure", "replace", "failure")
    assert [code.code for code in second.draft.built.codes if not code.sure] == ["Q9"]
    told = load("logbook", export(2, *rows), first.project, kinds={"X7": "inspect"})
    assert told.project[LOGBOOK][Event.kind][4] == "inspect"


def test_a_standard_code_whose_texts_tell_of_damage_is_asked_about(load):
    def doubted(*texts):
        outcome = load("logbook", export(1, ("PM01", "Seal leaking"), *(("PM06", text) for text in texts)))
        return [code.code for code in outcome.draft.built.codes if not code.sure]

    assert doubted("Handrail damaged", "Stairs broken", "Hose burst") == ["PM06"]
    assert doubted("New platform", "Install second pump", "Extend the line") == []
