from datetime import date
from string import Formatter

import pytest

from domain.core.project import Project
from domain.core.settings import DATE_FORMAT, LANGUAGE, Formats
from domain.core.values import format_money, format_number
from domain.plant.language import crew_language
from domain.plant.logbook import LOGBOOK, Event
from domain.programme.today.resolving import task_text
from domain.text.dates import full_day
from domain.text.languages import CATALOGUES, ENGLISH, LANGUAGES, language_called
from domain.text.translation import speaking, tr, trn
from scripts.translations import all_templates, read_catalogue, report_templates, update

FOREIGN = [code for code in LANGUAGES if code != "en"]


@pytest.fixture(scope="module")
def templates():
    return report_templates()


def placeholders(text):
    return sorted((name, spec) for _, name, spec, _ in Formatter().parse(text) if name is not None)


def forms(text):
    return text if isinstance(text, tuple) else (text,)


@pytest.mark.parametrize("code", FOREIGN)
def test_every_template_of_the_reports_is_translated_with_its_placeholders(templates, code):
    catalogue = read_catalogue(CATALOGUES / f"{code}.po")
    known = {message.id: forms(message.string) for message in catalogue if message.id and not message.fuzzy}
    missing = [template for template in templates if not all(known.get(template, [""]))]
    assert not missing, "Run python -m scripts.translations, and translate these"
    for template, texts in known.items():
        assert list(map(placeholders, texts)) == list(map(placeholders, forms(template))), template
    assert "Model-translated" in catalogue.header_comment


def test_extraction_takes_sentences_plurals_and_declared_labels_but_no_errors(templates):
    assert {"Issued by", ("{count:,} job", "{count:,} jobs"), "Done on", "Wears out", "Most repairs"} <= set(templates)
    error, everything = "Tick at least one asset to print.", all_templates(["domain/core", "gui/printing"])
    assert {error, "Save as PDF…", LANGUAGE.label, LANGUAGE.help} <= set(everything)
    assert "There is no plan yet. Optimise the schedule first." not in templates


def test_updating_keeps_translations_adds_new_templates_and_drops_old_ones(tmp_path):
    path = tmp_path / "de.po"
    path.write_bytes((CATALOGUES / "de.po").read_bytes())
    assert update(path, ["Steps", "New", ("one", "many")]) == 2
    texts = {message.id: message.string for message in read_catalogue(path) if message.id}
    assert texts == {"Steps": "Schritte", "New": "", ("one", "many"): ("", "")}


@pytest.mark.parametrize(
    ("code", "country", "number", "day", "in_words"),
    [
        ("en", "DE", "12,345.7", "2026-03-02", "Monday, 2 March 2026"),
        ("de", "", "12.345,7", "02.03.2026", "Montag, 2. März 2026"),
        ("fr", "", "12\xa0345,7", "02/03/2026", "Lundi 2 mars 2026"),
        ("pt", "BR", "12.345,7", "02/03/2026", "Segunda-feira, 2 de março de 2026"),
        ("es", "MX", "12,345.7", "02/03/2026", "Lunes, 2 de marzo de 2026"),
        ("es", "JP", "12.345,7", "02/03/2026", "Lunes, 2 de marzo de 2026"),
    ],
)
def test_numbers_and_dates_are_local(code, country, number, day, in_words):
    with speaking(language_called(code, country)):
        assert format_number(12345.67, 6) == tr("{n:,.1f}", n=12345.67) == number
        assert format_money(12345, "S/.") == f"{number[:-2]} S/."
        assert tr("{name}", name="P-1.5, left") == "P-1.5, left" and tr("") == ""
        assert (Formats.of(Project()).day(date(2026, 3, 2)), full_day(date(2026, 3, 2))) == (day, in_words)
        assert Formats.of(Project().with_setting(DATE_FORMAT, "mm/dd/yyyy")).day(date(2026, 3, 2)) == "03/02/2026"
    assert format_number(12345.67, 6) == "12,345.7"


def test_plurals_follow_the_language():
    with speaking(language_called("fr")):
        assert [trn("{count:,} job", "{count:,} jobs", count) for count in (0, 2)] == ["0 travail", "2 travaux"]


def test_the_logbooks_language_is_the_default():
    texts = ["Troca do rolamento", "Manutenção corretiva: vazamento de óleo", "Inspeção e lubrificação", "Quebra"]
    project = Project().with_tables(LOGBOOK.holding(Event(text=text) for text in texts))
    assert crew_language(project).locale == "pt"
    assert task_text(project, "Replace the {part}", "Rolamento") == "Trocar rolamento"
    assert crew_language(project.with_setting(LANGUAGE, "en")) is crew_language(Project()) is ENGLISH
