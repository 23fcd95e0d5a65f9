"""The one estimator of what failures and jobs cost: as entered, else from the logbook, else assumed."""

from domain.life.prices.assets import JOB_WORDS, PRICE_NAMES, PRICE_OVERLAY, AssetPrices, asset_prices
from domain.life.prices.defaults import DEFAULTS, FAILURE_RATE, PRICE_SETTINGS
from domain.life.prices.parts import PartPrices, part_prices

__all__ = [
    "DEFAULTS",
    "FAILURE_RATE",
    "JOB_WORDS",
    "PRICE_NAMES",
    "PRICE_OVERLAY",
    "PRICE_SETTINGS",
    "AssetPrices",
    "PartPrices",
    "asset_prices",
    "part_prices",
]
