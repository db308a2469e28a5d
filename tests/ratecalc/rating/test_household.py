from datetime import date
from itertools import permutations

import pytest

from ratecalc.rating.household import Member, shares
from ratecalc.rating.rates import RateSet
from ratecalc.templates.vocabulary import AGE_BANDS, AGE_BANDS_BEFORE_2018


def priced(*members, ages=AGE_BANDS):
    """The bands cost 100, 101 and so on, and 1,000 more with tobacco."""
    cents = list(range(100, 100 + len(ages)))
    rates = RateSet("", 1, date.min, date.max, list(ages), cents, [c + 1000 for c in cents])
    return shares(rates, members)


@pytest.mark.parametrize(
    ("age", "band", "band_before_2018"),
    [
        *[(0, "0-14", "0-20"), (14, "0-14", "0-20"), (15, "15", "0-20"), (20, "20", "0-20")],
        *[(21, "21", "21"), (64, "64 and over", "64"), (99, "64 and over", "65 and over")],
    ],
)
def test_an_age_finds_its_band(age, band, band_before_2018):
    assert priced(Member(age))[0].band == band
    assert priced(Member(age), ages=AGE_BANDS_BEFORE_2018)[0].band == band_before_2018


def test_only_the_three_oldest_children_under_21_are_charged_in_any_order():
    family = [Member(21), Member(20), Member(19), Member(18), Member(18, tobacco=True)]
    totals = {sum(share.cents for share in priced(*order)) for order in permutations(family)}
    assert totals == {107 + 106 + 105 + 104}


def test_a_young_spouse_is_not_one_of_the_three_children():
    family = Member(20, child=False), Member(3), Member(2), Member(1), Member(0)
    assert [share.cents for share in priced(*family)] == [106, 100, 100, 100, 0]


def test_a_minor_never_pays_the_tobacco_rate():
    found = priced(Member(17, True), Member(18, True), ages=AGE_BANDS_BEFORE_2018)
    assert [share.cents for share in found] == [100, 1100]


def test_a_leap_day_birthday_falls_on_the_first_of_march():
    born = date(2004, 2, 29)
    ages = [Member.born_on(born, day).age for day in (date(2025, 2, 28), date(2025, 3, 1))]
    assert ages == [20, 21]
    with pytest.raises(ValueError, match="born after"):
        Member.born_on(born, date(2004, 2, 28))
