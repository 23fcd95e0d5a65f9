from domain.examples import load_example
from domain.overview import top_risks
from domain.ranking.settings import ORIENTATION


def test_the_top_risks_are_the_worst_even_where_the_ranking_follows_the_paper():
    dairy = load_example("dairy")
    published, default = (top_risks(dairy.with_setting(ORIENTATION, way)) for way in ("published", None))
    assert published.table == default.table
    assert published.title == "Top risks, by COPRAS"
