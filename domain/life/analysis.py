"""The analysis `life`."""

from collections.abc import Iterable, Sequence

import numpy as np

from algorithms.life.fitting import fit_weibull
from algorithms.life.stretches import running_totals
from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.errors import InputError
from domain.core.estimates import Basis
from domain.core.project import Project
from domain.core.table import Table
from domain.core.values import format_percent
from domain.life.fitting.life_data import life_rows_left_out
from domain.life.log import moment_of, plan_start, read_log
from domain.life.model import LifeModel, grouped_assumptions
from domain.life.models import LIFE_COLUMNS, asset_models, component_models, mode_models
from domain.life.settings import CONFIDENCE, LIFE_SETTINGS
from domain.life.tables import COMPONENT_FITS, DISTRIBUTIONS, FITS, MODE_FITS, PARETO, SUMMARY, ParetoStep
from domain.life.views.figures import fit_row, rival_rows, rivals
from domain.life.wording import meaning
from domain.life.worst import MEASURES, ranked_losses
from domain.plant.assets import ASSETS
from domain.reports.blocks import ReportOptions
from domain.text.translation import Wording, phrase, tr
from domain.text.wording import name_some

METHOD = phrase(
    "Weibull maximum likelihood over each item's effective age, with right censoring, left truncation"
    " and Fisher-matrix bounds"
)
NOTHING_TO_FIT = phrase(
    "There is nothing to fit yet. Import a logbook or life data,"
    " or enter assets with their Weibull shape and scale in the asset list."
)
_SLIGHT_WEAR = 1.3  # at twice the age, under a quarter more failures
_WHOLE_LOG = ReportOptions()
_WORST_ASSETS = {
    "downtime_h": Wording(
        "assets_down_most",
        "Of the downtime, {names} accounts for {share}.",
        "Of the downtime, {names} account for {share}.",
    ),
    "failures": Wording(
        "assets_fail_most",
        "Of the failures, {names} accounts for {share}.",
        "Of the failures, {names} account for {share}.",
    ),
    "cost": Wording(
        "assets_cost_most",
        "Of the cost of failures, {names} accounts for {share}.",
        "Of the cost of failures, {names} account for {share}.",
    ),
}


def run_life(project: Project, progress: Progress) -> Result:
    project[ASSETS].require_readable(LIFE_COLUMNS)
    progress.report(0.0, tr("Fitting each asset"))
    assets = list(asset_models(project).values())
    if not assets:
        raise InputError(tr(NOTHING_TO_FIT))
    progress.check()
    progress.report(0.4, tr("Fitting components and failure modes"))
    components, modes = component_models(project).values(), mode_models(project).values()
    confidence, distributions = project.setting(CONFIDENCE), []
    for done, model in enumerate(assets):
        progress.check()
        if done % 100 == 0:
            progress.report(0.7 + 0.3 * done / len(assets), tr("Comparing distributions"))
        distributions += rival_rows(model, rivals(model))
    downtime = ranked_losses(assets, "downtime_h")
    tables: list[Table] = [
        FITS.holding(fit_row(model, confidence).but(asset=model.name) for model in assets),
        COMPONENT_FITS.holding(fit_row(model, confidence).but(component=model.name) for model in components),
        MODE_FITS.holding(fit_row(model, confidence).but(id=model.name) for model in modes),
        DISTRIBUTIONS.holding(distributions),
        PARETO.holding(ParetoStep(asset=x.name, downtime_h=x.amount, running_share=x.running_share) for x in downtime),
    ]
    filled = [table for table in tables if len(table)]
    return Result(tr(METHOD), summary(project, assets), filled, assumptions(project, assets), findings(assets))


def summary(project: Project, models: Sequence[LifeModel], options: ReportOptions = _WHOLE_LOG) -> dict[str, object]:
    span = read_log(project).span
    totals: dict[str, object] = {
        "assets": len(models),
        "failures": sum(model.failures for model in models),
        "wearing_out": sum(model.wears_out for model in models),
        "downtime_h": _total(model.downtime_h for model in models),
        "cost": _total(model.cost for model in models),
        "log_start": span and moment_of(span[0]).date(),
        "log_end": span and moment_of(span[1]).date(),
        "plan_start": plan_start(project),
    }
    if options.first_day or options.last_day:
        for measure in MEASURES:
            amount = sum(loss.amount for loss in ranked_losses(models, measure, options.first_day, options.last_day))
            totals[measure] = round(amount) if measure == "failures" else amount or None
    return totals


def _total(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return sum(known) if known else None


def assumptions(project: Project, models: Sequence[LifeModel]) -> list[str]:
    said = [*map(str, (*read_log(project).left_out, *life_rows_left_out(project))), *grouped_assumptions(models)]
    if doubtful := [model for model in models if _may_be_running_totals(model)]:
        rows = doubtful[0].history.stretches
        other = fit_weibull(running_totals(rows.exit, rows.failed, rows.count)) if len(doubtful) == 1 else None
        names = name_some([model.name for model in doubtful])
        said.append(
            tr(
                "The life data of {names} are read as separate lives. They only rise and all are failures: if they are"
                " one system's running total, whose shape would be {shape:.3f}, say so in the settings"
                " (times=cumulative).",
                names=names,
                shape=other.shape,
            )
            if other
            else tr(
                "The life data of {names} are read as separate lives. They only rise and all are failures: if they are"
                " one system's running total, say so in the settings (times=cumulative).",
                names=names,
            )
        )
    return said


def _may_be_running_totals(model: LifeModel) -> bool:
    history, rows = model.history, model.history.stretches
    rising = len(rows) > 4 and bool((np.diff(rows.exit) > 0).all())
    return history.from_life_data and history.renews and rising and bool(rows.failed.all())


def findings(models: Sequence[LifeModel], options: ReportOptions = _WHOLE_LOG) -> list[str]:
    if len(models) == 1:
        return [f"{models[0].label}: {meaning(models[0])}"]
    known = [model for model in models if model.basis is not Basis.ASSUMED]
    wearing = [model.label for model in sorted(known, key=lambda model: -model.shape) if model.shape >= _SLIGHT_WEAR]
    slight = [model.label for model in known if 1 < model.shape < _SLIGHT_WEAR]
    improving = [model.label for model in known if model.shape < 1]
    constant = [model.label for model in known if model.shape == 1]
    unknown = [model.label for model in models if model.basis is Basis.ASSUMED]
    by_pattern = (
        (wearing, phrase("Taken as a whole, wear-out shows in {names}: a well-timed overhaul or replacement can pay.")),
        (slight, phrase("Failures rise with age in {names}, but so slowly that an overhaul would gain little.")),
        (improving, phrase("Failures fall with age in {names}: nothing speaks for renewing the whole there.")),
        (constant, phrase("Nothing shows that age matters for {names} as a whole: an overhaul has no case there.")),
        (unknown, phrase("There is no failure to fit for {names}: the failure rate there is assumed.")),
    )
    said = [tr(template, names=name_some(names)) for names, template in by_pattern if names]
    for measure, wording in _WORST_ASSETS.items():
        losses = ranked_losses(models, measure, options.first_day, options.last_day)
        if len(losses) > 1:
            worst = losses[: 1 if len(losses) < 8 else 3]
            names, share = name_some([loss.name for loss in worst]), format_percent(worst[-1].running_share, 2)
            said.append(str(wording(count=len(worst), names=names, share=share)))
    return said


LIFE = Analysis(
    "life",
    "Life models",
    run_life,
    settings=LIFE_SETTINGS,
    summary=SUMMARY,
    stores=(FITS,),
)
