"""Each plan's design and its variants, as Plans & Benefits gives them."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from ratecalc.core.fields import Field
from ratecalc.core.figures import Figures, asked_once
from ratecalc.core.labels import fold
from ratecalc.rating.plans import on_exchange
from ratecalc.templates import vocabulary
from ratecalc.templates.benefits import (
    STANDARD,
    VARIANT_NAMES,
    BenefitPlans,
    PackedCharges,
    Variants,
)
from ratecalc.templates.dimensions import PLAN

MAXIMUMS = Variants.out_of_pocket, Variants.medical_out_of_pocket, Variants.drug_out_of_pocket
FAMILY_MAXIMUMS = (
    Variants.family_out_of_pocket,
    Variants.family_medical_out_of_pocket,
    Variants.family_drug_out_of_pocket,
)
"""Combined, medical and drug."""


class PlanVariant(NamedTuple):
    """Amounts are dollars, in network and first tier. None is not stated, or not applicable."""

    plan: str
    code: str
    """'00' to '06'."""
    av: float | None
    """The issuer's own for a unique design, else the AV Calculator's."""
    hsa_eligible: bool | None
    deductible: float | None
    """Combined, or the medical one where drugs have their own."""
    family_deductible: float | None
    drug_deductible: float | None
    """Only where it is separate."""
    out_of_pocket: float | None
    """Medical and drug together."""
    family_out_of_pocket: float | None

    @property
    def id(self) -> str:
        return f"{self.plan}-{self.code}"

    @property
    def name(self) -> str:
        return VARIANT_NAMES[self.code]


@dataclass(frozen=True)
class PlanBenefits:
    id: str
    metal: str
    plan_type: str
    on_exchange: bool | None
    network: str
    service_area: str
    """Its id. `service_areas.service_area` gives the counties and ZIP codes."""
    ehb_share: float | None
    variants: dict[str, PlanVariant]
    """By code, in order."""

    @property
    def standard(self) -> PlanVariant | None:
        return standard_variant(self.variants)


def standard_variant(by_code: dict[str, PlanVariant]) -> PlanVariant | None:
    """The design that is sold without help: on the exchange, else off it."""
    return next(filter(None, map(by_code.get, reversed(STANDARD))), None)


@asked_once
def plan_benefits(figures: Figures) -> dict[str, PlanBenefits]:
    """By plan id. Empty without the template."""
    variants: dict[str, dict[str, PlanVariant]] = defaultdict(dict)
    for variant in plan_variants(figures):
        variants[variant.plan][variant.code] = variant
    return {
        plan: PlanBenefits(
            plan,
            vocabulary.metal(figures.text(BenefitPlans.metal.key(plan))),
            figures.text(BenefitPlans.plan_type.key(plan)),
            on_exchange(figures.text(BenefitPlans.exchange.key(plan))),
            figures.text(BenefitPlans.network.key(plan)),
            figures.text(BenefitPlans.service_area.key(plan)),
            figures.number(BenefitPlans.ehb_share.key(plan)),
            variants[plan],
        )
        for plan in figures.members(BenefitPlans.plan_id, PLAN)
    }


@asked_once
def plan_variants(figures: Figures) -> list[PlanVariant]:
    """Every variant, whether or not a benefits package lists its plan."""
    rows = sorted({*figures.rows(Variants.av), *figures.rows(PackedCharges.row)})
    return [_variant(figures, plan, code) for plan, code in rows]


def _variant(figures: Figures, plan: str, code: str) -> PlanVariant:
    members = plan, code

    def amount(combined: Field, *separate: Field) -> float | None:
        if key := figures.numbered[combined].get(members):
            return figures.numbers[key]
        keys = [key for field in separate if (key := figures.numbered[field].get(members))]
        return sum(figures.numbers[key] for key in keys) if keys else None

    return PlanVariant(
        plan,
        code,
        amount(Variants.av),
        {"yes": True, "no": False}.get(fold(figures.text(Variants.hsa.key(plan, code)))),
        amount(Variants.deductible, Variants.medical_deductible),
        amount(Variants.family_deductible, Variants.family_medical_deductible),
        amount(Variants.drug_deductible),
        amount(*MAXIMUMS),
        amount(*FAMILY_MAXIMUMS),
    )
