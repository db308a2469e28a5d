"""A figure in doubt takes no default, moves no result and accuses nobody."""

import pytest

from ratecalc.analysis import analyse
from ratecalc.comparison.figures import compare_figures
from ratecalc.core.keys import Key
from ratecalc.report import report
from ratecalc.templates import field_of
from ratecalc.templates.pa_data import T3
from ratecalc.templates.pa_development import T5, T6
from ratecalc.templates.pa_plans import T10, T13
from ratecalc.templates.storage import dump_figures, load_figures
from ratecalc.templates.urrt import PlanRates, Plans
from tests.support.engine.edits import doubted, edited, put, remove
from tests.support.engine.filings import analysis_of
from tests.support.engine.rule_cases import KHPC, UPMC


def accusations(analysis):
    return {(f.rule, f.subject) for f in analysis.findings if f.severity != "note"}


def test_a_doubted_factor_does_not_fall_to_its_default():
    found = report(analyse(edited(UPMC, doubted(T10.csr_load.key()), remove(T10.csr_load))))
    clean = report(analysis_of(UPMC))
    assert found["summary"]["average_rate_change"] == clean["filed"]["average_rate_change"]
    assert list(found["not_recomputed"]) == ["average_rate_change"]
    assert found["summary"]["index_rate"] == clean["summary"]["index_rate"]
    (note,) = (f for f in found["findings"] if f["rule"] == "reading.unrecognized")
    assert note["severity"] == "note"
    assert "arithmetic" in note["message"]


@pytest.mark.parametrize(
    "lost",
    [T10.status, T10.lives, T5.credibility, T3.weight, T13, T6, T10, PlanRates, Plans.category],
    ids=lambda each: each.id,
)
def test_what_was_not_read_raises_nothing_and_drops_no_check_in_silence(lost):
    keys = [Key(field.id) for field in getattr(lost, "all", [lost])]
    analysis, clean = analyse(edited(KHPC, doubted(*keys), remove(lost))), analysis_of(KHPC)
    assert accusations(analysis) <= accusations(clean)
    waiting = {o.rule for o in analysis.outcomes if "is unsure" in " ".join(o.not_run)}
    assert waiting
    assert {rule for rule, _ in accusations(clean) - accusations(analysis)} <= waiting
    assert report(analysis)["summary"]["plans"] == 2


def test_an_unconfirmed_figure_is_shown_but_not_used():
    key = T5.paid_to_allowed.key()
    analysis = analyse(edited(KHPC, put(key, 0.074), doubted(key)))
    assert accusations(analysis) <= accusations(analysis_of(KHPC))
    assert analysis.bundle.development.value_of(key) == 0.074
    found = report(analysis)
    filed = report(analysis_of(KHPC))["filed"]
    assert found["summary"]["market_adjusted_index_rate"] == filed["market_adjusted_index_rate"]
    assert "market_adjusted_index_rate" in found["not_recomputed"]


def test_a_fault_elsewhere_is_still_found():
    profit = T6.profit.key()
    analysis = analyse(edited(KHPC, put(profit, 0.09), doubted(T10.network.key())))
    assert any(f.key and field_of(f.key).table is T6 for f in analysis.findings)


def test_what_one_submission_left_in_doubt_is_no_change_by_the_issuer():
    unread = analyse(edited(UPMC, doubted(T10.csr_load.key()), remove(T10.csr_load)))
    sides = analysis_of(UPMC).bundle.development, unread.bundle.development
    assert not compare_figures(*sides)
    assert not compare_figures(*reversed(sides))


def test_doubts_are_stored_with_the_figures():
    figures = analyse(edited(KHPC, doubted(T10.network.key()))).bundle.figures
    assert list(load_figures(dump_figures(figures)).doubts) == list(figures.doubts) != []
