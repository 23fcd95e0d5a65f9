"""What the forecast and its back-test come to, in sentences."""

from algorithms.forecast.back_test import error_ratio
from domain.core.estimates import Basis
from domain.forecast.outlook import Forecast
from domain.text.translation import tr, trn
from domain.text.wording import name_some

_CLEARLY_BETTER = 0.98
_LONG_MEMORY = 60  # months


def would_it_have_been_right(forecast: Forecast) -> str:
    """The one line that the printed plan carries."""
    trials = forecast.trials
    if not trials:
        return tr("The forecast is untested: that takes seven whole months of logged failures.")
    held, ratio = sum(trial.low <= trial.actual <= trial.high for trial in trials), error_ratio(trials)
    tested = trn(
        "Tested on this logbook's past, a month at a time, the forecast's 80 % band held in {held} of {trials} trials.",
        "Tested on this logbook's past, {count} months at a time, the forecast's 80 % band held in {held} of "
        "{trials} trials.",
        trials[0].months,
        held=held,
        trials=len(trials),
    )
    if ratio is None or ratio > _CLEARLY_BETTER:
        return " ".join((tested, tr("For single assets it did no better than “the same as last year”.")))
    gain = tr(
        "For single assets its error was {gain:.0f} % below that of “the same as last year”.", gain=100 * (1 - ratio)
    )
    return " ".join((tested, gain))


def findings(forecast: Forecast) -> list[str]:
    low, high = forecast.band
    said = [
        trn(
            "Expect about {total:,.0f} failures in the next month if nothing is changed; "
            "four times in five, between {low:,.0f} and {high:,.0f}.",
            "Expect about {total:,.0f} failures in the next {count} months if nothing is changed; "
            "four times in five, between {low:,.0f} and {high:,.0f}.",
            forecast.months,
            total=forecast.by_month.sum(),
            low=low,
            high=high,
        ),
        would_it_have_been_right(forecast),
    ]
    if forecast.prediction:
        said.append(
            tr(
                "By the back-test, a month counts for half after about {months:.0f} months.",
                months=forecast.prediction.half_life,
            )
            if forecast.prediction.half_life < _LONG_MEMORY
            else tr("By the back-test, the rate is steady, so old months count nearly as much as new ones.")
        )
        if forecast.prediction.season.std() > 0:
            said.append(tr("Failures follow the seasons, and the forecast does too."))
    if forecast.unlisted.sum() >= 0.5:
        said.append(
            tr(
                "About {count:,.0f} of the failures will be of assets that have not failed yet.",
                count=forecast.unlisted.sum(),
            )
        )
    return said


def assumptions(forecast: Forecast) -> list[str]:
    def those(*bases: Basis) -> str:
        return name_some([name for name, basis in zip(forecast.assets, forecast.bases, strict=True) if basis in bases])

    said = []
    if names := those(Basis.ASSUMED):
        said.append(
            tr(
                "The failure rate is assumed for {names}: there is no failure on record and no entered life.",
                names=names,
            )
        )
    if silent := forecast.silent:
        said.append(
            tr(
                "The logbook has fallen silent on {names}, so few failures are forecast there. "
                "If the plant is still running them, import the newer rows.",
                names=name_some(silent),
            )
        )
    if forecast.past and (names := those(Basis.ENTERED, Basis.FITTED)):
        said.append(
            tr("The forecast follows the life models of {names}, which the back-test does not try.", names=names)
        )
    return said
