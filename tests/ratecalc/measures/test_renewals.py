"""What members will pay, against the generator's own arithmetic."""

import pytest

from ratecalc.comparison.side import Side
from ratecalc.comparison.whole import Comparison
from ratecalc.development.bundle import Bundle
from ratecalc.development.crosswalk import MappedBy
from ratecalc.development.prior import PriorFiling
from ratecalc.measures.catalogue import MEASURES
from ratecalc.measures.renewals import Renewals
from ratecalc.reading import kinds
from tests.support.engine.designs import OVERHAULED, generated, last_year, retyped, submission
from tests.support.engine.edits import edited, without
from tests.support.engine.filings import analysis_of


def bundle(*edits):
    return Bundle(edited("khpe-2024", *edits))


@pytest.mark.parametrize("known", ["filing", "rates", "nothing"])
def test_a_relabelled_plan_counts_though_the_urrt_leaves_it_out(known):
    filing, whole = submission(OVERHAULED), last_year(OVERHAULED)
    prior = {"filing": whole, "rates": PriorFiling(rates=whole.rates), "nothing": None}[known]
    urrt = bundle(generated(OVERHAULED), without(kinds.PA_EXHIBITS, kinds.CROSSWALK))
    renewals = Renewals.of(urrt, prior)

    (moved,) = (each for each in renewals.all if each.old.id != each.mapping.new)
    design = filing.issuer.designs[-1]
    assert (moved.mapping.basis, moved.new.id) == (
        MappedBy.PRESUMED,
        filing.pricing.plans[design].id,
    )
    assert moved.members == filing.pricing.plans[design].lives
    # Premiums at 21 also hold the changes in area factors.
    near = 0.02 if known == "rates" else 0.0003
    assert moved.change.value == pytest.approx(filing.changes[design], abs=near)
    assert renewals.average_change.value == pytest.approx(filing.average_change, abs=near)
    assert renewals.average_change.estimated == (known == "nothing")


@pytest.mark.parametrize("sample", ["khpc-2020", "upmc-2019-revised"])
def test_with_no_plan_left_out_it_is_the_filed_average(sample):
    filed = analysis_of(sample).bundle
    expected = MEASURES["average_change"].of(filed.development)
    assert Renewals.of(filed).average_change.value == pytest.approx(expected, abs=0.0001)


def test_a_split_plans_members_are_all_accounted_for():
    filing = submission(OVERHAULED)
    renewals = Renewals.of(bundle(generated(OVERHAULED)), last_year(OVERHAULED))
    assert sum(each.members for each in renewals.all) == pytest.approx(filing.pricing.members.total)
    left = set(filing.issuer.served(filing.year - 1)) - set(filing.issuer.served(filing.year))
    assert set(renewals.counties_left) == left
    lost = {
        county for each in renewals.all if each.goes_nowhere for county in each.mapping.counties
    }
    assert lost == {county.fips for county in left}


def test_a_comparison_shows_each_change_of_design_once():
    revised = retyped(O9="$35.00", G9="$650", K9="$20 Copay", Y10="10.00%")
    old, new = (Side.of(bundle(generated(), *edits)) for edits in ([], [revised]))
    changes = Comparison(old, new).figures
    assert [(c.new_source.cell, c.old, c.new) for c in changes.inputs] == [
        ("G9", 700, 650),
        ("O9", "$40", "$35"),
        ("Y10", "15% after deductible", "10%"),
    ]
    assert "variant 05, Specialist Visit copay" in changes.inputs[1].label
