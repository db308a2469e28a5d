"""The rules on age, tobacco, uniform factors and complete rates."""

from dataclasses import fields
from datetime import date

from ratecalc.parameters import Override, Parameters
from ratecalc.reading import kinds
from ratecalc.rules.findings import Severity
from ratecalc.templates.pa_plans import T10, T12, T13
from ratecalc.templates.urrt import Heading, PlanRates
from tests.support.engine.edits import drop_rates, each_rate, put, restate, scale, scale_rates
from tests.support.engine.filings import analysis_of
from tests.support.engine.rule_cases import KHPC, KHPE, UPMC, fails, not_run, passes

BRONZE, CATASTROPHIC = "53789PA0100008", "53789PA0100004"
IN_2021 = restate("effective_date", date(2021, 1, 1))


def cell(age, area=6, plan=BRONZE, tobacco=False):
    table = analysis_of(KHPC).bundle.rates
    (rate,) = (r for r in table.frame.itertuples() if (r.plan, r.area, r.age) == (plan, area, age))
    return table.source(rate, tobacco=tobacco)


def set_rates(name, value, **where):
    return each_rate(lambda rate: setattr(rate, name, value), **where)


def in_periods(*periods):
    """The year's rates again for each period, given as first and last (month, day)."""

    def edit(readings):
        table = next(each for each in readings if each.kind == kinds.RATES).rates
        count = len(table.plan)
        for column in fields(table):
            setattr(table, column.name, getattr(table, column.name) * len(periods))
        table.effective = [date(2020, *first) for first, _ in periods for _ in range(count)]
        table.expiration = [date(2020, *last) for _, last in periods for _ in range(count)]

    return edit


Q1, Q2, Q3, Q4 = ((1, 1), (3, 31)), ((4, 1), (6, 30)), ((7, 1), (9, 30)), ((10, 1), (12, 31))
ONE = {"plan": BRONZE, "area": 6}
TOBACCO = {"columns": ("tobacco",)}
FIRST = cell("0-14", plan=CATASTROPHIC)

CASES = [
    *(
        passes(f"law.{rule}", sample)
        for rule in ("age-curve", "age-ratio", "tobacco", "uniform-factors", "rates-complete")
        for sample in (KHPC, UPMC)
    ),
    fails("law.age-curve", KHPC, put(T12.age.key("40"), 1.3), at=T12.age.key("40"), says="1.278"),
    fails("law.age-curve", KHPC, scale_rates(1.01, age="40", **ONE), at=cell("40"), says="1.278"),
    fails("law.age-curve", KHPC, scale_rates(1.01, age="21", **ONE), at=cell("21")),
    not_run("law.age-curve", KHPC, put(Heading.state.key(), "NJ"), says="2020 in NJ"),
    not_run("law.age-curve", KHPE, says="Table 12"),
    fails(
        "law.age-ratio", KHPC, put(T12.age.key("64 and over"), 3.1), at=T12.age.key("64 and over")
    ),
    fails("law.age-ratio", KHPC, put(T12.age.key("22"), 0.95), at=T12.age.key("22")),
    fails(
        "law.age-ratio",
        KHPC,
        scale_rates(1.01, age="64 and over", **ONE),
        at=cell("64 and over"),
        says="3.0300 times",
    ),
    passes(
        "law.age-ratio",
        KHPC,
        set_rates("non_tobacco", 3 * 29837 + 1, age="64 and over", **ONE),
        name="a cent of rounding",
    ),
    passes("law.tobacco", KHPC, put(T12.tobacco.key("40"), 1.5), name="at the limit"),
    fails("law.tobacco", KHPC, put(T12.tobacco.key("40"), 1.51), at=T12.tobacco.key("40")),
    fails(
        "law.tobacco",
        KHPC,
        scale_rates(1.5, age="40", **TOBACCO, **ONE),
        at=cell("40", tobacco=True),
        says="at most 1.5 to 1",
    ),
    fails(
        "law.tobacco",
        KHPC,
        set_rates("tobacco", 30000, age="17", **ONE),
        at=cell("17", tobacco=True),
        severity=Severity.ERROR,
    ),
    fails("law.tobacco", UPMC, IN_2021, at=T12.tobacco.key("18"), severity=Severity.QUESTION),
    fails(
        "law.tobacco",
        KHPC,
        parameters=Parameters.from_overrides(
            [Override(2020, "tobacco_ratio", 1.01, confirmed=False)]
        ),
        at=T12.tobacco.key("21"),
        severity=Severity.QUESTION,
        says="yet to confirm",
    ),
    fails(
        "law.uniform-factors", KHPC, scale_rates(1.02, **ONE), at=cell("21"), says="area factors"
    ),
    fails(
        "law.uniform-factors",
        KHPC,
        scale_rates(1.02, plan=BRONZE, area=7),
        drop_rates(plan=CATASTROPHIC, area=6),
        drop_rates(plan=CATASTROPHIC, area=9),
        at=cell("21", area=7),
        says="calibrated",
        name="against a plan sold in one area",
    ),
    passes("law.uniform-factors", KHPC, put(T13.proposed.key("7"), 1.2), name="one wrong factor"),
    passes("law.uniform-factors", KHPC, scale_rates(1.02, plan=BRONZE), name="one plan dearer"),
    fails(
        "law.uniform-factors",
        KHPC,
        scale_rates(1.1, plan=BRONZE, age="40", **TOBACCO),
        at=cell("40", tobacco=True),
        says="tobacco factors",
    ),
    fails(
        "law.uniform-factors",
        KHPC,
        scale(PlanRates.calibrated.key(BRONZE), 1.02),
        at=PlanRates.calibrated.key(BRONZE),
    ),
    passes(
        "law.uniform-factors",
        KHPC,
        scale(PlanRates.plan_adjusted.key(BRONZE), 1.02),
        name="a mistyped plan adjusted rate",
    ),
    fails("law.rates-complete", KHPC, drop_rates(plan=BRONZE), at=T10.plan_id.key(BRONZE)),
    passes("law.rates-complete", KHPC, drop_rates(**ONE), name="a plan need not cover every area"),
    fails("law.rates-complete", KHPC, drop_rates(age="40", **ONE), at=cell("0-14"), says="age 40"),
    fails(
        "law.rates-complete",
        KHPC,
        set_rates("age", "39", age="40", **ONE),
        at=cell("40"),
        says="age 39 more than once",
    ),
    fails("law.rates-complete", KHPC, set_rates("non_tobacco", 0, age="40", **ONE), at=cell("40")),
    passes("law.rates-complete", KHPC, in_periods(Q1, Q2, Q3, Q4), name="four quarters"),
    fails("law.rates-complete", KHPC, in_periods(Q1, Q3, Q4), at=FIRST, says="4/1/2020 to 6/30"),
    fails("law.rates-complete", KHPC, in_periods(Q1, Q2, Q3), at=FIRST, says="10/1/2020 to 12/31"),
    fails(
        "law.rates-complete",
        KHPC,
        in_periods(((1, 1), (12, 31)), Q4),
        at=FIRST,
        says="two sets of rates from 10/1/2020",
    ),
]
