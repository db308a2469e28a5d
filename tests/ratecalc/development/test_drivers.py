"""An input with no driver would have no bar in the waterfall."""

import pytest

from ratecalc.comparison.pricing import EXHIBITS, LEGACY_URRT, URRT
from ratecalc.development.drivers import Driver, driver_of, is_outcome
from ratecalc.development.formulas import FORMULAS
from ratecalc.templates import FIELDS, field_of
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.supporting import Retention
from ratecalc.templates.urrt import PlanRates
from ratecalc.templates.urrt_legacy import Premium

# What the waterfall explains. One of these that is typed over shows as a flagged residual.
RATES = {T10.pure_premium, PlanRates.plan_adjusted} | {
    field
    for basis in (EXHIBITS, URRT, LEGACY_URRT)
    for field in (
        basis.rate,
        basis.change,
        *map(field_of, (basis.average_rate, basis.average_change)),
    )
}
# Filed premiums are compared one by one, apart from the figures.
PREMIUMS = ("rates.", "pa.rates.")


def any_key(field):
    return field.key(*["x"] * len(field.dimensions))


def test_every_field_that_a_rate_is_computed_from_has_a_driver():
    """Computed ones too: each is an input of a filing that leaves out the steps to it."""
    reached, waiting = set(), [*RATES, Premium.gross_premium]
    while waiting:
        if (field := waiting.pop()) not in reached:
            reached.add(field)
            waiting += [f for each in FORMULAS.get(field.id, ()) for f in each.expr.fields()]
    assert len(reached) > 60
    assert sorted(f.id for f in reached - RATES if not driver_of(any_key(f))) == []


def test_every_typed_number_has_a_driver_or_is_declared_an_outcome():
    typed = [f for f in FIELDS.values() if f.unit.numeric and not FORMULAS.get(f.id)]
    keys = [any_key(field) for field in typed if not field.id.startswith(PREMIUMS)]
    assert len(keys) > 100
    assert [key.field for key in keys if not driver_of(key) and not is_outcome(key)] == []


@pytest.mark.parametrize(
    ("item", "driver"),
    [
        ("Commissions", Driver.ADMIN),
        ("Network access fees", Driver.ADMIN),
        ("Risk adjustment user fee", Driver.TAXES),
        ("PCORI fee", Driver.TAXES),
        ("Income tax on profit", Driver.TAXES),
        ("Profit after tax", Driver.PROFIT),
        ("Risk margin", Driver.PROFIT),
    ],
)
def test_a_retention_item_goes_by_its_name(item, driver):
    assert driver_of(Retention.share.key(item)) is driver
