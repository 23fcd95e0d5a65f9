import pytest

from domain.core.project import Project
from domain.core.typed import from_typed
from domain.plant.assets import Asset
from domain.plant.parts import Part
from gui.core.formats import field_text, screen_formats

FORMATS = screen_formats(Project())


@pytest.mark.parametrize(
    ("hours", "words"),
    [(24, "1 day"), (168, "1 week"), (730, "1 month"), (2190, "3 months"), (8760, "1 year"), (500, "500 h")],
)
def test_a_chosen_time_reads_in_words(hours, words):
    assert FORMATS.cell(Part.pf_interval_h, float(hours)) == words
    assert FORMATS.header(Part.pf_interval_h) == "Warning time"


def test_a_measured_time_stays_a_number():
    assert (FORMATS.header(Asset.age_h), FORMATS.cell(Asset.age_h, 8760.0)) == ("Age at plan start (h)", "8,760")


def test_what_a_field_shows_reads_back_as_the_same_time():
    for hours in {unit * count for unit in (0.5, 24.0, 168.0, 730.0, 8760.0) for count in range(1, 130)}:
        text = field_text(Part.pf_interval_h, hours, FORMATS)
        assert float(from_typed(Part.pf_interval_h, text, FORMATS)) == hours, text
