"""The assumptions that a reviewer looks at first."""

from typing import NamedTuple

from ratecalc.core.keys import Key
from ratecalc.development.graph import Development
from ratecalc.methods.history import leading_basis
from ratecalc.templates.dimensions import EXPERIENCE
from ratecalc.templates.pa_data import T3
from ratecalc.templates.pa_development import T5, T6
from ratecalc.templates.urrt import Projection
from ratecalc.templates.urrt_legacy import Premium


class Assumption(NamedTuple):
    label: str
    key: Key
    value: float


def main_assumptions(development: Development) -> list[Assumption]:
    """As filed: in the PA exhibits where they state it, else in the URRT."""
    basis = leading_basis(development)
    sources = {
        "Annual trend": [T3.annual.key(basis)],
        "Morbidity": [T5.morbidity.key(basis), Projection.morbidity.key()],
        "Credibility of the experience": [
            T5.credibility.key(EXPERIENCE),
            Projection.credibility.key(),
            Premium.credibility.key(),
        ],
        "Paid-to-allowed ratio": [T5.paid_to_allowed.key(), Premium.paid_to_allowed.key()],
        "Risk adjustment PMPM": [T5.risk_adjustment.key(), Premium.risk_adjustment.key()],
        "Reinsurance PMPM": [T5.reinsurance.key()],
        "Administrative expenses": [T6.admin.key(), Premium.admin.key()],
        "Taxes and fees": [T6.taxes.key(), Premium.taxes.key()],
        "Profit": [T6.profit.key(), Premium.profit.key()],
    }
    if not development.has(T5.risk_adjustment.key()):
        # The URRT states these on an allowed basis, so they are not the same amounts.
        sources["Risk adjustment PMPM, allowed basis"] = [Projection.risk_adjustment.key()]
        sources["Reinsurance PMPM, allowed basis"] = [Projection.reinsurance.key()]
    found = []
    for label, keys in sources.items():
        values = ((key, development.value_of(key)) for key in keys)
        found += [Assumption(label, key, value) for key, value in values if value is not None][:1]
    return found
