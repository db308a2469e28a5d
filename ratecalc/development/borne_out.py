"""What bears out printed words, dates, factors and rates, which have no arithmetic."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from itertools import groupby

from ratecalc.core.fields import Field
from ratecalc.core.figures import Figures
from ratecalc.core.keys import Key
from ratecalc.core.labels import fold
from ratecalc.core.memo import Memo
from ratecalc.rating.age_curve import federal_curve
from ratecalc.rating.rate_rows import RateRows
from ratecalc.reading.packets.lines import is_number
from ratecalc.reading.result import Reading
from ratecalc.templates import field_of
from ratecalc.templates.dimensions import PLAN, TOTAL
from ratecalc.templates.identity import FACT_OF
from ratecalc.templates.pa_data import T0
from ratecalc.templates.pa_plans import T12
from ratecalc.templates.urrt import Heading

_AGE_FACTORS = federal_curve(2017) | federal_curve(2018)
"""The two curves differ only in their bands."""
_WORD = 16
"""A longer text may have been wrapped or cut short."""


def usual_dates(figures: Figures, confirmed: set[Key]) -> Iterator[Key]:
    """Those that are what the plan year leads one to expect. A misprint would not be."""
    keys = T0.effective_date.key(), Heading.effective_date.key()
    start = next((figures.date(key) for key in keys if key in confirmed), None)
    if start is None:
        return
    usual = {
        (T0.experience_start, Heading.experience_start): date(start.year - 2, 1, 1),
        (T0.experience_end, Heading.experience_end): date(start.year - 2, 12, 31),
        (T0.membership_date,): date(start.year - 1, 2, 1),
        (T0.expiration_date,): date(start.year, 12, 31),
    }
    for fields, day in usual.items():
        yield from (field.key() for field in fields if figures.date(field.key()) == day)


def factors_borne_out(figures: Figures, readings: Sequence[Reading]) -> Iterator[Key]:
    """Table 12 has no arithmetic. The federal curve gives its ages, and the rates its loads."""
    loads: dict[str, set[tuple[int, int]]] = defaultdict(set)
    for rates in filter(None, (reading.rates for reading in readings)):
        for age, plain, loaded in zip(rates.age, rates.non_tobacco, rates.tobacco, strict=True):
            loads[age].add((plain, loaded or plain))
    for (age,) in figures.rows(T12.age):
        if age in _AGE_FACTORS and figures.number(T12.age.key(age)) == _AGE_FACTORS[age]:
            yield T12.age.key(age)
        load = figures.number(key := T12.tobacco.key(age))
        if load and loads[age] and all(abs(a * load - b) < 1.5 for a, b in loads[age]):
            yield key


def words_borne_out(
    figures: Figures, owners: dict[Key, Reading], confirmed: set[Key], scanned: set[Key]
) -> Iterator[Key]:
    """Words and dates have no arithmetic. Another document may state them, or the figures of
    their plan may close, which shows that its row or column was read in line.
    """
    closing = {(id(owners[key]), field_of(key).row(key).get(PLAN)) for key in confirmed}
    stated: dict[object, list[Key]] = defaultdict(list)
    is_whole = Memo(partial(_has_every_row, figures))
    for figure in figures:
        field = field_of(figure.key)
        if field.unit.numeric or figure.value is None:
            continue
        plan = field.row(figure.key).get(PLAN)
        fact = FACT_OF.get(field) or (plan and fold(field.label)) or field.id
        stated[fact, plan, fold(str(figure.value))].append(figure.key)
        text = str(figure.value)
        is_odd = len(text) > _WORD or is_number(text) or not text.isascii()
        is_own = plan is None or figure.key in scanned or is_odd
        in_line = not is_own and (id(owners[figure.key]), plan) in closing and is_whole[field]
        if in_line and not is_name(figure.key):
            yield figure.key
    for keys in stated.values():
        if len({id(owners[key]) for key in keys}) > 1:
            yield from keys


def _has_every_row(figures: Figures, field: Field) -> bool:
    """A word that slips into its neighbour's column leaves a gap."""
    rows = (row for row in figures.rows(field) if TOTAL not in row)
    return all(figures.get(field.key(*row)) for row in rows)


def is_name(key: Key) -> bool:
    """Print cuts names short. No rule rests on one, so it is neither confirmed nor doubted."""
    field = field_of(key)
    return field.unit.style == "text" and "name" in field.label.lower()


def follow_the_age_curve(rates: RateRows, is_scanned: bool) -> bool:
    """Whether each plan and area has every age, and one base rate gives them all."""
    slack = 0.501 if is_scanned else 1.501
    rows = sorted(zip(rates.plan, rates.area, rates.effective, range(len(rates.plan)), strict=True))
    for (_, _, effective), group in groupby(rows, key=lambda row: row[:3]):
        own, curve = [row[3] for row in group], federal_curve(effective.year)
        if [rates.age[at] for at in own] != list(curve):
            return False
        plain = [rates.non_tobacco[at] for at in own]
        if not _in_proportion(plain, list(curve.values()), slack):
            return False
        loaded = [rates.tobacco[at] or rates.non_tobacco[at] for at in own]
        # A tobacco factor holds over a band of ages, so each rate has a neighbour to agree with.
        pairs = [
            _in_proportion(loaded[at : at + 2], plain[at : at + 2], 2 * slack)
            for at in range(len(own) - 1)
        ]
        if not all(map(max, [False, *pairs], [*pairs, False])):
            return False
    return bool(rows)


def _in_proportion(cents: Sequence[float], factors: Sequence[float], slack: float) -> bool:
    if not all(factors):
        return False
    pairs = list(zip(cents, factors, strict=True))
    return max((c - slack) / f for c, f in pairs) <= min((c + slack) / f for c, f in pairs)


def same_rates(first: RateRows, second: RateRows) -> bool:
    def premiums(rates: RateRows) -> set[tuple[object, ...]]:
        loaded = (t or plain for t, plain in zip(rates.tobacco, rates.non_tobacco, strict=True))
        columns = rates.plan, rates.area, rates.effective, rates.age, rates.non_tobacco, loaded
        return set(zip(*columns, strict=True))

    return premiums(first) == premiums(second)
