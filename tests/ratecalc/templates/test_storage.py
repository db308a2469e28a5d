import json

import pytest

from ratecalc.core.figures import Figures
from ratecalc.development.bundle import Bundle
from ratecalc.templates.letter import Letter
from ratecalc.templates.pa_development import T5
from ratecalc.templates.pa_summary import T15
from ratecalc.templates.storage import dump_figures, load_figures
from tests.support.engine.edits import edited, garble
from tests.support.engine.rule_cases import KHPC, KHPE, UPMC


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


def test_format_1_still_loads():
    """A specimen of what installations hold. A new format adds its own, and leaves this one."""
    figures = load_figures(
        {
            "format": 1,
            "sheets": [["exhibits.xlsx", "VI Rate Change Summary"]],
            "figures": [["pa.t15.gain", 9307098, 0, "B18", 0.5, False, None]],
            "withheld": [["pa.t15.taxes", "an unknown row"]],
            "disputed": [],
        }
    )
    gain = figures.get(T15.gain.key())
    assert (gain.value, gain.precision, gain.source.cell) == (9_307_098, 0.5, "B18")
    assert figures.withheld == {T15.taxes.key(): "an unknown row"}
