from ratecalc.reading import kinds
from ratecalc.templates.pa_plans import T11, T12, T13
from ratecalc.templates.urrt import Areas
from tests.support.engine.edits import each_rate, scale_rates, without
from tests.support.engine.rule_cases import (
    BRONZE,
    CATASTROPHIC,
    KHPC,
    KHPE,
    UPMC,
    UPMC_INITIAL,
    UPMC_PLAN,
    fails,
    mistyped,
    not_run,
    passes,
    rate_cell,
)

RATES, FACTORS = "tie.rates", "tie.consumer-factors"
PA = kinds.PA_RATE_TABLES
AT_21 = {"plan": BRONZE, "area": 7, "age": "21"}
AT_40 = {**AT_21, "age": "40"}


def _a_cent_more(column):
    return lambda rate: setattr(rate, column, getattr(rate, column) + 1)


CASES = [
    passes(RATES, KHPC),
    passes(RATES, UPMC),
    fails(
        RATES,
        KHPC,
        each_rate(_a_cent_more("non_tobacco"), PA, **AT_40),
        at=rate_cell(PA, **AT_40),
        says="$408.02 in the PA Rate Tables",
        replays=["khpc-2020 round 1 #39"],
    ),
    fails(
        RATES,
        KHPC,
        each_rate(_a_cent_more("tobacco"), PA, **AT_40),
        at=rate_cell(PA, tobacco=True, **AT_40),
    ),
    fails(RATES, KHPC, scale_rates(1.02, **AT_40), at=rate_cell(**AT_40), name="the federal rate"),
    # The revised exhibits, with the rates that were first filed.
    fails(
        RATES,
        UPMC,
        scale_rates(229.91 / 230.73),
        at=rate_cell(plan=UPMC_PLAN, area=1, age="21"),
        says="$229.91",
        replays=["upmc-2019 round 1 #11"],
    ),
    mistyped(RATES, KHPC, T11.rate.key(BRONZE, "7", "Q1"), 391.26),
    mistyped(RATES, KHPC, T11.rate.key(BRONZE, "7", "Q1"), 319.27, name="a cent in Table 11"),
    fails(
        RATES,
        KHPC,
        without(kinds.PA_EXHIBITS, PA),
        scale_rates(1.01, plan=BRONZE, area=7),
        at=rate_cell(**AT_21),
        says="in the URRT",
    ),
    fails(
        RATES,
        KHPC,
        without(kinds.RATES),
        scale_rates(1.01, PA, plan=BRONZE, area=7),
        at=rate_cell(PA, **AT_21),
        name="without the federal table",
    ),
    not_run(RATES, KHPE, says="Rates Table"),
    passes(FACTORS, KHPC),
    passes(FACTORS, UPMC),
    fails(
        FACTORS,
        UPMC_INITIAL,
        at=T12.tobacco.key("18"),
        says="imply 1.025",
        replays=["upmc-2019 round 1 #1"],
    ),
    mistyped(FACTORS, KHPC, T12.age.key("40"), 1.287, says="imply 1.278"),
    mistyped(FACTORS, KHPC, T13.proposed.key("7"), 1.03, says="imply 1.070"),
    mistyped(FACTORS, KHPC, Areas.factor.key("9"), 1.08),
    fails(FACTORS, KHPC, scale_rates(1.02, **AT_40), at=rate_cell(**AT_40), says="most rates"),
    fails(
        FACTORS,
        KHPC,
        scale_rates(1.05, plan=CATASTROPHIC, area=9),
        at=rate_cell(plan=CATASTROPHIC, area=9, age="21"),
        says="other areas",
    ),
    not_run(FACTORS, KHPE, says="Rates Table"),
]
