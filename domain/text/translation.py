"""Sentences for people are whole templates with named values, so that each can be translated as it stands."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from numbers import Real
from string import Formatter

from domain.text.languages import ENGLISH, Language

_in_use: ContextVar[Language] = ContextVar("language", default=ENGLISH)
language_in_use = _in_use.get


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    """Word what this thread says in another language, as for one printed report."""
    token = _in_use.set(language)
    try:
        yield
    finally:
        _in_use.reset(token)


def local_number(digits: str) -> str:
    """A number in English spelling, with the decimal mark and the grouping of the language in use."""
    marks = _in_use.get().marks
    return digits.translate(marks) if marks else digits


class _LocalFormatter(Formatter):
    def format_field(self, value: object, spec: str) -> str:
        return local_number(format(value, spec)) if isinstance(value, Real) else format(value, spec)


def _filled(template: str, values: Mapping[str, object]) -> str:
    return _LocalFormatter().vformat(template, (), values) if _in_use.get().marks else template.format_map(values)


def tr(template: str, /, **values: object) -> str:
    # For the empty text, gettext gives the catalogue's header.
    text = template and _in_use.get().catalogue.gettext(template)
    return _filled(text, values) if values else text


def trn(singular: str, plural: str, count: int, /, **values: object) -> str:
    """The templates call the number `count`."""
    return _filled(_in_use.get().catalogue.ngettext(singular, plural, int(count)), {"count": count, **values})


def phrase(template: str) -> str:
    """Marks text that is declared now, and passed through `tr` when it is shown."""
    return template


@dataclass(frozen=True)
class Wording:
    """A kind of finding. Logic compares these, and never the sentences that they make."""

    code: str
    template: str
    plural: str = ""  # used unless the value `count` is 1

    def __call__(self, **values: object) -> "Finding":
        return Finding(self, values)


@dataclass(frozen=True)
class Finding:
    """A fact with its values. `str` makes the sentence, in the language then in use."""

    kind: Wording
    values: Mapping[str, object] = field(default_factory=dict)

    def __hash__(self) -> int:
        return hash(self.kind)

    def __str__(self) -> str:
        count = self.values.get("count")
        if self.kind.plural and isinstance(count, int):
            return _filled(_in_use.get().catalogue.ngettext(self.kind.template, self.kind.plural, count), self.values)
        return tr(self.kind.template, **self.values)
