import operator

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ratecalc.core.algebra.interval import Interval


def points_in_intervals(low, high):
    triples = st.lists(st.floats(low, high), min_size=3, max_size=3).map(sorted)
    return triples.map(lambda each: (each[1], Interval(each[0], each[2])))


ANY, POSITIVE = points_in_intervals(-1e3, 1e3), points_in_intervals(0.01, 5)


@pytest.mark.parametrize(
    ("operation", "lefts", "rights"),
    [
        (operator.add, ANY, ANY),
        (operator.sub, ANY, ANY),
        (operator.mul, ANY, ANY),
        (operator.truediv, ANY, POSITIVE),
        (operator.pow, POSITIVE, POSITIVE),
    ],
)
@given(data=st.data())
def test_a_result_holds_every_value_that_its_inputs_could_give(operation, lefts, rights, data):
    (x, left), (y, right) = data.draw(lefts), data.draw(rights)
    assert operation(left, right).gap(Interval.of(operation(x, y))) < 1e-9


def test_a_result_is_no_wider_than_its_corners():
    assert Interval(-2, 3) * Interval(4, 5) == Interval(-10, 15)
    assert 1 - Interval(0.25, 0.5) == Interval(0.5, 0.75)


def test_a_divisor_that_may_be_zero_gives_no_result():
    with pytest.raises(ZeroDivisionError):
        1 / Interval(-0.1, 0.1)
