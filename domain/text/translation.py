"""Sentences for people are whole templates with named values, so that each can be translated as it stands."""

import gettext
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

_ENGLISH = gettext.NullTranslations()
_in_use: ContextVar[gettext.NullTranslations] = ContextVar("translations", default=_ENGLISH)


@contextmanager
def speaking(translations: gettext.NullTranslations) -> Iterator[None]:
    """Word what this thread says in another language, as for one printed report."""
    token = _in_use.set(translations)
    try:
        yield
    finally:
        _in_use.reset(token)


def tr(template: str, /, **values: object) -> str:
    text = _in_use.get().gettext(template)
    return text.format_map(values) if values else text


def trn(singular: str, plural: str, count: int, /, **values: object) -> str:
    """The templates call the number `count`."""
    return _in_use.get().ngettext(singular, plural, count).format(count=count, **values)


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
            return _in_use.get().ngettext(self.kind.template, self.kind.plural, count).format_map(self.values)
        return tr(self.kind.template, **self.values)
