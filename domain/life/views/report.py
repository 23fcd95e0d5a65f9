"""The reliability report, and the life models' chapter of the study."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from algorithms.progress import Progress
from domain.core.estimates import Basis
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.values import format_percent
from domain.life.analysis import METHOD, NOTHING_TO_FIT, assumptions, findings, summary
from domain.life.fitting.choice import LEAST_FAILURES
from domain.life.model import LifeModel, grouped_assumptions
from domain.life.models import LIFE_COLUMNS, asset_models
from domain.life.parts import part_lives
from domain.life.parts_analysis import METHOD as PARTS_METHOD
from domain.life.parts_analysis import survey
from domain.life.settings import CONFIDENCE, NOISE_IS_CONSTANT
from domain.life.tables import SUMMARY
from domain.life.views.browsing import BY_ASSET, BY_MODE, full_name, models_at
from domain.life.views.fits_listing import fits_listing
from domain.life.views.part_profile import part_plot
from domain.life.views.parts_findings import part_meaning
from domain.life.views.parts_table import PartLoss, dates_counted, parts_blocks
from domain.life.views.profile import profile_of
from domain.life.views.time_charts import fleet_chart, pareto_chart
from domain.life.worst import MEASURES, ranked_losses
from domain.plant.assets import ASSETS
from domain.reports.blocks import Block, Bullets, Chapter, Heading, Paragraph, Report, ReportOptions, ReportSpec
from domain.reports.listings import facts, listing
from domain.text.translation import phrase, tr
from domain.text.wording import name_some

_TITLE = phrase("Reliability report")
_MOST_PARTS, _MOST_PLOTS = 15, 6
_MOST_PROFILES = 15
_PROFILES_IN_STUDY = 3
_PARETO_BARS = 12

# The findings and the blocks of the system model, which is a later subject.
SystemPart = Callable[[Project, Progress], tuple[Sequence[str], Sequence[Block]]]


def _chosen(project: Project, options: ReportOptions) -> list[LifeModel]:
    project[ASSETS].require_readable(LIFE_COLUMNS)
    return [model for name, model in asset_models(project).items() if not options.assets or name in options.assets]


def _methods(project: Project) -> list[str]:
    confidence = format_percent(project.setting(CONFIDENCE))
    said = [
        tr("Assets: {method} at {confidence}. Hours are calendar hours.", method=tr(METHOD), confidence=confidence),
        tr(
            "A shape above 1 means wear-out, 1 a constant failure rate, and below 1 a rate that falls with age."
            " MTBF is the time watched per failure, and “MTBF now” that of the planned curve at the item's present age."
            " MTTR is the mean logged duration of a failure, and B10 the age by which 10 % have failed."
        ),
    ]
    if project.setting(NOISE_IS_CONSTANT):
        said.append(
            tr(
                "An asset's fitted shape is planned with only if it rests on {least} failures or more, its"
                " {confidence} bounds lie on one side of 1, and so many assets would not show as much wear by chance.",
                least=LEAST_FAILURES,
                confidence=confidence,
            )
        )
    return [tr("Parts: {method}.", method=tr(PARTS_METHOD)), *said] if part_lives(project) else said


def _of_parts(project: Project, options: ReportOptions) -> tuple[Sequence[str], Sequence[str], Sequence[PartLoss]]:
    """Findings, assumptions and losses."""
    if not part_lives(project):
        return (), (), ()
    result = survey(project, options)
    return result.findings, result.warnings, result.detail


def _wearing_parts(project: Project, losses: Sequence[PartLoss]) -> Iterator[Block]:
    for loss in [loss for loss in losses if loss.life.wears][:_MOST_PLOTS]:
        yield from (Heading(loss.label, 2), Paragraph(part_meaning(loss.life)))
        if plot := part_plot(project, loss.life, Formats.of(project)):
            yield plot


def _losses(project: Project, models: Sequence[LifeModel], options: ReportOptions) -> Iterator[Block]:
    for measure in MEASURES:
        losses = ranked_losses(models, measure, options.first_day, options.last_day)
        if len(losses) > 1 and (chart := pareto_chart(losses, measure, Formats.of(project), _PARETO_BARS)):
            yield chart


def _profiles(
    project: Project, models: Sequence[LifeModel], most: int | None, level: int, progress: Progress
) -> Iterator[Block]:
    known = [model for model in models if model.basis is not Basis.ASSUMED]
    shown = sorted(known, key=lambda model: -model.failures)
    if most is not None:
        # The charts of a few failures show nothing that the table does not.
        telling = sum(model.failures >= LEAST_FAILURES for model in known)
        shown = shown[: min(most, max(telling, _PROFILES_IN_STUDY))]
    if len(shown) < len(known):
        which = (
            tr("These are the {count} assets with the most failures, of {all:,}.", count=len(shown), all=len(known))
            if shown[0].failures
            else tr("These are the first {count} assets, of {all:,}.", count=len(shown), all=len(known))
        )
        yield Paragraph(" ".join((which, tr("To see others, choose them when you print the reliability report."))))
    for done, model in enumerate(shown):
        progress.check()
        progress.report(done / len(shown), tr("Drawing {name}", name=model.name))
        profile = profile_of(project, model, Formats.of(project))
        charts = list(profile.charts.values())
        yield Heading(full_name(project, BY_ASSET, model), level)
        yield Paragraph(" ".join((profile.meaning, *profile.checks[: 2 if model.history.renews else 1])))
        if len(models) <= 3 and len(profile.distributions):
            yield listing(project, profile.distributions, [c.name for c in profile.distributions.columns[1:]])
        yield from charts if len(models) <= 3 else [charts[0], charts[-1]]


def _modes(project: Project, options: ReportOptions) -> list[Block]:
    models = [
        model
        for model in models_at(project, BY_MODE)
        if not options.assets or any(unit.asset in options.assets for unit in model.history.units)
    ]
    assumed = [Bullets(said)] if (said := grouped_assumptions(models)) else []
    return [*fits_listing(project, models, BY_MODE), *assumed] if models else []


def _section(title: str, blocks: Sequence[Block], level: int = 1) -> list[Block]:
    return [Heading(title, level), *blocks] if blocks else []


def _build(system_part: SystemPart | None, project: Project, options: ReportOptions, progress: Progress) -> Report:
    progress.report(0.0, tr("Fitting life models"))
    models, formats = _chosen(project, options), Formats.of(project)
    of_system, tree = system_part(project, progress.part(0.1, 0.3)) if system_part else ((), ())
    system = _section(tr("System model"), tree)
    if not models:
        return Report(tr(_TITLE), system or [Paragraph(tr(NOTHING_TO_FIT))])
    of_parts, assumed_of_parts, losses = _of_parts(project, options)
    assumed = list(dict.fromkeys((*assumed_of_parts, *assumptions(project, models))))
    found: list[Block] = [facts(project, SUMMARY, summary(project, models, options))]
    if options.assets:
        found.append(Paragraph(tr("This report covers {assets} only.", assets=name_some(list(options.assets)))))
    worst_parts = parts_blocks(project, options, _MOST_PARTS)
    if (options.first_day or options.last_day) and not worst_parts:
        found.append(Paragraph(dates_counted(options, formats)))
    found.append(Bullets([*of_parts, *findings(models, options), *(() if options.assets else of_system)]))
    units = [unit for model in models for unit in model.history.units]
    fleet = fleet_chart(units, formats, project.setting(CONFIDENCE)) if len(units) > 1 else None
    most = None if options.assets else _PROFILES_IN_STUDY + 1 if worst_parts else _MOST_PROFILES
    blocks = [
        *_section(tr("The worst parts"), worst_parts),
        *_section(tr("Findings"), found),
        *_section(tr("Parts that wear"), list(_wearing_parts(project, losses))),
        *_section(tr("Losses by asset"), [*_losses(project, models, options), *([fleet] if fleet else [])]),
        *_section(tr("Life models"), fits_listing(project, models, BY_ASSET)),
        *_section(tr("Asset by asset"), list(_profiles(project, models, most, 2, progress.part(0.3, 1)))),
        *_section(tr(BY_MODE.title), _modes(project, options)),
        *system,
        *_section(tr("Method and assumptions"), [Bullets([*_methods(project), *assumed])]),
    ]
    return Report(tr(_TITLE), blocks, warnings=assumed, contents=len(models) > 10 and not worst_parts)


def reliability_report(system_part: SystemPart | None = None) -> ReportSpec:
    return ReportSpec("reliability", _TITLE, partial(_build, system_part))


def life_chapter(project: Project, options: ReportOptions, progress: Progress) -> Chapter | None:
    models, whole_log = _chosen(project, options), ReportOptions(assets=options.assets)  # its dates are the plan's
    if all(model.basis is Basis.ASSUMED for model in models):
        return None
    of_parts, assumed, _ = _of_parts(project, whole_log)
    evidence = [
        facts(project, SUMMARY, summary(project, models)),
        *_section(tr("The worst parts"), parts_blocks(project, whole_log), 2),
        *list(_losses(project, models, whole_log))[:1],
        *_section(tr("Each asset's life model"), fits_listing(project, models, BY_ASSET), 2),
        *_section(tr("A closer look"), list(_profiles(project, models, _PROFILES_IN_STUDY, 3, progress)), 2),
    ]
    said = list(dict.fromkeys((*assumed, *assumptions(project, models))))
    return Chapter(tr("Life models"), [*of_parts, *findings(models)], evidence, _methods(project), said)
