"""The one definition of the supporting exhibits, for the template, its help and its reader."""

from itertools import product

from ratecalc.reading.supporting import layout
from ratecalc.reading.supporting.layout import SheetLayout, named
from ratecalc.templates.dimensions import CAPITATION, CATEGORIES
from ratecalc.templates.supporting import (
    About,
    AreaClaims,
    AreaTargets,
    ClaimCost,
    Copays,
    Coverages,
    Members,
    Retention,
    Risk,
    Tiers,
    Triangle,
    Units,
)

_CATEGORIES = [label.text for name, label in CATEGORIES.items() if name != CAPITATION]
_COVERAGES = ("Medical", "Drug", "Pediatric dental", "Pediatric vision")
_RETENTION = (
    *("Administration", "Commissions", "Quality improvement", "Risk adjustment user fee"),
    *("PCORI fee", "Premium tax", "Insurer fee", "Federal income tax", "Profit or contingency"),
)
_SHARE = "The shares of one blend add up to 100%."

ABOUT = SheetLayout(
    About,
    "These exhibits let the Department check your assumptions without asking for more "
    "spreadsheets. Every sheet is optional: fill in those that you can, and upload the workbook "
    "with the filing. Add rows as you need them, and keep the titles and headings as they are. "
    "A row with no figures is ignored.",
    settings={
        About.issuer_id: "Five digits.",
        About.market: "Individual or Small group.",
        About.effective_date: "Month first.",
        About.origin: "The systems or exhibits that the figures come from.",
    },
)

SHEETS = (
    ABOUT,
    SheetLayout(
        Triangle,
        "The claims of Table 2 (or 2b), by month incurred and by month paid. Enter what was paid "
        "in each month, not the running total. Lag 0 is the month of service.",
        settings={
            Triangle.average: "Volume, Simple, Geometric or Harmonic. Empty means Volume.",
            Triangle.window: "How many of the latest link ratios to average. Empty means all.",
            Triangle.threshold: "Months less complete than this are projected. Empty means 80%.",
        },
        choices={Triangle.average: ("Volume", "Simple", "Geometric", "Harmonic")},
        stubs=(layout.INCURRED_MONTH,),
        columns={Triangle.members: "Needed to project the least complete months."},
        by_lag=Triangle.paid,
        signed=(Triangle.paid,),
        rows=lambda outline: product(outline.months),
    ),
    SheetLayout(
        Units,
        "The data behind Table 3's trend, for two or more whole years of one population.",
        stubs=(layout.CATEGORY, layout.YEAR),
        columns={
            Units.allowed: "Completed, in dollars.",
            Units.units: "Admissions, services or prescriptions, counted alike in every year.",
            Units.member_months: "Of the whole population.",
        },
        rows=lambda outline: product(_CATEGORIES, sorted({day.year for day in outline.months})),
    ),
    SheetLayout(
        Risk,
        "The factors of the federal transfer formula, as projected for the plan year. Give each "
        "plan one row with the rating area empty, or one row for each area.",
        settings={
            Risk.premium: "Before the 14% reduction for administration.",
            Risk.market_risk: "The mean of risk score × induced demand × geographic cost.",
            Risk.market_rating: "The mean of AV × rating × induced demand × geographic cost.",
            Risk.catastrophic_premium: "Only if you offer a catastrophic plan.",
            Risk.catastrophic_risk: "As above, for the catastrophic pool.",
            Risk.catastrophic_rating: "As above, for the catastrophic pool.",
        },
        stubs=(layout.PLAN, layout.ANY_AREA),
        columns={
            Risk.member_months: "Projected.",
            Risk.score: "The plan's average.",
            Risk.rating: "The plan's average age factor.",
            Risk.geographic: "Empty means 1.",
            Risk.av: "Empty means the federal value for the metal level.",
            Risk.induced: "Empty means the federal value for the metal level.",
        },
        rows=lambda outline: product(outline.plans),
    ),
    SheetLayout(
        Members,
        "The population that the age and tobacco calibration factors are averaged over.",
        settings={
            Members.children: "The mean age factor is divided by this. Empty means 1.",
            Members.all_users: "Only if tobacco use is not known by age.",
            Members.all_non_users: "Only if tobacco use is not known by age.",
        },
        stubs=(layout.AGE,),
        columns={
            Members.members: "Members, member months or shares, tobacco users included.",
            Members.users: "Those of them who are rated as users, in the same unit.",
        },
        rows=lambda outline: product(outline.ages),
    ),
    SheetLayout(
        AreaClaims,
        "A year's experience. Give each area one row with the county empty, or a row for each "
        "county. Where there are both, the area's own row counts.",
        stubs=(layout.AREA, layout.COUNTY),
        columns={
            AreaClaims.member_months: "They decide how far the area's experience is believed.",
            AreaClaims.premium: "Earned, at the current area factors.",
            AreaClaims.incurred: "Completed, before rebates.",
            AreaClaims.rebates: "Taken off claims, with either sign.",
            AreaClaims.risk_adjustment: "Positive when received.",
        },
        signed=(AreaClaims.rebates, AreaClaims.risk_adjustment),
        rows=lambda outline: product(outline.areas),
    ),
    SheetLayout(
        AreaTargets,
        "Your projection by area, if you set area factors from one. Without it, each area's "
        "experience is measured against that of all areas.",
        stubs=(layout.AREA,),
        columns={
            AreaTargets.projected: "With no change in area factors.",
            AreaTargets.target: "What the area is priced to.",
        },
        rows=lambda outline: product(outline.areas),
    ),
    SheetLayout(
        Tiers,
        "For a plan with a tiered network, whose actuarial value is a blend: a row for each tier.",
        stubs=(layout.DESIGN, named("Tier")),
        columns={Tiers.share: _SHARE, Tiers.av: "From the AV Calculator, as 83.9% or 0.839."},
        rows=lambda outline: product(outline.plans, ("Tier 1", "Tier 2")),
    ),
    SheetLayout(
        Copays,
        "For a benefit whose cost sharing the AV Calculator cannot take as it is: a row for each "
        "service or setting that goes into the blend.",
        stubs=(layout.DESIGN, named("Benefit", continues=True), named("Service")),
        columns={
            Copays.share: _SHARE,
            Copays.copay: "In dollars.",
            Copays.coinsurance: "The member's share.",
            Copays.unit_cost: "Needed with coinsurance.",
            Copays.entered: "Once for each benefit, on any of its rows.",
        },
        rows=lambda outline: product(outline.plans),
    ),
    SheetLayout(
        Coverages,
        "The experience period's paid claims, projected to the plan year. Together they support "
        "the paid-to-allowed ratio.",
        stubs=(named("Coverage"),),
        columns={
            Coverages.completed: "Without capitation.",
            Coverages.member_months: "Of the whole pool.",
            Coverages.trend: "Of paid claims.",
            Coverages.months: "From midpoint to midpoint.",
            Coverages.past_benefits: "PMPM. Leave both empty if benefits do not change.",
            Coverages.new_benefits: "PMPM, on the same basis.",
            Coverages.morbidity: "Empty means 1.",
            Coverages.capitation: "Added after projection.",
            Coverages.rebates: "Taken off after projection, with either sign.",
        },
        signed=(Coverages.trend, Coverages.rebates),
        rows=lambda outline: product(_COVERAGES),
    ),
    SheetLayout(
        Retention,
        "Each item as you price it: an amount per member, a share of premium, or both. Leave out "
        "the exchange user fee, which is in the market adjusted index rate.",
        stubs=(named("Item"),),
        columns={Retention.fixed: "Per member per month.", Retention.share: "As 2% or 0.02."},
        signed=(Retention.fixed, Retention.share),
        rows=lambda outline: product(_RETENTION),
    ),
    SheetLayout(
        ClaimCost,
        "For rates built up from one claim cost, as in filings to 2016.",
        settings={
            ClaimCost.base: "For a non-user in an area with factor 1, after risk adjustment, "
            "reinsurance and the exchange user fee."
        },
        stubs=(layout.PLAN,),
        columns={
            ClaimCost.relativity: "The plan's claim cost against the silver base.",
            ClaimCost.riders: "Such as pediatric vision, per member of any age.",
        },
        rows=lambda outline: product(outline.plans),
    ),
)
