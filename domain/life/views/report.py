"""The reliability report, and the life models' chapter of the study."""

from collections.abc import Iterator, Sequence
from itertools import compress

from algorithms.progress import Progress
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.values import format_number, format_percent
from domain.life.analysis import METHOD, NOTHING_TO_FIT, assumptions, findings, summary
from domain.life.fitting.choice import LEAST_FAILURES, TOO_FEW
from domain.life.model import LifeModel, grouped_assumptions
from domain.life.models import LIFE_COLUMNS, asset_models
from domain.life.settings import CONFIDENCE, NOISE_IS_CONSTANT
from domain.life.tables import FITS, SUMMARY
from domain.life.views.browsing import BY_ASSET, BY_COMPONENT, BY_MODE, Level, full_name, models_at
from domain.life.views.figures import fit_row, shown_law
from domain.life.views.profile import profile_of
from domain.life.views.time_charts import fleet_chart, pareto_chart
from domain.life.wording import pattern
from domain.life.worst import MEASURES, losses_between, ranked_losses
from domain.plant.assets import ASSETS
from domain.reports.blocks import (
    Block,
    Bullets,
    Chapter,
    Heading,
    Listing,
    Paragraph,
    Report,
    ReportOptions,
    ReportSpec,
)
from domain.reports.listings import facts, listing
from domain.system.report import system_part
from domain.text.wording import name_some

_MOST_PROFILES = 15
_PROFILES_IN_STUDY = 3
_PARETO_BARS = 12


def _chosen(project: Project, options: ReportOptions) -> list[LifeModel]:
    project[ASSETS].require_readable(LIFE_COLUMNS)
    return [model for name, model in asset_models(project).items() if not options.assets or name in options.assets]


def _methods(project: Project) -> list[str]:
    confidence = format_percent(project.setting(CONFIDENCE))
    said = [
        f"{METHOD} at {confidence}. Hours are calendar hours.",
        "A shape above 1 means wear-out, 1 a constant failure rate, and below 1 a rate that falls with age."
        " MTBF is the time watched per failure, and “MTBF now” that of the planned curve at the item's present age."
        " MTTR is the mean logged duration of a failure, and B10 the age by which 10 % have failed.",
    ]
    if project.setting(NOISE_IS_CONSTANT):
        said.append(
            f"A fitted shape is planned with only if it rests on {LEAST_FAILURES} failures or more"
            f" and its {confidence} bounds lie on one side of 1."
        )
    return said


def _fits(project: Project, models: Sequence[LifeModel], level: Level) -> list[Block]:
    confidence, formats = project.setting(CONFIDENCE), Formats.of(project)
    unit = formats.time_unit
    rows = [fit_row(model, confidence) for model in models]
    # On paper, a curve through two or three failures would be read as a finding.
    unfounded = [TOO_FEW in model.assumptions and len(models) > 1 for model in models]
    for row in compress(rows, unfounded):
        row.update(dict.fromkeys(("shape", "shape_low", "shape_high", "scale_h", "b10_h")))

    def numbers(name: str, spelling: str = "") -> list[str]:
        def spelt(value: float) -> str:
            return format(value, spelling) if spelling else format_number(value, 3)

        return ["" if row[name] is None else spelt(formats.shown(FITS.column(name), row[name])) for row in rows]

    shared = [
        bool(model.pooled_with) and model.basis != "entered" and shown_law(model) is model.fit for model in models
    ]
    bounds = zip(numbers("shape_low", ".2f"), numbers("shape_high", ".2f"), strict=True)
    columns = {
        level.spec.columns[0].label: [m.label if level is BY_ASSET else full_name(project, level, m) for m in models],
        "Failures": numbers("failures", ","),
        f"MTBF ({unit})": numbers("mtbf_h"),
        f"MTBF now ({unit})": numbers("mtbf_now_h"),
        "MTTR (h)": numbers("mttr_h", ",.1f"),
        "Shape": [text and "† " * mark + text for mark, text in zip(shared, numbers("shape", ".2f"), strict=True)],
        f"{format_percent(confidence)} bounds": [low and f"{low} to {high}" for low, high in bounds],
        f"Scale ({unit})": numbers("scale_h"),
        f"B10 ({unit})": numbers("b10_h"),
        "Planned as": [pattern(m) + f" ({m.basis})" * (m.basis != "fitted") for m in models],
    }
    columns = {header: cells for header, cells in columns.items() if any(cells)}
    numeric = [0 < place < len(columns) - 1 for place in range(len(columns))]
    table = Listing(list(columns), list(zip(*columns.values(), strict=True)), numeric)
    notes = {
        "† A shape shared with like items, since each has few failures.": any(
            "†" in t for t in columns.get("Shape", ())
        ),
        f"No shape is given where fewer than {LEAST_FAILURES} failures stand behind it.": any(unfounded),
    }
    said = " ".join(note for note, applies in notes.items() if applies)
    return [table, Paragraph(said)] if said else [table]


def _losses(project: Project, models: Sequence[LifeModel], options: ReportOptions, most: int) -> Iterator[Block]:
    formats, dated = Formats.of(project), options.first_day or options.last_day
    charts = []
    for measure in MEASURES:
        losses = losses_between(models, measure, options.first_day, options.last_day) if dated else None
        losses = ranked_losses(models, measure) if losses is None else losses
        if len(losses) > (not dated) and (chart := pareto_chart(losses, measure, formats, _PARETO_BARS)):
            charts.append(chart)
    if dated:
        ends = (("from", options.first_day), ("up to", options.last_day))
        dates = " ".join(f"{word} {formats.day(day)}" for word, day in ends if day)
        counted = f"These count the failures {dates}." if charts else f"No failure is logged {dates}."
        yield Paragraph(f"{counted} The life models use the whole history.")
    yield from charts[:most]


def _profiles(
    project: Project, models: Sequence[LifeModel], most: int | None, level: int, progress: Progress
) -> Iterator[Block]:
    known = [model for model in models if model.basis != "assumed"]
    shown = sorted(known, key=lambda model: -model.failures)
    if most is not None:
        # The charts of a few failures show nothing that the table does not.
        telling = sum(model.failures >= LEAST_FAILURES for model in known)
        shown = shown[: min(most, max(telling, _PROFILES_IN_STUDY))]
    if len(shown) < len(known):
        which = f"{len(shown)} assets with the most failures" if shown[0].failures else f"first {len(shown)} assets"
        yield Paragraph(
            f"These are the {which}, of {len(known):,}."
            " To see others, choose them when you print the reliability report."
        )
    for done, model in enumerate(shown):
        progress.check()
        progress.report(done / len(shown), f"Drawing {model.name}")
        profile = profile_of(project, model, Formats.of(project))
        charts = list(profile.charts.values())
        yield Heading(full_name(project, BY_ASSET, model), level)
        yield Paragraph(" ".join((profile.meaning, *profile.checks[: 2 if model.history.renews else 1])))
        if len(models) <= 3 and len(profile.distributions):
            yield listing(project, profile.distributions, [c.name for c in profile.distributions.columns[1:]])
        yield from charts if len(models) <= 3 else [charts[0], charts[-1]]


def _parts(project: Project, options: ReportOptions) -> Iterator[Block]:
    printed = []
    for level in (BY_COMPONENT, BY_MODE):
        models = [
            model
            for model in models_at(project, level)
            if not options.assets or any(unit.asset in options.assets for unit in model.history.units)
        ]
        if models:
            yield from (Heading(level.title), *_fits(project, models, level))
            printed += models
    if printed:
        yield from (
            Heading("Assumed for components and failure modes", 2),
            Bullets(grouped_assumptions(printed)),
        )


def _build(project: Project, options: ReportOptions, progress: Progress) -> Report:
    progress.report(0.0, "Fitting life models")
    models = _chosen(project, options)
    of_system, tree = system_part(project, progress.part(0.1, 0.3))
    system = [Heading("System model"), *tree] if tree else []
    if not models:
        return Report("Reliability report", system or [Paragraph(NOTHING_TO_FIT)])
    assumed, formats = assumptions(project, models), Formats.of(project)
    blocks: list[Block] = [Heading("Findings"), facts(project, SUMMARY, summary(project, models))]
    if options.assets:
        blocks.append(Paragraph(f"This report covers {name_some(list(options.assets))} only."))
    blocks.append(Bullets([*findings(models), *([] if options.assets else of_system)]))
    units = [unit for model in models for unit in model.history.units]
    fleet = len(units) > 1 and fleet_chart(units, formats, project.setting(CONFIDENCE))
    if losses := [*_losses(project, models, options, len(MEASURES)), *([fleet] if fleet else [])]:
        blocks += [Heading("Where the losses lie"), *losses]
    blocks += [Heading("Life models"), *_fits(project, models, BY_ASSET)]
    most = None if options.assets else _MOST_PROFILES
    if profiles := list(_profiles(project, models, most, 2, progress.part(0.3, 1))):
        blocks += [Heading("Asset by asset"), *profiles]
    blocks += [
        *_parts(project, options),
        *system,
        Heading("Method and assumptions"),
        Bullets([*_methods(project), *assumed]),
    ]
    return Report("Reliability report", blocks, warnings=assumed, contents=len(models) > 10)


def life_chapter(project: Project, options: ReportOptions, progress: Progress) -> Chapter | None:
    models = _chosen(project, options)
    if all(model.basis == "assumed" for model in models):
        return None
    evidence = [
        facts(project, SUMMARY, summary(project, models)),
        *_losses(project, models, ReportOptions(), 1),  # the study's dates are those of the plan
        Heading("Each asset's life model", 2),
        *_fits(project, models, BY_ASSET),
        Heading("A closer look", 2),
        *_profiles(project, models, _PROFILES_IN_STUDY, 3, progress),
    ]
    return Chapter("Life models", findings(models), evidence, _methods(project), assumptions(project, models))


RELIABILITY_REPORT = ReportSpec("reliability", "Reliability report", _build)
