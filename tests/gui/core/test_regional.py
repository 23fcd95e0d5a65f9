import pytest
from PySide6.QtCore import QLocale

from domain.core.settings import CURRENCY, DATE_FORMAT, PAPER
from gui.core.regional import decimal_mark, new_project


@pytest.mark.parametrize(
    ("region", "expected"),
    [
        ("en_US", ("USD", "mm/dd/yyyy", "Letter", ".")),
        ("de_DE", ("EUR", "dd.mm.yyyy", "A4", ",")),
        ("pt_BR", ("BRL", "dd/mm/yyyy", "A4", ",")),
        ("sv_SE", ("SEK", "yyyy-mm-dd", "A4", ",")),
        ("C", ("", "yyyy-mm-dd", "A4", ".")),
    ],
)
def test_a_new_project_follows_the_region(session, region, expected):
    QLocale.setDefault(QLocale(region))
    assert (*map(new_project().setting, (CURRENCY, DATE_FORMAT, PAPER)), decimal_mark()) == expected
