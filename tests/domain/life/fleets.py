"""Invented logbooks whose true lives are known."""

from datetime import datetime, timedelta

import numpy as np

from domain.core.project import Project
from domain.core.table import Table
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event

START, LOGGED_H = datetime(2015, 1, 1), 43_800
NOISES = ("steady", "few failures", "bursts", "rising", "rising, known ages", "unlike assets", "monthly dates")


def moment(hours):
    return START + timedelta(hours=float(hours))


def event(asset, hours, component="Seal", kind="failure", **cells):
    return Event(asset=asset, start=moment(hours), component=component, kind=kind, **cells)


def fleet(events, assets=None, end=LOGGED_H, **cells):
    """Pumps that are all watched from hour 0 to `end`."""
    events = list(events)
    assets = assets or sorted({each.asset for each in events})
    events += [event(asset, hours, None, "other") for asset in assets for hours in (0, end)]
    listed = ASSETS.holding(Asset(asset=asset, asset_type="Pump", **cells) for asset in assets)
    return Project().with_tables(LOGBOOK.holding(events), listed)


def renewals(random, shape, scale, every=np.inf, end=LOGGED_H):
    """The hours of each renewal of one part, and whether it had failed. It was in service long before."""
    now = -3 * scale * (1 + random.random())
    while (now := now + min(life := scale * random.weibull(shape), every)) < end:
        if now > 0:
            yield now, life < every


def _noise(random, noise, mean):
    count = random.poisson(mean * (random.gamma(1.0) if noise == "unlike assets" else 1))
    shares = random.random(count)
    if noise.startswith("rising"):  # four times the rate at the end
        shares = np.log1p(3 * shares) / np.log(4)
    hours = LOGGED_H * shares
    if noise == "bursts":
        echoes = np.repeat(hours, random.poisson(0.7, count))
        hours = np.concatenate((hours, echoes + random.exponential(60, len(echoes))))
    if noise == "monthly dates":
        hours = hours // 720 * 720
    return hours[hours < LOGGED_H].tolist()


def noisy_project(noise, seed, parts=200, assets=6):
    """No part wears."""
    random, names = np.random.default_rng(seed), [f"P{number}" for number in range(assets)]
    rows = [
        (asset, moment(hours), f"Item {part}")
        for part, mean in enumerate(random.uniform(*(0.5, 2.5) if noise == "few failures" else (1, 8), parts))
        for asset in names
        for hours in _noise(random, noise, mean)
    ]
    cells = dict(zip((Event.asset, Event.start, Event.component), zip(*rows, strict=True), strict=True))
    log = Table(LOGBOOK, {Event.kind.name: ["failure"] * len(rows)}).with_columns(cells)
    since = START.date() if "known ages" in noise else None
    return Project().with_tables(
        log, ASSETS.holding(Asset(asset=a, asset_type="Pump", in_service=since) for a in names)
    )
