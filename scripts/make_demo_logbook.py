"""Draw the demo's logbook from the wear-out in scripts/demo/types.csv: `python scripts/make_demo_logbook.py`."""

import csv
import math
import random
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

SOURCES = Path(__file__).resolve().parent / "demo"
DEMO = SOURCES.parents[1] / "resources" / "examples" / "demo"
SEED = 1
END = datetime(2026, 12, 18)
HOUR, MONTH = timedelta(hours=1), timedelta(hours=730)
TYPE_CODES = {"failure": "BRK", "repair": "OVH", "replace": "REN", "inspect": "INS"}
COLUMNS = ("asset", "start", "duration_h", "kind", "cost", "text", "component", "mode_id", "whole_asset")

Row = dict[str, str]


def read(path: Path) -> list[Row]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


class History:
    """One asset's events. A failure leaves its age, an overhaul cuts it, and a replacement resets it."""

    def __init__(self, asset: Row, kind: Row, faults: list[Row], modes: dict[str, str]) -> None:
        self.asset, self.kind, self.modes = asset, kind, modes
        # Only a suction roll has seal strips, and only a press roll has a cover.
        absent = "Cover" if "Suction" in asset["description"] else "Seal strip"
        self.faults = [fault for fault in faults if fault["component"] != absent]
        self.random = random.Random(f"{SEED} {asset['asset']}")
        self.shape = float(kind["shape"])
        self.scale_h = float(asset["scale_h"] or float(kind["scale_h"]) * self.random.uniform(0.92, 1.08))

    def events(self) -> Iterator[Row]:
        start = datetime.fromisoformat(self.asset["in_service"])
        yield from map(self._inspection, self._stops(start, 9))
        age, overhauls = 0.0, 0
        for stop in self._stops(start, float(self.kind["months_between_overhauls"] or math.inf)):
            yield from self._failures(start, stop, age)
            replaced = str(overhauls) == self.kind["overhauls_per_replacement"]
            yield self._renewal(stop, "replace" if replaced else "repair")
            age = 0 if replaced else (age + (stop - start) / HOUR) * float(self.asset["repair_factor"])
            start, overhauls = stop, 0 if replaced else overhauls + 1
        yield from self._failures(start, END, age)

    def _stops(self, moment: datetime, months: float) -> Iterator[datetime]:
        """Planned work is done on Wednesday mornings."""
        while (gap := months * self.random.uniform(0.75, 1.25)) < (END - moment) / MONTH - 0.3:
            moment += gap * MONTH
            moment = (moment + timedelta(days=(2 - moment.weekday()) % 7)).replace(hour=7, minute=0)
            yield moment

    def _failures(self, start: datetime, end: datetime, age: float) -> Iterator[Row]:
        hazard = (age / self.scale_h) ** self.shape
        while True:
            hazard += self.random.expovariate(1)
            hours = self.scale_h * hazard ** (1 / self.shape) - age
            if hours >= (end - start) / HOUR:
                return
            yield self._failure(start + hours * HOUR)

    def _failure(self, moment: datetime) -> Row:
        fault = self.random.choices(self.faults, [int(fault["weight"]) for fault in self.faults])[0]
        text = self.random.choice(fault["texts"].split("|"))
        row = self._row(moment, "failure", "failure_h", 0.2 * float(self.asset["failure_cost"]), text, spread=0.4)
        return {**row, "component": fault["component"], "mode_id": self.modes.get(fault["component"], "")}

    def _renewal(self, moment: datetime, kind: str) -> Row:
        texts = {
            "repair": ("Planned overhaul, wear parts renewed", "Stripped and overhauled in the mill stop"),
            "replace": ("Replaced with an exchange unit", "New unit fitted and aligned"),
        }
        row = self._row(moment, kind, f"{kind}_h", float(self.asset[f"{kind}_cost"]), self.random.choice(texts[kind]))
        return {**row, "whole_asset": "yes"}

    def _inspection(self, moment: datetime) -> Row:
        price = float(self.asset["inspect_cost"])
        return self._row(moment + 6 * HOUR, "inspect", "inspect_h", price, self.kind["routine"])

    def _row(self, moment: datetime, kind: str, hours: str, cost: float, text: str, spread: float = 0.1) -> Row:
        size = self.random.lognormvariate(-(spread**2) / 2, spread)
        return {
            "asset": self.asset["asset"],
            "start": f"{moment.replace(minute=moment.minute // 5 * 5):%Y-%m-%d %H:%M}",
            "duration_h": f"{max(1, round(4 * size * float(self.asset[hours]))) / 4:g}",
            "kind": kind,
            "cost": str(round(cost * size * self.random.uniform(0.95, 1.05))),
            "text": text,
        }


def draw_logbook() -> list[Row]:
    kinds = {kind["asset_type"]: kind for kind in read(SOURCES / "types.csv")}
    faults, fmea = read(SOURCES / "faults.csv"), read(DEMO / "fmea.csv")
    rows: list[Row] = []
    for asset in read(DEMO / "assets.csv"):
        own_faults = [fault for fault in faults if fault["asset_type"] == asset["asset_type"]]
        modes = {mode["item"]: mode["id"] for mode in fmea if mode["asset"] == asset["asset"]}
        rows += History(asset, kinds[asset["asset_type"]], own_faults, modes).events()
    rows.sort(key=lambda row: (row["start"], row["asset"]))
    return [{**row, "type_code": TYPE_CODES[row["kind"]], "order": f"WO-{n}"} for n, row in enumerate(rows, 10001)]


def main() -> None:
    with (DEMO / "logbook.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, (*COLUMNS, "type_code", "order"), lineterminator="\n")
        writer.writeheader()
        writer.writerows(draw_logbook())


if __name__ == "__main__":
    main()
