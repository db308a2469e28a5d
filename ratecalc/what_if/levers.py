"""The assumptions that a what-if can override, and how each is worked into the development."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from operator import add, mul
from typing import Any

from ratecalc.comparison.pricing import EXHIBITS, LEGACY_URRT, URRT, Adjustments, Pricing
from ratecalc.core.fields import Field
from ratecalc.core.keys import Key
from ratecalc.core.units import DOLLARS, FACTOR, FINE_FACTOR, PERCENT, QUARTERLY_FACTOR, Unit
from ratecalc.development.drivers import Driver, driver_of
from ratecalc.development.formulas.shapes import over_months, per_year
from ratecalc.measures.projection import ANNUAL_TREND
from ratecalc.templates import FIELDS, describe, field_of
from ratecalc.templates.dimensions import BASIS, EXPERIENCE, MANUAL, PLAN
from ratecalc.templates.pa_data import T2, T3
from ratecalc.templates.pa_development import T5, T5A
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PlanRates, Plans, Projection, Trend
from ratecalc.templates.urrt_legacy import Claims, Premium

# The shapes of the formulas hold for plain numbers as well.
_over_months: Callable[[Any, Any], Any] = over_months
_per_year: Callable[[Any, Any], Any] = per_year
_TWO_YEARS = 24.0
_TREND_ROUNDING = 0.0002
_EITHER_WAY = -0.5, 0.5


@dataclass(frozen=True)
class Lever:
    id: str
    """Stable, for saved scenarios: a word such as 'profit', or the key of one figure."""
    label: str
    driver: Driver
    unit: Unit
    filed: float
    limits: tuple[float, float]
    """The values that make sense for it. They include the filed one."""
    adjustments: Callable[[float], Adjustments] = field(repr=False, compare=False)
    note: str = ""
    main: bool = True
    """It stands for a whole assumption. The others are single cells."""


# id: (label, and the field in each template)
_ASSUMPTIONS: dict[str, tuple[str, tuple[Field, ...]]] = {
    "morbidity": ("Morbidity", (T5.morbidity, Projection.morbidity, Claims.morbidity)),
    "demographics": ("Demographics", (T5.demographics, Projection.demographics)),
    "network": ("Network", (T5.network,)),
    "benefits": ("Benefit changes", (T5.benefits, Projection.plan_design)),
    "other": ("Other adjustment", (T5.other, Projection.other, Claims.other)),
    "credibility": (
        "Credibility of the experience",
        (T5.credibility, Projection.credibility, Premium.credibility),
    ),
    "paid_to_allowed": ("Paid-to-allowed ratio", (T5.paid_to_allowed, Premium.paid_to_allowed)),
    "risk_adjustment": (
        "Risk adjustment PMPM (negative where paid)",
        (T5.risk_adjustment, Projection.risk_adjustment, Premium.risk_adjustment),
    ),
    "reinsurance": (
        "Reinsurance recoveries PMPM",
        (T5.reinsurance, Projection.reinsurance, Premium.reinsurance),
    ),
    "exchange_fee": ("Exchange user fee", (T5.exchange_fee, Projection.exchange_fee)),
    "admin": ("Administrative expenses", (T10.admin, PlanRates.admin, Premium.admin)),
    "taxes": ("Taxes and fees", (T10.taxes, PlanRates.taxes, Premium.taxes)),
    "profit": ("Profit", (T10.profit, PlanRates.profit, Premium.profit)),
}
_CLAIMS = {
    "experience": ("Experience claims PMPM", (T5.base.key(EXPERIENCE),)),
    "manual": (
        "Manual claims PMPM",
        (T5.base.key(MANUAL), Projection.manual.key(), Claims.manual_total.key()),
    ),
}


def levers(pricing: Pricing) -> list[Lever]:
    """In the order of the drivers; within each, whole assumptions and then single cells."""
    reached = pricing.upstream(*pricing.outcomes)
    typed = [key for key in reached if key.field in FIELDS and pricing.term(key) is None]
    found = [*_claims(pricing, reached), *_trend(pricing, reached), *_assumptions(pricing, typed)]
    moved = [lever.adjustments(lever.filed) for lever in found]
    covered = {key for keys in moved if len(keys) == 1 for key in keys}
    found += [
        _lever(pricing, str(key), describe(key), [key], main=False)
        for key in typed
        if driver_of(key) and key not in covered
    ]
    return sorted(found, key=lambda lever: list(Driver).index(lever.driver))


def _claims(pricing: Pricing, reached: list[Key]) -> Iterator[Lever]:
    for id, (label, keys) in _CLAIMS.items():
        for key in keys:
            if key in reached:
                yield _lever(pricing, id, label, [key])


def _assumptions(pricing: Pricing, typed: list[Key]) -> Iterator[Lever]:
    for id, (label, fields) in _ASSUMPTIONS.items():
        if keys := [key for key in typed if field_of(key) in fields]:
            yield _lever(pricing, id, label, keys)


def _lever(pricing: Pricing, id: str, label: str, keys: list[Key], main: bool = True) -> Lever:
    """Where plans or columns differ, all move alike until their mean is at the value."""
    values, unit = [pricing.development.require(key) for key in keys], field_of(keys[0]).unit
    uniform = len(set(values)) == 1
    filed = values[0] if uniform else _mean(pricing, keys, values)

    def adjustments(value: float) -> Adjustments:
        if uniform:
            return dict.fromkeys(keys, lambda _: value)
        if unit.style == "percent" or not filed:
            return dict.fromkeys(keys, partial(add, value - filed))
        return dict.fromkeys(keys, partial(mul, value / filed))

    note = "" if uniform else "The filed values differ. This is their mean, and all move with it."
    driver = driver_of(keys[0])
    assert driver
    low, high = _limits(field_of(keys[0]), driver, abs(filed))
    limits = min(low, filed), max(high, filed)
    return Lever(id, label, driver, unit, filed, limits, adjustments, note, main)


def _limits(field: Field, driver: Driver, size: float) -> tuple[float, float]:
    unit = field.unit
    if driver is Driver.CREDIBILITY or field is T3.weight:
        return 0.0, 1.0
    if unit.style == "percent":
        return (0.0, 0.5) if driver in (Driver.ADMIN, Driver.EXCHANGE_FEE) else _EITHER_WAY
    if unit in (FACTOR, FINE_FACTOR, QUARTERLY_FACTOR):
        return 0.1, 5.0
    high = max(10 * size, 1_000_000.0 if unit is DOLLARS else 1_000.0)
    signed = driver in (Driver.RISK_ADJUSTMENT, Driver.REINSURANCE) or field is T2.rebates
    return -high if signed else 0.0, high


def _mean(pricing: Pricing, keys: Sequence[Key], values: Sequence[float]) -> float:
    """Plans count by their lives, and columns by their credibility."""

    def weight(key: Key) -> float:
        row = field_of(key).row(key)
        lives = T10.lives if pricing.basis is EXHIBITS else Plans.enrollment
        by = lives if PLAN in row else T5.credibility if BASIS in row else None
        return (pricing.value(by.key_at(row)) or 0.0) if by else 1.0

    weights = [weight(key) for key in keys]
    if not sum(weights):
        return sum(values) / len(values)
    return sum(w * value for w, value in zip(weights, values, strict=True)) / sum(weights)


def _trend(pricing: Pricing, reached: list[Key]) -> Iterator[Lever]:
    """No template types one annual trend, so this rescales what the trend compounds into."""
    # Each such figure, with the annual trend in it and the months over which that runs.
    trended: dict[Key, tuple[float, float]] = {}
    note = ""
    if pricing.basis is EXHIBITS:
        for key in (key for key in reached if key.field == T5.trend.id):
            months = pricing.value(T3.months.key(*key.members)) or _TWO_YEARS
            if pricing.value(T3.months.key(*key.members)) is None:
                note = "The filing does not give the months of trend. They are taken to be 24."
            if (factor := pricing.development.require(key)) > 0:
                annual, stated = _per_year(factor, months), T3.annual.key(*key.members)
                # Rounded inputs recompute a hair off the trend that the reviewer sees filed.
                as_filed = pricing.figures.number(stated)
                if as_filed is not None and abs(as_filed - annual) < _TREND_ROUNDING:
                    annual = as_filed
                trended[key] = annual, months
    else:
        trended = _urrt_trend(pricing, reached)
        note = "The URRT types its manual rate already trended. It is taken to hold the same trend."
    if not trended:
        return
    filed = ANNUAL_TREND.of(pricing.development)
    if filed is None:
        filed = _mean(pricing, list(trended), [annual for annual, _ in trended.values()])
    quarterly = [key for key in reached if key.field == T5A.trend.id]

    def adjustments(value: float) -> Adjustments:
        shift = value - filed
        scaled = {
            key: partial(mul, _over_months((1 + annual + shift) / (1 + annual), months))
            for key, (annual, months) in trended.items()
        }
        return scaled | dict.fromkeys(quarterly, partial(add, shift))

    limits = min(_EITHER_WAY[0], filed), max(_EITHER_WAY[1], filed)
    yield Lever("trend", "Annual trend", Driver.TREND, PERCENT, filed, limits, adjustments, note)


def _urrt_trend(pricing: Pricing, reached: list[Key]) -> dict[Key, tuple[float, float]]:
    projected, manual = {
        URRT: (Trend.trended_total.key(), Projection.manual.key()),
        LEGACY_URRT: (Claims.projected_total.key(), Claims.manual_total.key()),
    }[pricing.basis]
    factors = [
        key
        for key in reached
        if key.field in FIELDS and driver_of(key) is Driver.TREND and key != Claims.months.key()
    ]
    with_trend = pricing.value(projected)
    if not factors or not with_trend:
        return {}
    without = pricing.adjusted(dict.fromkeys(factors, lambda _: 1.0))(projected)
    if without <= 0 or with_trend <= 0:
        return {}
    months = pricing.value(Claims.months.key()) or _TWO_YEARS
    return dict.fromkeys((projected, manual), (_per_year(with_trend / without, months), months))
