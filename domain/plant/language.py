"""Which of the five languages a file or a logbook is written in, and so how the crew's sheets are printed."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cache

from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.settings import AS_THE_LOGBOOK, LANGUAGE, ON_LETTER, PAPER
from domain.plant.calendar import COUNTRY
from domain.plant.logbook import LOGBOOK, Event
from domain.text.folding import words_of
from domain.text.languages import LANGUAGES, Language, language_called
from domain.text.vocabulary import vocabulary_files

_MOST_TEXTS = 500
_CLEAR_LEAD = 2  # words


@cache
def _speakers() -> Mapping[str, list[str]]:
    """The languages whose vocabulary has each word."""
    speakers = defaultdict(list)
    for language in LANGUAGES:
        sections = (section for section in vocabulary_files()[language].values() if isinstance(section, dict))
        for word in set(words_of(" ".join(str(row) for section in sections for row in section.values()))):
            if len(word) > 2 and word.isalpha():
                speakers[word].append(language)
    return speakers


def language_of(texts: Iterable[str]) -> str | None:
    """None where the words favour no language clearly."""
    votes: Counter[str] = Counter()
    for word in set(words_of(" ".join(texts))):
        speakers = _speakers().get(word, ())
        for language in speakers if len(speakers) < 3 else ():
            votes[language] += 1
    (best, most), (_, next_most) = [*votes.most_common(2), ("", 0), ("", 0)][:2]
    return best if most >= next_most + _CLEAR_LEAD else None


@remembered
def logbook_language(project: Project) -> str | None:
    """One of en, es, pt, fr and de, or None if the logbook does not show it. With no logbook, the tasks do."""
    log = project[LOGBOOK]
    written = [*dict.fromkeys(log[Event.type_code]), *dict.fromkeys(log[Event.text])]
    spread = written[:: 1 + len(written) // _MOST_TEXTS]
    if not len(log) and (tasks := project.tables.get("tasks")):  # a later subject's table, so by its name
        spread = list(dict.fromkeys(tasks["text"]))[:_MOST_TEXTS]
    return language_of([*filter(None, spread), *(column.label for column in log.own)])


def crew_language(project: Project) -> Language:
    chosen = project.setting(LANGUAGE)
    code = (logbook_language(project) or "en") if chosen == AS_THE_LOGBOOK else chosen
    return language_called(code, _country(project))


def paper_of(project: Project) -> str:
    """The one that is set, else that of the plant's country."""
    is_letter = not project.is_set(PAPER) and _country(project) in ON_LETTER
    return "Letter" if is_letter else project.setting_or_default(PAPER)


def _country(project: Project) -> str:
    return (project.setting_or_default(COUNTRY) or "").strip()[:2].upper()
