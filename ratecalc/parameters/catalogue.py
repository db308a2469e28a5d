"""Every parameter that can be set.

Standing law has its values in `standing.toml`, yearly figures in `years/`, and the Department's
settings in `thresholds`.
"""

from typing import Any

from ratecalc.parameters.definition import Definition, Scope, ValueKind
from ratecalc.parameters.thresholds import THRESHOLDS

_PERCENT, _DOLLARS, _FACTOR = ValueKind.PERCENT, ValueKind.DOLLARS, ValueKind.FACTOR
_Line = tuple[str, str, ValueKind, float, float, str]

AV_LEVELS = {
    "bronze": "Bronze",
    "expanded_bronze": "Expanded bronze",
    "silver": "Silver",
    "exchange_silver": "Individual on-exchange silver",
    "gold": "Gold",
    "platinum": "Platinum",
}


def _group(group: str, scope: Scope, *lines: _Line, **shared: Any) -> list[Definition]:
    return [
        Definition(name, label, unit, least, most, group, scope, help, **shared)
        for name, label, unit, least, most, help in lines
    ]


_PAYMENT_NOTICE = "CMS, Notice of Benefit and Payment Parameters"
_GUIDANCE = "The Department's rate filing guidance"
_FEES, _PRESCRIBED = ("law.fees",), ("law.prescribed-factor",)

# fmt: off
_LAW = [
    *_group(
        "Federal limits", Scope.FEDERAL,
        ("out_of_pocket_maximum", "Out-of-pocket maximum", _DOLLARS, 1000, 100_000,
         "For self-only coverage."),
        published="CMS, guidance on the premium adjustment percentage",
        rules=("law.out-of-pocket",),
    ),
    *_group(
        "Federal limits", Scope.FEDERAL,
        ("out_of_pocket_maximum_bronze", "Out-of-pocket maximum, bronze", _DOLLARS, 1000, 100_000,
         "Only where bronze plans are allowed a limit of their own."),
        published=_PAYMENT_NOTICE, optional=True,
    ),
    *_group(
        "Federal limits", Scope.FEDERAL,
        *(
            (f"out_of_pocket_maximum_{level}", f"Out-of-pocket maximum, {level}% variant",
             _DOLLARS, 500, 100_000, "The reduced limit, for self-only coverage.")
            for level in (73, 87, 94)
        ),
        published="CMS, guidance on the premium adjustment percentage",
        rules=("law.cost-sharing-variants",),
    ),
    *_group(
        "Federal limits", Scope.FEDERAL,
        ("family_multiple", "Family out-of-pocket multiple", _FACTOR, 1, 5,
         "A family's maximum over the self-only one."),
        ("review_threshold", "Review threshold", _PERCENT, 0.01, 1,
         "A rate increase at or above this is subject to review and needs a Part II."),
        ("age_ratio", "Age ratio", _FACTOR, 1, 10,
         "The most by which adults' rates may vary with age."),
        ("tobacco_ratio", "Tobacco ratio", _FACTOR, 1, 5,
         "The most by which a rate may vary with tobacco use."),
        ("tobacco_age", "Legal age for tobacco", ValueKind.WHOLE, 18, 30,
         "A load from 18 up to this age is questioned. One under 18 is always an error."),
        ("mlr_standard", "MLR standard", _PERCENT, 0.5, 1,
         "The medical loss ratio below which rebates are owed."),
        standing=True,
    ),
    *_group(
        "Federal taxes and fees", Scope.FEDERAL,
        ("risk_adjustment_fee", "Risk adjustment user fee", _DOLLARS, 0, 10,
         "Per member per month."),
        published=_PAYMENT_NOTICE, rules=_FEES,
    ),
    *_group(
        "Federal taxes and fees", Scope.FEDERAL,
        ("pcori_fee", "PCORI fee", _DOLLARS, 0, 100,
         "Per member per year. Zero where it may not be priced. Until it is announced, the latest "
         "amount of the three years before is used."),
        published="An IRS notice, late in the plan year", rules=_FEES,
    ),
    *_group(
        "Federal taxes and fees", Scope.FEDERAL,
        ("insurer_fee", "Health insurance providers fee in force", ValueKind.YES_NO, 0, 1,
         "Whether the fee is collected for the plan year."),
        ("income_tax", "Federal income tax", _PERCENT, 0, 0.9, "The corporate rate on profit."),
        standing=True,
    ),
    *_group(
        "Actuarial value", Scope.FEDERAL,
        *(
            (f"av_{level}_{end}", f"{label}, {word} AV", _PERCENT, 0.5, 1,
             f"The {word} actuarial value that such a plan may have.")
            for level, label in AV_LEVELS.items()
            for end, word in (("low", "lowest"), ("high", "highest"))
        ),
        standing=True,
    ),
    *_group(
        "Actuarial value", Scope.FEDERAL,
        ("variant_av_below", "Silver variants, allowed below", _PERCENT, 0, 0.05,
         "How far a silver variant's AV may fall short of its level."),
        ("variant_av_above", "Silver variants, allowed above", _PERCENT, 0, 0.05,
         "How far a silver variant's AV may pass its level."),
        ("variant_av_gap", "73% variant over its standard plan", _PERCENT, 0, 0.05,
         "The least by which its AV must exceed the standard plan's."),
        standing=True,
    ),
    *_group(
        "Actuarial value in dispute", Scope.FEDERAL,
        *(
            (f"av_{level}_disputed", f"{label}, lowest AV in dispute", _PERCENT, 0.5, 1,
             "While the lowest AV is unconfirmed, only an AV below this too is an error.")
            for level, label in AV_LEVELS.items()
        ),
        standing=True, optional=True,
    ),
    *_group(
        "State rules", Scope.STATE,
        ("federal_age_curve", "Uses the federal age curve", ValueKind.YES_NO, 0, 1,
         "Rates are held to the federal default curve only where this is yes."),
        standing=True,
    ),
    *_group(
        "State rules", Scope.STATE,
        ("exchange_fee", "Exchange user fee", _PERCENT, 0, 0.1,
         "Of premium written on the individual exchange."),
        published="The state exchange's board", rules=_FEES,
    ),
    *_group(
        "State rules", Scope.STATE,
        ("csr_factor", "CSR factor", _FACTOR, 1, 2,
         "The prescribed load on individual on-exchange silver plans, or the foot of its range."),
        published=_GUIDANCE, rules=_PRESCRIBED,
    ),
    *_group(
        "State rules", Scope.STATE,
        ("csr_factor_high", "CSR factor, top of the range", _FACTOR, 1, 2,
         "Only where a range is prescribed."),
        published=_GUIDANCE, optional=True,
    ),
    *_group(
        "State rules", Scope.STATE,
        ("morbidity_factor", "Morbidity factor", _FACTOR, 0.5, 2,
         "The prescribed adjustment of the individual market, or the foot of its range."),
        published=_GUIDANCE, rules=_PRESCRIBED,
    ),
    *_group(
        "State rules", Scope.STATE,
        ("morbidity_factor_high", "Morbidity factor, top of the range", _FACTOR, 0.5, 2,
         "Only where a range is prescribed."),
        published=_GUIDANCE, optional=True,
    ),
    *_group(
        "State rules", Scope.STATE,
        ("reinsurance_attachment", "Reinsurance attachment point", _DOLLARS, 1000, 10_000_000,
         "A member's yearly claims from which the state program pays."),
        ("reinsurance_cap", "Reinsurance cap", _DOLLARS, 1000, 10_000_000,
         "A member's yearly claims at which the state program stops paying."),
        ("reinsurance_coinsurance", "Reinsurance coinsurance", _PERCENT, 0, 1,
         "The program's share of claims between the attachment point and the cap."),
        published="The Department's notice of the reinsurance terms", rules=_PRESCRIBED,
    ),
    *_group(
        "Risk adjustment estimates", Scope.ISSUER,
        *(
            (f"risk_adjustment_{period}_{market}", f"{label} transfer, {words}", _DOLLARS,
             -5000, 5000,
             f"The Department's estimate PMPM for the {when}: positive when the issuer receives.")
            for market, words in (("individual", "individual"), ("small_group", "small group"))
            for period, label, when in (
                ("experience", "Experience", "experience period of this plan year's filing"),
                ("projected", "Projected", "plan year"),
            )
        ),
    ),
]
# fmt: on

DEFINITIONS: dict[str, Definition] = {each.name: each for each in (*_LAW, *THRESHOLDS)}
"""By name, in the order of a form, with each group's definitions together."""
