"""A slice of `benchmarks/sensitivity.py`, which is too slow to run whole."""

from benchmarks.sensitivity import MOST_FINDINGS, run, summary


def test_a_wrong_cell_in_table_5_is_caught_with_few_findings():
    results = list(run(["pa.t5."], every=4))
    assert len(results) > 5
    assert [each.trial.key for each in results if not each.caught] == []
    assert max(len(each.added) for each in results) <= MOST_FINDINGS


def test_a_change_that_passes_is_listed():
    # The rule allows 5% on the letter's added revenue.
    lines = list(summary(list(run(["letter.added_revenue"], every=1))))
    assert "Caught, of all figures and premiums: 0 of 1 (0.0%)" in lines
    assert "  Cover letter, Additional Annual Revenue (page 1)" in lines
