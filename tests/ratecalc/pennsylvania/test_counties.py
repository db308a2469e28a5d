import pytest

from ratecalc.pennsylvania.counties import COUNTIES, RATING_AREAS, counties_in, find_county


def test_every_county_is_in_one_of_nine_areas():
    assert [county.fips for county in COUNTIES] == [str(n) for n in range(42001, 42134, 2)]
    assert list(RATING_AREAS) == list(range(1, 10))
    southeast = ["Bucks", "Chester", "Delaware", "Montgomery", "Philadelphia"]
    assert [county.name for county in counties_in(8)] == southeast


@pytest.mark.parametrize("text", ["McKean", " mc kean county, PA", "42083", "McKean - 42083"])
def test_a_county_is_found_however_it_is_written(text):
    assert find_county(text) == ("McKean", "42083", 1)


@pytest.mark.parametrize("text", ["", "County", "Appling - 13001", "Adams - 42003", "42002"])
def test_anything_else_is_no_county(text):
    assert find_county(text) is None
