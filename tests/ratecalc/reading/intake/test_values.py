from datetime import date

import pytest

from ratecalc.core.units import PERCENT
from ratecalc.reading.intake.values import parse_date, parse_month, parse_number
from ratecalc.reading.result import interpret


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        ("$ (238,424.77)", -238424.77),
        ("$(696,619)", -696619),
        ("-$111.62", -111.62),
        ("$ -", 0),
        ("7.88%", 0.0788),
        ("−1.5\xa0%", -0.015),
        ("'1.10", 1.1),
        ("12-", -12),
        *((text, None) for text in ("1,5", "1.234,5", "1 234", "(5", "--5", "1e999", "nan", "")),
    ],
)
def test_numbers(typed, number):
    assert parse_number(typed) == number


@pytest.mark.parametrize(
    "typed", ["4/1/2020", "2020-04-01T00:00:00", "April 1, 2020", 43922.0, "43922"]
)
def test_dates(typed):
    assert parse_date(typed) == date(2020, 4, 1)


@pytest.mark.parametrize("typed", [201401.0, "Jan-14", "2014-01", date(2014, 1, 31)])
def test_months(typed):
    assert parse_month(typed) == date(2014, 1, 1)


def test_a_percentage_without_its_sign_is_ambiguous():
    assert interpret(7.88, PERCENT).explanation == "holds 7.88, which could mean 7.88% or 788%"


@pytest.mark.parametrize(
    ("typed", "day"),
    [
        ("01.04.2020", None),
        ("01.01.2020", date(2020, 1, 1)),
        ("31.12.2020", date(2020, 12, 31)),
        ("12.31.2020", date(2020, 12, 31)),
    ],
)
def test_a_dotted_date_is_read_only_where_its_order_is_plain(typed, day):
    assert parse_date(typed) == day
