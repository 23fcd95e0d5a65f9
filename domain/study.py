"""The study: the whole case for a manager or an auditor, bound from each subject's chapter."""

from collections.abc import Callable, Sequence
from functools import partial

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import NOTES
from domain.reports.blocks import Block, Bullets, Chapter, Heading, Report, ReportOptions, ReportSpec
from domain.reports.listings import listing
from domain.subject import Subject
from domain.text.translation import tr


def study_of(subjects: Sequence[Subject]) -> ReportSpec:
    return ReportSpec("study", tr("Whole study"), partial(_build, subjects))


def _build(subjects: Sequence[Subject], project: Project, options: ReportOptions, progress: Progress) -> Report:
    chapters, left_out = [], []
    writers = [subject.chapter for subject in subjects if subject.chapter]
    for position, write in enumerate(writers):
        progress.check()
        try:
            chapter = write(project, options, progress.part(position / len(writers), (position + 1) / len(writers)))
        except InputError as error:
            left_out.append(str(error))
        else:
            chapters += [chapter] if chapter else []
    if not chapters:
        raise InputError(left_out[0] if left_out else tr("There is nothing to print yet. Import a logbook or an FMEA."))
    # The workflow ends in the plan, which is what a manager wants first.
    blocks = _gathered("Findings", chapters[::-1], lambda chapter: chapter.findings)
    if left_out:
        blocks += [Heading(tr("Left out, for want of usable data"), 2), Bullets(left_out)]
    for chapter in chapters:
        blocks += [Heading(f"Evidence: {chapter.title}"), *chapter.evidence]
    blocks += _gathered("Methods", chapters, lambda chapter: chapter.methods)
    blocks += _gathered("Assumptions", chapters, lambda chapter: chapter.assumptions)
    if len(project[NOTES]):
        blocks += [Heading(tr("Notes on the data")), listing(project, project[NOTES])]
    return Report(tr("Maintenance study"), blocks, warnings=left_out, contents=True)


def _gathered(title: str, chapters: Sequence[Chapter], part: Callable[[Chapter], Sequence[str]]) -> list[Block]:
    """One part of every chapter. A sentence that several share stands once."""
    blocks: list[Block] = []
    said: set[str] = set()
    for chapter in chapters:
        if new := [sentence for sentence in part(chapter) if sentence not in said]:
            blocks += [Heading(chapter.title, 2), Bullets(new)]
            said.update(new)
    return [Heading(title), *blocks] if blocks else []
