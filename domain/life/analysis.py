"""The analysis `life`."""

from collections.abc import Iterable, Sequence

import numpy as np

from algorithms.life.fitting import fit_weibull
from algorithms.life.stretches import running_totals
from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.core.values import format_percent
from domain.life.fitting.life_data import life_rows_left_out
from domain.life.log import moment_of, plan_start, read_log
from domain.life.model import LifeModel, grouped_assumptions
from domain.life.models import LIFE_COLUMNS, asset_models, component_models, mode_models
from domain.life.settings import CONFIDENCE, LIFE_SETTINGS
from domain.life.tables import COMPONENT_FITS, DISTRIBUTIONS, FITS, MODE_FITS, PARETO, SUMMARY
from domain.life.views.figures import fit_row, rival_rows, rivals
from domain.life.wording import meaning
from domain.life.worst import MEASURES, ranked_losses
from domain.plant.assets import ASSETS
from domain.text.wording import name_some

METHOD = (
    "Weibull maximum likelihood over each item's effective age, with right censoring, left truncation"
    " and Fisher-matrix bounds"
)
NOTHING_TO_FIT = (
    "There is nothing to fit yet. Import a logbook or life data,"
    " or enter assets with their Weibull shape and scale in the asset list."
)


def run_life(project: Project, progress: Progress) -> Result:
    project[ASSETS].require_readable(LIFE_COLUMNS)
    progress.report(0.0, "Fitting each asset")
    assets = list(asset_models(project).values())
    if not assets:
        raise InputError(NOTHING_TO_FIT)
    progress.check()
    progress.report(0.4, "Fitting components and failure modes")
    components, modes = component_models(project).values(), mode_models(project).values()
    confidence, distributions = project.setting(CONFIDENCE), []
    for done, model in enumerate(assets):
        progress.check()
        if done % 100 == 0:
            progress.report(0.7 + 0.3 * done / len(assets), "Comparing distributions")
        distributions += rival_rows(model, rivals(model))
    downtime = ranked_losses(assets, "downtime_h")
    rows = {
        FITS: [{"asset": model.name, **fit_row(model, confidence)} for model in assets],
        COMPONENT_FITS: [{"asset": m.asset, "component": m.name, **fit_row(m, confidence)} for m in components],
        MODE_FITS: [{"id": model.name, "asset": model.asset, **fit_row(model, confidence)} for model in modes],
        DISTRIBUTIONS: distributions,
        PARETO: [{"asset": x.name, "downtime_h": x.amount, "running_share": x.running_share} for x in downtime],
    }
    return Result(
        METHOD,
        summary(project, assets),
        [Table.from_rows(spec, found) for spec, found in rows.items() if found],
        warnings=assumptions(project, assets),
        findings=findings(assets),
    )


def summary(project: Project, models: Sequence[LifeModel]) -> dict[str, object]:
    span = read_log(project).span
    return {
        "assets": len(models),
        "failures": sum(model.failures for model in models),
        "wearing_out": sum(model.wears_out for model in models),
        "downtime_h": _total(model.downtime_h for model in models),
        "cost": _total(model.cost for model in models),
        "log_start": span and moment_of(span[0]).date(),
        "log_end": span and moment_of(span[1]).date(),
        "plan_start": plan_start(project),
    }


def _total(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return sum(known) if known else None


def assumptions(project: Project, models: Sequence[LifeModel]) -> list[str]:
    said = [*map(str, (*read_log(project).left_out, *life_rows_left_out(project))), *grouped_assumptions(models)]
    if doubtful := [model for model in models if _may_be_running_totals(model)]:
        rows = doubtful[0].history.stretches
        other = fit_weibull(running_totals(rows.exit, rows.failed, rows.count)) if len(doubtful) == 1 else None
        whose = f", whose shape would be {other.shape:.3f}" if other else ""
        said.append(
            f"The life data of {name_some([model.name for model in doubtful])} are read as separate lives."
            " They only rise and all are failures: if they are one system's running total"
            f"{whose}, say so in the settings (times=cumulative)."
        )
    return said


def _may_be_running_totals(model: LifeModel) -> bool:
    history, rows = model.history, model.history.stretches
    rising = len(rows) > 4 and bool((np.diff(rows.exit) > 0).all())
    return history.from_life_data and history.renews and rising and bool(rows.failed.all())


def findings(models: Sequence[LifeModel], noun: str = "assets") -> list[str]:
    if len(models) == 1:
        return [f"{models[0].label}: {meaning(models[0])}"]
    known = [model for model in models if model.basis != "assumed"]
    wearing = [model.label for model in sorted(known, key=lambda model: -model.shape) if model.wears_out]
    improving = [model.label for model in known if model.shape < 1]
    constant = [model.label for model in known if model.shape == 1]
    said = []

    def whom(names: list[str]) -> str:
        return f"any of the {len(names):,} {noun}" if len(names) == len(models) > 2 else name_some(names)

    if wearing:
        said.append(f"Wear-out shows in {name_some(wearing)}: there a well-timed overhaul or replacement can pay.")
    if improving:
        said.append(f"Failures fall with age in {name_some(improving)}: nothing speaks for renewal there.")
    if constant:
        said.append(f"Nothing shows that age matters for {whom(constant)}: scheduled renewal has no case there.")
    if unknown := [model.label for model in models if model.basis == "assumed"]:
        said.append(f"There is no failure to fit for {name_some(unknown)}: the failure rate there is assumed.")
    for measure, words in MEASURES.items():
        losses = ranked_losses(models, measure)
        if len(losses) > 1:
            worst = losses[: 1 if len(losses) < 8 else 3]
            share = format_percent(worst[-1].running_share, 2)
            verb = "accounts" if len(worst) == 1 else "account"
            said.append(f"Of the {words}, {name_some([loss.name for loss in worst])} {verb} for {share}.")
    return said


LIFE = Analysis(
    "life",
    "Life models",
    run_life,
    settings=LIFE_SETTINGS,
    summary=SUMMARY,
    stores=(FITS,),
)
