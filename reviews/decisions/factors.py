"""The fifteen factors of an effective review, 45 CFR 154.301(a)(4), and where each is shown."""

from typing import NamedTuple

from ratecalc.core.keys import Key
from ratecalc.templates.dimensions import CURRENT, EXPERIENCE, MANUAL, PRIOR
from ratecalc.templates.letter import Letter
from ratecalc.templates.pa_data import T2, T3
from ratecalc.templates.pa_development import T5, T6, T7, T9
from ratecalc.templates.urrt import Projection
from ratecalc.templates.urrt_legacy import Premium


class Factor(NamedTuple):
    label: str
    words: str
    """A pattern by which the memorandum's pages on it are found."""
    figures: tuple[Key, ...] = ()
    rules: tuple[str, ...] = ()
    opinions: tuple[str, ...] = ()
    """The topics of the second opinion."""
    unchecked: str = ""
    """What no rule looks at, where a passed one might suggest otherwise."""


# fmt: off
FACTORS = {
    "trend": Factor(
        "Medical trend", r"\btrends?\b",
        (T3.annual.key(EXPERIENCE), T3.annual.key(MANUAL)),
        ("review.trend", "tie.trend-weights"), ("trend-history",),
    ),
    "utilization": Factor(
        "Utilization", r"\butili[sz]ation\b",
        (T3.utilization.key(EXPERIENCE, "inpatient"), T3.utilization.key(EXPERIENCE, "drugs")),
        ("review.trend",), ("trend-units",),
    ),
    "cost-sharing": Factor(
        "Cost sharing", r"cost.sharing|paid.to.allowed|actuarial value",
        (T5.paid_to_allowed.key(), Premium.paid_to_allowed.key()),
        ("review.paid-to-allowed", "review.csr-load", "law.av-range", "law.out-of-pocket",
         "law.cost-sharing-variants"),
        ("paid-to-allowed", "tier-blend", "copay-blend"),
    ),
    "benefits": Factor(
        "Benefit changes", r"benefit changes?|changes? (?:in|to) benefits|plan design",
        (T5.benefits.key(EXPERIENCE), Projection.plan_design.key()),
        ("review.manual-rate", "review.normalization"), ("induced-demand",),
    ),
    "risk-profile": Factor(
        "Enrollees’ risk profile", r"morbidity|demographic",
        (T5.morbidity.key(EXPERIENCE), T5.demographics.key(EXPERIENCE), Projection.morbidity.key()),
        ("law.prescribed-factor", "review.projection-factor", "review.membership",
         "review.credibility"),
        ("credibility", "age-calibration"),
    ),
    "past-trend": Factor(
        "Past over- or underestimates of trend",
        r"(?:over|under).?estimat|actual.(?:to|vs\.?).(?:expected|projected)|historical trend",
        (T9.trend.key(PRIOR), T9.trend.key(CURRENT)),
        ("review.actual-to-priced", "tie.prior-year", "review.components"),
        ("trend-history", "components"),
    ),
    "reserves": Factor(
        "Reserves", r"\breserves?\b|\bIBN[RP]\b|completion factor|incurred but not",
        (T2.paid.key(EXPERIENCE), T2.ultimate.key(EXPERIENCE)),
        ("tie.experience",), ("completion",),
    ),
    "quality": Factor(
        "Quality improvement expense", r"quality improvement|health care quality",
        (T6.quality.key(),), ("review.retention",),
    ),
    "administration": Factor(
        "Other administrative expense", r"administrative (?:expense|cost)|commissions",
        (T6.general.key(), T6.commissions.key(), Premium.admin.key()),
        ("review.retention", "tie.retention"), ("retention",),
    ),
    "taxes": Factor(
        "Taxes and fees", r"taxes (?:and|&) fees|user fee|PCORI|premium tax",
        (T6.taxes.key(), T5.exchange_fee.key(), Premium.taxes.key()), ("law.fees",),
    ),
    "mlr": Factor(
        "Medical loss ratio", r"loss ratio|\bMLR\b",
        (T2.loss_ratio.key(EXPERIENCE),), ("law.mlr", "review.actual-to-priced"), ("mlr",),
    ),
    "capital": Factor(
        "Capital and surplus", r"\bsurplus\b|\bcapital\b|\bRBC\b",
        (T6.profit.key(), Premium.profit.key()), ("review.retention",),
        unchecked="Capital and surplus are in the issuer's annual statement, not in a rate filing.",
    ),
    "geography": Factor(
        "Geographic factors", r"geographic|rating area|area factor",
        (T7.area.key(PRIOR), T7.area.key(CURRENT)),
        ("review.geographic", "law.service-area", "law.uniform-factors"),
        ("area-factors", "area-calibration"),
    ),
    "risk-pool": Factor(
        "Changes across the pool’s plans", r"single risk pool|plan.adjusted",
        (Letter.minimum_change.key(), Letter.maximum_change.key()),
        ("review.rate-spread", "review.metal-order", "tie.plan-factors"), ("normalization",),
    ),
    "transfers": Factor(
        "Reinsurance and risk adjustment", r"risk adjustment|reinsurance",
        (T5.risk_adjustment.key(), T5.reinsurance.key(), Projection.risk_adjustment.key()),
        ("review.risk-adjustment", "law.prescribed-factor"), ("risk-transfer", "reinsurance"),
    ),
}
# fmt: on
