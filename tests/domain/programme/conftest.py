from datetime import datetime, timedelta

import numpy as np
import pytest

from domain.core.project import Project
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event

START, HOURS = datetime(2020, 1, 1), 5 * 8760


@pytest.fixture(scope="session")
def pumps():
    """Eight pumps' log of five years. Each part is (name, shape, scale in hours, today's interval or None)."""

    def pumps(*parts, seed=1, priced=True, more=(), failed="{} failed, replaced"):
        random, names, events = np.random.default_rng(seed), [f"P-{number}" for number in range(1, 9)], list(more)

        def log(asset, hours, kind, text, down):
            start, cost = START + timedelta(hours=hours), 300.0 if priced else None
            events.append(Event(asset=asset, start=start, kind=kind, text=text, duration_h=down, cost=cost))

        for asset in names:
            for name, shape, scale, interval in parts:
                now, due = 0.0, random.uniform(0, interval) if interval else np.inf
                while (now := min(due, now + scale * random.weibull(shape))) < HOURS:
                    if now < due:
                        log(asset, now, "failure", failed.format(name), 10.0)
                    else:
                        log(
                            asset,
                            now,
                            "repair",
                            random.choice(["PM replace {}", "Scheduled change of {}"]).format(name),
                            1.0,
                        )
                        due += interval
        assets = (Asset(asset=name, asset_type="Pump", downtime_cost_h=400.0 if priced else None) for name in names)
        return Project().with_tables(LOGBOOK.holding(sorted(events, key=lambda e: e.start)), ASSETS.holding(assets))

    return pumps


@pytest.fixture(scope="session")
def plant(pumps):
    lives = ("bearing", 3, 9000, None), ("seal", 3, 6000, 8760), ("coupling", 3, 16000, 2190), ("sensor", 1, 7000, 4380)
    spellings = ("Lubrication round", "lube round", "LUBRICATION ROUND monthly")
    rounds = [
        Event(asset="P-1", start=START + timedelta(hours=730 * month), kind="repair", text=spellings[month % 3])
        for month in range(60)
    ]
    lapsed = [each.but(asset="P-2") for each in rounds[:20]]
    return pumps(*lives, more=rounds + lapsed)
