"""One fault is one cause, and two faults are two."""

import pytest

from ratecalc.analysis import analyse
from ratecalc.reading import kinds
from ratecalc.templates.letter import Letter
from ratecalc.templates.pa_data import T2
from ratecalc.templates.pa_development import T5
from ratecalc.templates.pa_plans import T10, T13
from ratecalc.templates.urrt import Areas, PlanRates, Plans, Projection
from ratecalc.templates.urrt_legacy import Premium
from tests.support.engine.edits import add, edited, put, recalculated, remove, scale_rates, without
from tests.support.engine.filings import analysis_of, differences_of, findings_of, readings_of
from tests.support.engine.rule_cases import BRONZE, CATASTROPHIC, KHPC, UPMC, UPMC_INITIAL


def raised_by(sample, *edits):
    before = {(f.rule, f.subject) for f in analysis_of(sample).findings}
    after = differences_of(analyse(edited(sample, *edits)))
    return [finding for finding in after if (finding.rule, finding.subject) not in before]


@pytest.mark.parametrize(
    ("key", "wrong", "right"),
    [
        (T5.paid_to_allowed.key(), 0.74, 0.704),
        (T10.lives.key(CATASTROPHIC), 340, 304),
        (T10.calibrated.key(BRONZE), 289.37, 298.37),
        (T13.proposed.key("7"), 1.03, 1.07),
        (T2.member_months.key("experience"), 22_865, 22_568),
    ],
    ids=str,
)
def test_one_wrong_cell_is_named_with_its_right_value(key, wrong, right):
    raised = raised_by(KHPC, put(key, wrong))
    assert {finding.cause for finding in raised} == {str(key)}
    # Where the memorandum states the right value, its finding is about its own sentence.
    found = [finding for finding in raised if finding.rule != "tie.memorandum"]
    assert 1 <= len(found) <= 3
    assert {(finding.key, finding.cause) for finding in found} == {(key, str(key))}
    assert [f.expected for f in found] == [pytest.approx(right, rel=2e-4)] * len(found)


def test_cells_that_would_explain_it_equally_well_are_all_named():
    for finding in raised_by(KHPC, put(Projection.other.key(), 1.02)):
        suspects = finding.message.partition("any one of these")[2]
        assert all(name in suspects for name in ("Demographic Shift", "Plan Design", "Other"))


def test_two_wrong_cells_are_two_causes():
    wrong = {T5.paid.key(): 370.76, PlanRates.network.key(BRONZE): 1.1}
    found = raised_by(KHPC, *(put(key, value) for key, value in wrong.items()))
    assert {finding.cause for finding in found} == set(map(str, wrong))


def test_a_later_difference_follows_the_one_that_explains_it():
    analysis = analysis_of(UPMC_INITIAL)
    causes = [finding.cause for finding in findings_of(analysis, "tie.index-rate")]
    assert causes == [str(Premium.allowed.key())] * 2


def test_a_later_difference_of_another_size_stands_by_itself():
    # The claims are 0.4% apart, which cannot put the premiums 5% apart.
    unstated = Premium.admin_pmpm, Premium.taxes_pmpm, Premium.profit_pmpm, Premium.increase
    readings = edited(UPMC_INITIAL, put(Premium.gross_premium.key(), 445), remove(*unstated))
    causes = {finding.cause for finding in findings_of(analyse(readings), "tie.index-rate")}
    assert causes == {str(Premium.allowed.key()), str(Premium.gross_premium.key())}


def test_a_difference_that_runs_down_the_urrt_is_one_finding():
    # As Excel would recompute them, from a morbidity of 1.080 in place of 1.060.
    recomputed = {
        Projection.morbidity.key(): 1.08,
        Projection.adjusted.key(): 445.12,
        Projection.index_rate.key(): 445.12,
        Projection.market_adjusted.key(): 603.56,
    }
    found = raised_by(KHPC, *(put(key, value) for key, value in recomputed.items()))
    (finding,) = [each for each in found if each.rule == "tie.index-rate"]
    assert finding.key == Projection.morbidity.key()
    assert "carries into" in finding.message
    assert finding.effect == pytest.approx(595.31 / 603.56 - 1, abs=1e-4)


def test_one_wrong_premium_is_one_cause():
    found = raised_by(
        KHPC, scale_rates(1.02, columns=["non_tobacco"], plan=BRONZE, area=7, age="21")
    )
    assert len(found) <= 3
    assert len({finding.cause for finding in found}) == 1


def test_the_findings_on_table_2b_are_one_cause():
    found = differences_of(analysis_of(UPMC))
    assert {finding.cause for finding in found} == {str(T2.cost_sharing.key("manual"))}


def test_a_letter_from_the_first_submission_is_one_cause():
    stale = {
        Letter.average_change: 0.028,
        Letter.minimum_change: -0.01,
        Letter.maximum_change: 0.036,
    }
    found = raised_by(KHPC, *(put(field.key(), value) for field, value in stale.items()))
    assert (len(found), len({finding.cause for finding in found})) == (3, 1)


def test_the_root_of_a_cause_comes_first_and_the_letter_is_disputed_once():
    # Table 5's morbidity is lowered, and the exhibits are recalculated, but nothing else is.
    found = raised_by(KHPC, recalculated(T5.morbidity.key("experience"), 1.03))
    assert found[0].rule == "tie.index-rate"
    assert "Change in Morbidity" in found[0].message
    assert {finding.cause for finding in found} == {found[0].cause}
    assert [f.key for f in found if f.rule == "tie.rate-change" and f.cells[0].page] == [
        Letter.average_change.key()
    ]


@pytest.mark.parametrize(
    "edits",
    [
        [scale_rates(0.98, columns=["non_tobacco"], plan=BRONZE, area=7, age="21")],
        [scale_rates(0, columns=["non_tobacco"], plan=BRONZE, area=7, age="30")],
        [scale_rates(1.4, columns=["tobacco"], age="55")],
        [scale_rates(1.03, kind, area=7) for kind in (kinds.RATES, kinds.PA_RATE_TABLES)],
        [put(Plans.metal.key(BRONZE), "Silver")],
        [without(kinds.RATES), add(next(r for r in readings_of(UPMC) if r.kind == kinds.RATES))],
    ],
    ids=["low at 21", "zero", "tobacco", "one area", "metal", "another issuer's rates"],
)
def test_the_law_and_the_ties_share_a_cause(edits):
    before = {(f.rule, f.subject) for f in analysis_of(KHPC).findings}
    found = [f for f in analyse(edited(KHPC, *edits)).findings if (f.rule, f.subject) not in before]
    assert len(found) > 1
    assert len({finding.cause for finding in found}) == 1


def test_area_factors_are_tied_to_each_other_without_any_rates():
    key = Areas.factor.key("7")
    found = raised_by(KHPC, without(kinds.RATES, kinds.PA_RATE_TABLES), put(key, 1.03))
    assert [(finding.rule, finding.key) for finding in found] == [("tie.consumer-factors", key)]


def test_a_message_leaves_out_terms_that_are_zero():
    messages = [finding.message for finding in findings_of(analysis_of(UPMC), "tie.experience")]
    assert messages
    assert not any("Capitation" in message for message in messages)
