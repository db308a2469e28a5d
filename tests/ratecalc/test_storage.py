import json

import pytest

from ratecalc.bundle import Bundle
from ratecalc.fields.letter import Letter
from ratecalc.fields.pa_development import T5
from ratecalc.figures import Figures
from ratecalc.storage import dump_figures, load_figures
from tests.support.edits import edited, garble
from tests.support.rule_cases import KHPC, KHPE, UPMC


def stored(figures):
    return load_figures(json.loads(json.dumps(dump_figures(figures))))


@pytest.mark.parametrize("sample", [KHPC, KHPE, UPMC])
def test_figures_come_back_as_they_were_and_in_order(sample):
    figures = Bundle(edited(sample)).figures
    assert len(figures) > 500
    assert list(stored(figures)) == list(figures)


def test_an_unreadable_cell_keeps_its_problem():
    key = T5.paid.key()
    figures = Bundle(edited(KHPC, garble(key, "#REF!"))).figures
    assert stored(figures).get(key).problem.explanation == "holds the error #REF!"


def test_the_reasons_for_absent_figures_are_kept():
    withheld, disputed = {T5.paid.key(): "an unknown row"}, {Letter.lives.key(): "two letters"}
    figures = stored(Figures([], withheld, disputed))
    assert (figures.withheld, figures.disputed) == (withheld, disputed)


def test_a_later_format_is_refused():
    with pytest.raises(ValueError, match="later release"):
        load_figures({**dump_figures(Figures()), "format": 99})
