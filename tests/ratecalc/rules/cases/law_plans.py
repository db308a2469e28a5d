"""The rules on plan design, prescribed factors, fees, identifiers and the threshold."""

from datetime import date

from ratecalc.core.figures import Source
from ratecalc.parameters import Override, Parameters
from ratecalc.reading import kinds
from ratecalc.reading.result import Reading
from ratecalc.rules.findings import Severity
from ratecalc.templates.benefits import Variants
from ratecalc.templates.pa_development import T5, T6
from ratecalc.templates.pa_plans import T10, T13
from ratecalc.templates.pa_rate_tables import PaRatePlans
from ratecalc.templates.pa_summary import T15, Continuance
from ratecalc.templates.urrt import Heading, PlanRates, Plans, Projection
from tests.support.engine.edits import add, each_rate, put, remove, restate, without
from tests.support.engine.filings import analysis_of
from tests.support.engine.rule_cases import KHPC, KHPE, UPMC, fails, not_run, passes

BRONZE, CATASTROPHIC, UPMC_PLAN = "53789PA0100008", "53789PA0100004", "62560PA0030003"
EXCHANGE_SILVER = "33871PA0040006"
ERROR, QUESTION = Severity.ERROR, Severity.QUESTION
HEADED = PaRatePlans.out_of_pocket.key(BRONZE, "7")
SMALL_GROUP = restate("market", "Small Group")
SPELLED_RIGHT = put(T13.counties.key("6"), "Centre, Schuylkill and Union Counties")
BRONZE_AV = Plans.metal_av.key(BRONZE)
MORBIDITY = T5.morbidity.key("manual")
COINSURANCE = Continuance.coinsurance.key("projection")
RATES = analysis_of(KHPC).bundle.rates


def wrong(rule, sample, key, value, *edits, **details):
    return fails(rule, sample, *edits, put(key, value), at=key, **details)


def in_year(year):
    return restate("effective_date", date(year, 1, 1))


def setting(year, name, value):
    return Parameters.from_overrides([Override(year, name, value)])


CSR_RANGE = Parameters.from_overrides(
    [Override(2019, "csr_factor", 1.22), Override(2019, "csr_factor_high", 1.3)]
)


def benefits(**amounts):
    reading = Reading("benefits.xlsm", kinds.PLANS_AND_BENEFITS)
    for name, amount in amounts.items():
        field = getattr(Variants, name)
        source = Source(reading.file, "Cost Share Variances 1", name)
        reading.state(field.key(BRONZE, "00"), field, float(amount), source)
    return add(reading)


def as_exchange_silver(plan):
    def edit(readings):
        put(Plans.metal.key(plan), "Silver")(readings)
        put(Plans.exchange.key(plan), "Yes")(readings)

    return edit


CASES = [
    passes("law.av-range", KHPC),
    passes("law.av-range", KHPE, name="bronze at 0.650"),
    wrong("law.av-range", KHPC, T10.metal_av.key(BRONZE), 0.651, severity=ERROR, says="0.650"),
    wrong("law.av-range", KHPE, Plans.metal_av.key(EXCHANGE_SILVER), 0.69, says="from 0.700"),
    passes(
        "law.av-range",
        KHPE,
        SMALL_GROUP,
        put(Plans.metal_av.key(EXCHANGE_SILVER), 0.69),
        name="group silver",
    ),
    passes("law.av-range", KHPC, put(T10.metal_av.key(CATASTROPHIC), 0.5), name="catastrophic"),
    fails("law.av-range", KHPC, in_year(2017), at=T10.metal_av.key(BRONZE), says="to 0.620"),
    wrong("law.av-range", KHPC, Plans.metal_av.key(BRONZE), 0.57, in_year(2026), severity=QUESTION),
    *(
        wrong(
            "law.av-range",
            KHPC,
            BRONZE_AV,
            av,
            in_year(year),
            severity=grade,
            name=f"{av} in {year}",
        )
        for year in (2027, 2035)
        for av, grade in ((0.55, ERROR), (0.56, QUESTION), (0.66, ERROR))
    ),
    wrong(
        "law.av-range",
        KHPC,
        BRONZE_AV,
        0.57,
        in_year(2027),
        severity=ERROR,
        parameters=setting(2027, "av_expanded_bronze_low", 0.58),
        name="the narrow range, confirmed",
    ),
    not_run("law.out-of-pocket", KHPC, in_year(2035), says="no value for 2035"),
    passes("law.out-of-pocket", KHPC, benefits(out_of_pocket=8150, family_out_of_pocket=16300)),
    fails(
        "law.out-of-pocket",
        KHPC,
        benefits(out_of_pocket=8200),
        at=Variants.out_of_pocket.key(BRONZE, "00"),
        says="$8,150",
    ),
    fails(
        "law.out-of-pocket",
        KHPC,
        benefits(family_out_of_pocket=16400),
        at=Variants.family_out_of_pocket.key(BRONZE, "00"),
        says="$16,300",
    ),
    fails(
        "law.out-of-pocket",
        KHPC,
        benefits(medical_out_of_pocket=7000, drug_out_of_pocket=2000),
        at=Variants.medical_out_of_pocket.key(BRONZE, "00"),
        says="$9,000",
    ),
    not_run("law.out-of-pocket", UPMC, says="Plans & Benefits"),
    not_run("law.out-of-pocket", KHPC, says="Family maximums"),
    *(
        fails("law.out-of-pocket", KHPC, put(HEADED, text), at=HEADED, says="$8,550", name=text)
        for text in ("$8550 Med/Rx Combined", "$8,550/$17,100")
    ),
    *(
        passes("law.out-of-pocket", KHPC, put(HEADED, text), name=text)
        for text in ("$8,150/$16,300", "$16,300 family", "See benefits")
    ),
    passes("law.catastrophic", KHPC),
    passes("law.catastrophic", KHPC, put(Heading.market.key(), "Small Group"), name="a lone slip"),
    passes(
        "law.threshold",
        UPMC,
        without(kinds.URRT),
        put(T10.calibrated.key(UPMC_PLAN), 236.56),
        put(T10.change.key(UPMC_PLAN), 0.15),
        name="14.96% printed as 15.0%",
    ),
    wrong("law.catastrophic", KHPC, T10.catastrophic.key(BRONZE), 0.9),
    wrong("law.catastrophic", KHPC, PlanRates.catastrophic.key(BRONZE), 1.02),
    fails("law.catastrophic", KHPC, SMALL_GROUP, at=Plans.metal.key(CATASTROPHIC)),
    passes("law.prescribed-factor", UPMC),
    passes("law.prescribed-factor", KHPE),
    wrong(
        "law.prescribed-factor",
        UPMC,
        MORBIDITY,
        1.0,
        severity=ERROR,
        says="1.060",
        replays=["upmc-2019 round 1 #10"],
    ),
    wrong("law.prescribed-factor", UPMC, MORBIDITY, 1.1, severity=QUESTION),
    passes("law.prescribed-factor", KHPC, put(MORBIDITY, 1.0), name="a column with no weight"),
    passes("law.prescribed-factor", UPMC, SMALL_GROUP, put(MORBIDITY, 1.0), name="small group"),
    wrong(
        "law.prescribed-factor",
        UPMC,
        T10.csr_load.key(UPMC_PLAN),
        1.28,
        as_exchange_silver(UPMC_PLAN),
        severity=ERROR,
        says="1.200",
        replays=["upmc-2019 round 2 #6"],
    ),
    passes(
        "law.prescribed-factor",
        UPMC,
        as_exchange_silver(UPMC_PLAN),
        put(T10.csr_load.key(UPMC_PLAN), 1.28),
        parameters=setting(2019, "csr_factor", 1.28),
        name="before the factor was reset",
    ),
    wrong(
        "law.prescribed-factor",
        KHPC,
        T10.csr_load.key(BRONZE),
        1.28,
        as_exchange_silver(BRONZE),
        severity=QUESTION,
        name="an unconfirmed factor",
    ),
    *(
        passes(
            "law.prescribed-factor",
            UPMC,
            as_exchange_silver(UPMC_PLAN),
            put(T10.csr_load.key(UPMC_PLAN), load),
            parameters=CSR_RANGE,
            name=f"{load} in a range",
        )
        for load in (1.22, 1.25, 1.3)
    ),
    *(
        wrong(
            "law.prescribed-factor",
            UPMC,
            T10.csr_load.key(UPMC_PLAN),
            load,
            as_exchange_silver(UPMC_PLAN),
            parameters=CSR_RANGE,
            says="1.220 to 1.300",
            name=f"{load} outside a range",
        )
        for load in (1.2, 1.31)
    ),
    wrong("law.prescribed-factor", UPMC, T10.csr_load.key(UPMC_PLAN), 1.2, says="belongs only"),
    wrong("law.prescribed-factor", KHPE, COINSURANCE, 0.6, severity=ERROR, says="50.00%"),
    passes(
        "law.prescribed-factor",
        KHPE,
        put(Continuance.coinsurance.key("experience"), 0.4),
        name="2022's own terms",
    ),
    not_run("law.prescribed-factor", UPMC, put(Heading.state.key(), "GA"), says="Pennsylvania"),
    *(passes("law.fees", sample) for sample in (KHPC, KHPE, UPMC)),
    wrong(
        "law.fees",
        KHPC,
        T6.pcori.key(),
        0.0004,
        says="not to be priced",
        replays=["khpc-2020 round 1 #22"],
    ),
    wrong("law.fees", KHPC, T6.user_fee.key(), 0, says="$0.18", replays=["khpc-2020 round 1 #38"]),
    fails(
        "law.fees",
        KHPC,
        remove(T6.user_fee),
        at=T6.taxes.key(),
        says="no provision for the Risk Adjustment User Fee",
        replays=["khpc-2020 round 2 #10"],
    ),
    wrong("law.fees", KHPC, T6.user_fee.key(), 0.0008, says="about $0.40 PMPM"),
    wrong("law.fees", KHPE, T6.pcori.key(), 0, says="that of 2022, is $0.25 PMPM ($3.00 a year)"),
    wrong("law.fees", KHPE, T6.pcori.key(), 0, in_year(2027), says="2025, is $0.32 PMPM"),
    not_run("law.fees", KHPE, in_year(2035), says="“PCORI fee” has no value for 2035"),
    wrong("law.fees", KHPC, T6.insurer_fee.key(), 0, says="in force for 2020"),
    wrong("law.fees", UPMC, T6.insurer_fee.key(), 0.01, says="not collected for 2019"),
    passes("law.fees", UPMC, SMALL_GROUP, put(T6.insurer_fee.key(), 0.01), name="prorated"),
    wrong("law.fees", KHPC, T6.income_tax.key(), 0.007, says="0.42%, or 0.53%"),
    wrong("law.fees", KHPC, T5.exchange_fee.key(), 12.5, says="no plan is offered on the exchange"),
    *(
        wrong("law.fees", KHPE, Projection.exchange_fee.key(), fee, name=f"{fee}")
        for fee in (0, 0.01, 0.05)
    ),
    passes("law.mlr", KHPC),
    # (1 - 0.1092 - 0.0335 - 0.2 + 0.0041) / (1 - 0.0335) is 68.43%; 1,477 life-years add 7.31%.
    fails("law.mlr", KHPC, put(T6.profit.key(), 0.2), at=T6.admin.key(), says="MLR of 75.7%"),
    passes("law.mlr", KHPC, put(T6.profit.key(), 0.12), name="met with the credibility adjustment"),
    # Each 0.0001 of profit takes 0.000103 from the ratio: these give 79.96% and 79.94%.
    passes("law.mlr", KHPC, put(T6.profit.key(), 0.1593), name="rounded up to the standard"),
    fails("law.mlr", KHPC, put(T6.profit.key(), 0.1595), at=T6.admin.key(), says="79.9%"),
    wrong("law.mlr", UPMC, T6.admin.key(), 0.25, says="no rebate"),
    passes("law.plan-id", KHPC),
    fails(
        "law.plan-id",
        KHPC,
        restate("issuer_id", "33871"),
        at=T10.plan_id.key(CATASTROPHIC),
        says="begin 33871PA",
    ),
    fails(
        "law.plan-id",
        KHPC,
        each_rate(lambda rate: setattr(rate, "plan", "53789PA01"), plan=CATASTROPHIC),
        at=next(RATES.source(r) for r in RATES.frame.itertuples() if r.plan == CATASTROPHIC),
        says="“53789PA01”",
    ),
    passes("law.service-area", UPMC),
    passes("law.service-area", KHPC, SPELLED_RIGHT),
    *(
        passes("law.service-area", UPMC, put(T13.counties.key("2"), text), name=text)
        for text in (
            "All",
            "All counties in Rating Area 2",
            "Elk Cameron Potter",
            "ELK; Potter (part)",
        )
    ),
    fails("law.service-area", KHPC, at=T13.counties.key("6"), says="perhaps for Schuylkill"),
    wrong("law.service-area", UPMC, T13.counties.key("2"), "Elk, York", says="in Rating Area 7"),
    passes("law.threshold", UPMC),
    wrong("law.threshold", UPMC, Plans.change.key(UPMC_PLAN), 0.15, severity=Severity.NOTE),
    passes(
        "law.threshold",
        UPMC,
        put(Plans.change.key(UPMC_PLAN), 0.1496),
        put(T10.change.key(UPMC_PLAN), 0.15),
        name="rounded up in Table 10",
    ),
    fails("law.threshold", UPMC, in_year(2018), at=Plans.change.key(UPMC_PLAN), says="of 10%"),
    wrong("law.threshold", KHPC, Plans.product_change.key("53789PA010"), 0.1, in_year(2016)),
    wrong("law.threshold", KHPE, T15.maximum_change.key(), 0.2),
]
