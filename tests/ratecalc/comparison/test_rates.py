from datetime import date

import pytest

from ratecalc.comparison.rates import compare_rates
from ratecalc.rating.rates import RateSet
from ratecalc.templates.vocabulary import AGE_BANDS, AGE_BANDS_BEFORE_2018
from tests.support.engine.filings import analysis_of


def flat(cents, plan="A", area=1, year=2020, months=(1, 12), ages=AGE_BANDS, tobacco=None):
    period = date(year, months[0], 1), date(year, months[1], 30)
    loaded = tobacco and [tobacco] * len(ages)
    return RateSet(plan, area, *period, list(ages), [cents] * len(ages), loaded)


def test_upmc_rates_moved_as_its_calibrated_rate_did():
    old, new = (analysis_of(f"upmc-2019-{n}").bundle.rates.sets for n in ("initial", "revised"))
    changes = compare_rates(old, new)
    assert changes.areas == [1, 2, 4, 5]
    for cell in changes.cells:
        assert cell.change == pytest.approx(230.73 / 229.91 - 1, abs=1e-4)
    assert not compare_rates(old, old[::-1])


def test_a_change_at_one_age_or_for_tobacco_alone_is_seen():
    new = flat(100)
    new.non_tobacco[-1] = 110
    (cell,) = compare_rates([flat(100)], [new]).cells
    assert (cell.changed, cell.change, cell.span) == (True, 0, (0, pytest.approx(0.1)))
    assert compare_rates([flat(100)], [flat(100, tobacco=120)])
    assert not compare_rates([flat(100)], [flat(100, tobacco=100)])


def test_plan_years_match_by_quarter_and_by_the_finer_age_band():
    quarters = {(1, 3): 100, (4, 6): 200}
    old = [flat(c, year=2017, months=m, ages=AGE_BANDS_BEFORE_2018) for m, c in quarters.items()]
    new = [flat(220, year=2018, months=months) for months in quarters]
    changes = compare_rates(old, new)
    first, second = changes.cells[0].periods
    assert [first.ages[0].change, second.ages[0].change] == pytest.approx([1.2, 0.1])
    assert [age.age for age in first.ages] == [*AGE_BANDS[:-1], "64", "65 and over"]
    assert not changes.redated


def test_added_dropped_mapped_and_redated_rates():
    old = [flat(100, "A"), flat(100, "B"), flat(100, "C")]
    new = [flat(150, "D"), flat(100, "C", months=(1, 6)), flat(100, "C", area=2)]
    changes = compare_rates(old, new, {"A": "D"})
    assert [(c.old_plan, c.plan, c.change) for c in changes.cells] == [
        ("C", "C", 0),
        ("A", "D", 0.5),
    ]
    assert (changes.dropped, changes.added) == ([old[1]], [new[2]])
    assert [pair.new for pair in changes.redated] == [new[1]]


@pytest.mark.parametrize(("oldest", "uneven"), [(11_007, False), (11_020, True)])
def test_a_change_is_uneven_from_a_tenth_of_a_point(oldest, uneven):
    new = flat(11_000)
    new.non_tobacco[-1] = oldest
    assert compare_rates([flat(10_000)], [new]).cells[0].uneven is uneven
