import pytest

from ratecalc.report import report
from tests.support.engine.filings import analysis_of
from tests.support.files.folders import OUTSIDE, needs_outside


def measures_of(folder):
    return report(analysis_of(folder))["measures"]


@needs_outside
def test_a_new_plan_labelled_renewing_is_no_part_of_the_range():
    measures = measures_of(OUTSIDE / "ga-2024-ind-alliant")
    assert (measures["lowest_change"], measures["highest_change"]) == (0.137, 0.2979)


@needs_outside
def test_a_renewing_plan_that_does_not_move_is_part_of_it():
    assert measures_of(OUTSIDE / "ga-2024-ind-cigna")["lowest_change"] == 0


@needs_outside
def test_yearly_premium_is_what_the_plans_rates_bring_in_not_the_required_revenue():
    premium = measures_of(OUTSIDE / "co-2018-ind-kaiser")["yearly_premium"]
    assert round(premium / 1e6, 1) == 621.2


def test_upmcs_mlr_and_added_revenue_are_those_that_it_states():
    measures = measures_of("upmc-2019-revised")
    assert round(measures["federal_mlr"], 3) == 0.868
    assert measures["added_revenue"] == pytest.approx(1_654, abs=1)
