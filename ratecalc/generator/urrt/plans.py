"""Worksheet 2: a column for each plan."""

from collections import defaultdict
from typing import NamedTuple

from ratecalc.generator.arithmetic import mean
from ratecalc.generator.issuers import Design
from ratecalc.generator.pricing import IssuerPricing, PlanRate
from ratecalc.generator.submission import Submission
from ratecalc.generator.urrt.market import VERSION_8_FROM, heading, market_adjusted_rate
from ratecalc.generator.workbook import (
    Cell,
    Row,
    SheetDraft,
    Title,
    count,
    dollars,
    factor,
    fine_factor,
    labelled,
    money,
    percent,
)

_PLAN_ID = "Plan ID (Standard Component ID)"
_AMOUNTS = (
    *("Allowed Claims", "Reinsurance", "Member Cost Sharing", "Cost Sharing Reduction"),
    *("Incurred Claims", "Risk Adjustment Transfer Amount", "Premium"),
)


class _Column(NamedTuple):
    """A plan of Worksheet 2. One that has ended stays while it has experience or members."""

    id: str
    plan: PlanRate
    category: str
    in_experience: bool
    in_force: bool

    @property
    def offered(self) -> bool:
        return self.category != "Terminated"


class _Totals(NamedTuple):
    allowed: float = 0
    reinsurance: float = 0
    cost_sharing: float = 0
    csr: float = 0
    incurred: float = 0
    risk_adjustment: float = 0
    premium: float = 0
    member_months: float = 0


def _columns(submission: Submission) -> list[_Column]:
    columns = []
    for design, plan in submission.pricing.plans.items():
        past, present = submission.base.plans[design].id, submission.prior.plans[design].id
        for each in dict.fromkeys([past, present, plan.id]):
            category = "Terminated" if each != plan.id else "Renewing" if each == present else "New"
            columns.append(_Column(each, plan, category, each == past, each == present))
    return columns


def plan_information(submission: Submission) -> SheetDraft:
    sheet = SheetDraft("Wksh 2 - Plan Product Info", {"A": 2, "B": 7, "C": 52})
    sheet.put("C1", Title("Product-Plan Data Collection"))
    sheet.table("C3", heading(submission))
    sheet.put("C7", Title("Product/Plan Level Calculations"))
    columns = _columns(submission)
    sheet.put("B9", "Field #")
    sections = {
        9: ("I: General Product and Plan Information", _general),
        24: ("II: Experience Period and Current Plan Level Information", _experience),
        46: ("III: Plan Adjustment Factors", _factors),
        64 + (submission.year >= VERSION_8_FROM): (
            "IV: Projected Plan Level Information",
            _projected,
        ),
    }
    for section, (top, (title, lines)) in enumerate(sections.items(), 1):
        sheet.put(f"C{top}", Title(f"Section {title}"))
        field = 0
        for row, line in enumerate(lines(submission, columns), top + 1):
            field += len(line) > 1
            sheet.put(f"B{row}", f"{section}.{field}" if len(line) > 1 else None, *line)
    return sheet


def _current_premium(submission: Submission, design: Design) -> float:
    return submission.prior_rate(design) * submission.pricing.calibration


def _general(submission: Submission, columns: list[_Column]) -> list[Row]:
    issuer, changes = submission.issuer, submission.changes
    designs = [column.plan.design for column in columns]
    products = [issuer.product_id(design) for design in designs]
    renewing = defaultdict(list)
    for product, column, design in zip(products, columns, designs, strict=True):
        if column.category == "Renewing":
            premium = column.plan.lives * _current_premium(submission, design)
            renewing[product].append((changes[design], premium))
    # A product's cells are merged across its plans, so only the first holds a value.
    firsts = {products.index(product) for product in set(products)}

    def by_product(label: str, cells: Row) -> Row:
        return [label, None, *(cell if at in firsts else None for at, cell in enumerate(cells))]

    def change(pairs: list[tuple[float, float]]) -> Cell:
        return percent(mean(pairs) if pairs else 0)

    product_changes = {product: change(renewing[product]) for product in set(products)}
    return [
        by_product("Product Name", [f"{d.network} {issuer.plan_type}" for d in designs]),
        by_product("Product ID", [*products]),
        ["Plan Name", None, *(design.name for design in designs)],
        [_PLAN_ID, None, *(column.id for column in columns)],
        ["Metal", None, *(design.metal for design in designs)],
        ["AV Metal Value", None, *(factor(design.metal_av) for design in designs)],
        ["Plan Category", None, *(column.category for column in columns)],
        ["Plan Type", None, *[issuer.plan_type] * len(columns)],
        ["Exchange Plan?", None, *("Yes" if design.on_exchange else "No" for design in designs)],
        ["Effective Date of Proposed Rates", None, *[submission.effective_date] * len(columns)],
        [
            *("Cumulative Rate Change %  (over 12 mos prior)", None),
            *(percent(changes[c.plan.design] * (c.category == "Renewing")) for c in columns),
        ],
        by_product("Product Rate Increase %", [product_changes[each] for each in products]),
        [
            *("Submission Level Rate Increase %", None),
            change([pair for pairs in renewing.values() for pair in pairs]),
        ],
    ]


def _spread(
    pool: _Totals, months: dict[Design, int], pricing: IssuerPricing
) -> dict[Design, _Totals]:
    """The pool's totals by plan, in proportion to what each plan was priced to cost."""
    plans = pricing.plans

    def shares(weights: dict[Design, float]) -> dict[Design, float]:
        whole = sum(weights[design] * months[design] for design in plans)
        return {design: weights[design] * months[design] / whole for design in plans}

    by_premium = shares({design: plan.premium for design, plan in plans.items()})
    by_use = shares({d: p.premium / pricing.terms.paid_share(d) for d, p in plans.items()})
    spread = {}
    for design in plans:
        allowed, share = pool.allowed * by_use[design], by_premium[design]
        incurred, reinsurance = pool.incurred * share, pool.reinsurance * share
        spread[design] = _Totals(
            *(allowed, reinsurance, allowed - reinsurance - incurred, 0, incurred),
            pool.risk_adjustment * months[design] / pool.member_months,
            pool.premium * share,
            months[design],
        )
    return spread


def _claims_lines(
    columns: list[_Column], plans: list[_Totals], months_label: str, enrollment: list[Row]
) -> list[Row]:
    every = [_Totals(*map(sum, zip(*plans, strict=True))), *plans]

    def ratio(each: _Totals) -> Cell:
        revenue = each.premium + each.risk_adjustment
        return percent(each.incurred / revenue) if revenue else None

    def pmpm(each: _Totals, at: int) -> Cell:
        return money(each[at] / each.member_months) if each.member_months else None

    return [
        [_PLAN_ID, "Total", *(column.id for column in columns)],
        *(
            labelled(label, *(dollars(each[at]) for each in every))
            for at, label in enumerate(_AMOUNTS)
        ),
        [months_label, *(count(each.member_months) for each in every)],
        *enrollment,
        ["Loss Ratio", *map(ratio, every)],
        [Title("Per Member Per Month")],
        *(
            labelled(label, *(pmpm(each, at) for each in every))
            for at, label in enumerate(_AMOUNTS)
        ),
    ]


def _experience(submission: Submission, columns: list[_Column]) -> list[Row]:
    experience, total = submission.experience, submission.experience.claims.total
    pool = _Totals(
        allowed=total.allowed,
        reinsurance=experience.reinsurance,
        incurred=experience.incurred,
        risk_adjustment=experience.risk_adjustment,
        premium=experience.premium,
        member_months=total.members,
    )
    spread = _spread(pool, submission.base_members.member_months, submission.base)
    lives = [column.plan.lives * column.in_force for column in columns]
    premiums = [_current_premium(submission, c.plan.design) * c.in_force for c in columns]
    return _claims_lines(
        columns,
        [spread[c.plan.design] if c.in_experience else _Totals() for c in columns],
        "Experience Period Member Months",
        [
            ["Current Enrollment", *map(count, [sum(lives), *lives])],
            [
                "Current Premium PMPM",
                *map(money, [mean(zip(premiums, lives, strict=True)), *premiums]),
            ],
        ],
    )


def _factors(submission: Submission, columns: list[_Column]) -> list[Row]:
    pricing, retention = submission.pricing, submission.pricing.retention
    market_adjusted = market_adjusted_rate(pricing)
    scale = market_adjusted / pricing.market_adjusted
    plans = [column.plan for column in columns]

    def line(label: str, cells: Row) -> Row:
        shown = (cell if c.offered else 0 for cell, c in zip(cells, columns, strict=True))
        return [label, None, *shown]

    design = "AV and Cost Sharing Design of Plan"
    design_lines = [line(design, [fine_factor(p.cost_sharing) for p in plans])]
    if submission.year >= VERSION_8_FROM:
        design_lines = [
            line(design, [fine_factor(p.pricing_av * p.richness) for p in plans]),
            line("CSR Load", [fine_factor(p.csr_load) for p in plans]),
        ]
    return [
        [_PLAN_ID, None, *(column.id for column in columns)],
        ["Market Adjusted Index Rate", None, money(market_adjusted)],
        *design_lines,
        line("Provider Network Adjustment", [fine_factor(p.network) for p in plans]),
        line("Benefits in Addition to EHB", [fine_factor(p.design.non_ehb) for p in plans]),
        [Title("Administrative Costs")],
        line("Administrative Expense", [percent(retention.admin)] * len(plans)),
        line("Taxes and Fees", [percent(retention.taxes)] * len(plans)),
        line("Profit & Risk Load", [percent(retention.profit)] * len(plans)),
        line("Catastrophic Adjustment", [fine_factor(p.design.catastrophic) for p in plans]),
        line("Plan Adjusted Index Rate", [money(p.premium * scale) for p in plans]),
        [],
        *(
            labelled(f"{name} Calibration Factor", *[fine_factor(1 / average)] * 2)
            for name, average in zip(
                ("Age", "Geographic", "Tobacco"), pricing.calibrations, strict=True
            )
        ),
        line("Calibrated Plan Adjusted Index Rate", [money(p.calibrated * scale) for p in plans]),
    ]


def _projected(submission: Submission, columns: list[_Column]) -> list[Row]:
    pricing = submission.pricing
    months, allowed = pricing.members.member_months, pricing.index_rate + pricing.non_ehb
    pool = _Totals(
        allowed=allowed * pricing.member_months,
        reinsurance=pricing.reinsurance * pricing.member_months,
        incurred=(allowed * pricing.paid_to_allowed - pricing.reinsurance) * pricing.member_months,
        risk_adjustment=pricing.risk_adjustment * pricing.member_months,
        premium=sum(plan.premium * months[design] for design, plan in pricing.plans.items()),
        member_months=pricing.member_months,
    )
    spread = _spread(pool, months, pricing)
    plans = [spread[column.plan.design] if column.offered else _Totals() for column in columns]
    return _claims_lines(columns, plans, "Projected Member Months", [])
