"""The questions that the Department would ask."""

from ratecalc.development.bundle import Bundle
from ratecalc.development.prior import PriorFiling
from ratecalc.parameters import Override, Parameters
from ratecalc.templates.pa_data import T1, T2, T3
from ratecalc.templates.pa_development import T5, T6, T8
from ratecalc.templates.pa_plans import T10, T13, T14
from ratecalc.templates.urrt import Areas, PlanRates, Plans, Projection, Trend
from tests.support.engine.edits import edited, put, scale
from tests.support.engine.rule_cases import KHPC, KHPE, UPMC, UPMC_INITIAL, fails, not_run, passes

BRONZE, CATASTROPHIC, UPMC_PLAN = "53789PA0100008", "53789PA0100004", "62560PA0030003"
GOLD, EXCHANGE_SILVER = "33871PA0040005", "33871PA0040006"
CREDIBILITY, TREND = T5.credibility.key("experience"), T3.annual.key("experience")
PAID_TO_ALLOWED, TRANSFER = T5.paid_to_allowed.key(), T5.risk_adjustment.key()


def khpc(letter, *numbers):
    return [f"khpc-2020 round {letter} #{number}" for number in numbers]


def estimate(period, pmpm):
    name = f"risk_adjustment_{period}_individual"
    return Parameters.from_overrides([Override(2020, name, pmpm, issuer="53789")])


def each_plan(field, value):
    return [put(field.key(plan), value) for plan in (BRONZE, CATASTROPHIC)]


def last_year(*edits):
    return lambda: PriorFiling.of(Bundle(edited(KHPE, *edits)))


CASES = [
    passes("review.credibility", UPMC),
    fails(
        "review.credibility",
        KHPC,
        at=CREDIBILITY,
        says="gives 61%",
        replays=khpc(1, 10, 11) + khpc(2, 3),
    ),
    passes(
        "review.credibility",
        KHPC,
        parameters=Parameters.from_overrides([Override(2020, "credibility_standard", 24_000)]),
        name="under a lower standard",
    ),
    fails("review.credibility", KHPE, at=Projection.credibility.key()),
    passes("review.trend", UPMC),
    passes("review.trend", KHPE),
    fails("review.trend", KHPC, at=TREND, says="35.0% over 24 months", replays=khpc(1, 28)),
    fails(
        "review.trend",
        UPMC,
        put(T3.annual.key("manual"), 0.09),
        at=T3.annual.key("manual"),
        replays=["upmc-2019 round 1 #2"],
    ),
    fails(
        "review.trend",
        KHPC,
        put(TREND, 0.10),
        at=TREND,
        says="that high needs support",
        replays=["khpw-2016 round 1 #2"],
    ),
    passes(
        "review.trend",
        KHPC,
        put(TREND, 0.34),
        parameters=Parameters(high_trend=0.5),
        name="borne out by history",
    ),
    fails(
        "review.trend",
        KHPE,
        put(Trend.trended_total.key(), 643.34),
        at=Trend.trended_total.key(),
        says="10.0",
    ),
    passes("review.paid-to-allowed", UPMC),
    fails(
        "review.paid-to-allowed",
        KHPC,
        at=PAID_TO_ALLOWED,
        says="metal AV of 0.619",
        replays=khpc(1, 13),
    ),
    fails(
        "review.paid-to-allowed",
        KHPC,
        *each_plan(T10.pricing_av, 0.531),
        at=PAID_TO_ALLOWED,
        says="gives 0.531",
        replays=khpc(1, 29),
    ),
    passes(
        "review.paid-to-allowed",
        UPMC,
        put(T10.csr_load.key(UPMC_PLAN), 1.2),
        put(PAID_TO_ALLOWED, 0.727),
        name="high only by its CSR load",
    ),
    passes("review.normalization", KHPC),
    passes("review.normalization", KHPE, name="networks of 1.079 and 0.981"),
    fails(
        "review.normalization",
        KHPC,
        *each_plan(T10.richness, 1.501),
        at=T10.richness.key("total"),
        says="average 1.501",
        replays=khpc(1, 17) + khpc(2, 5),
    ),
    fails(
        "review.normalization",
        KHPC,
        put(T10.network.key(BRONZE), 1.1),
        at=T10.network.key("total"),
        says="average 1.078",
    ),
    passes("review.manual-rate", KHPC, name="the manual has no weight"),
    passes("review.manual-rate", UPMC, put(PAID_TO_ALLOWED, 0.7)),
    fails(
        "review.manual-rate",
        UPMC_INITIAL,
        at=T2.ultimate.key("manual"),
        says="0.781",
        replays=["upmc-2019 round 1 #4"],
    ),
    passes("review.rate-spread", KHPE),
    passes(
        "review.rate-spread",
        KHPC,
        put(T10.calibrated.key(CATASTROPHIC), 207.27),
        put(T10.change.key(CATASTROPHIC), -0.111),
        name="3.94 points printed as 4.0",
    ),
    fails(
        "review.rate-spread",
        KHPC,
        put(T10.change.key(CATASTROPHIC), -0.008),
        put(T10.change.key(BRONZE), 0.038),
        at=T10.change.key(BRONZE),
        says="4.6 points",
        replays=khpc(1, 1),
    ),
    passes("review.catastrophic", UPMC),
    fails(
        "review.catastrophic",
        KHPC,
        at=T10.catastrophic.key(CATASTROPHIC),
        says="34.0%",
        replays=khpc(1, 18),
    ),
    passes("review.geographic", UPMC),
    fails(
        "review.geographic",
        KHPC,
        at=T13.proposed.key("7"),
        says="Rating Area 9 from 1.080 to 1.010",
        replays=khpc(1, 20, 21),
    ),
    fails(
        "review.geographic",
        UPMC,
        put(T14.proposed.key("Standard"), 0.95),
        at=T14.proposed.key("Standard"),
    ),
    not_run("review.geographic", KHPE, says="last year's filing"),
    fails(
        "review.geographic",
        KHPE,
        prior=last_year(put(Areas.factor.key("8"), 0.98)),
        at=Areas.factor.key("8"),
    ),
    passes("review.membership", UPMC),
    fails(
        "review.membership",
        KHPC,
        at=T1.projected.key("total"),
        says="21% below",
        replays=khpc(1, 23),
    ),
    fails(
        "review.membership",
        UPMC,
        put(T1.current.key("total"), 2),
        at=T1.projected.key("total"),
        says="50% above",
    ),
    passes("review.retention", KHPC),
    fails(
        "review.retention",
        UPMC_INITIAL,
        at=T6.quality.key(),
        says="3.25%",
        replays=["upmc-2019 round 1 #3"],
    ),
    fails("review.retention", UPMC_INITIAL, at=T6.admin.key(), says="up 4.40 points"),
    fails(
        "review.retention",
        KHPC,
        put(T6.profit.key(), 0.03),
        at=T6.profit.key(),
        says="up 1.00 points",
    ),
    passes("review.retention", KHPE, put(T6.profit.key(), 0.03), name="profit of exactly 3%"),
    fails(
        "review.retention",
        KHPE,
        put(T6.profit.key(), 0.031),
        at=T6.profit.key(),
        says="At 3.00%",
    ),
    fails("review.retention", KHPE, prior=last_year(put(T6.admin.key(), 0.12)), at=T6.admin.key()),
    passes("review.risk-adjustment", KHPC, put(TRANSFER, -140.0)),
    fails("review.risk-adjustment", KHPC, at=TRANSFER, says="$156.29"),
    fails(
        "review.risk-adjustment",
        UPMC_INITIAL,
        at=TRANSFER,
        says="carry that amount forward",
        replays=["upmc-2019 round 1 #5"],
    ),
    fails(
        "review.risk-adjustment",
        KHPC,
        parameters=estimate("experience", -177.08),
        at=T2.risk_adjustment.key("experience"),
        says="$177.08",
        replays=khpc(1, 14),
    ),
    fails(
        "review.risk-adjustment",
        KHPC,
        put(TRANSFER, -125.0),
        parameters=estimate("projected", -111.62),
        at=TRANSFER,
        says="estimate for the issuer",
        replays=khpc(2, 12),
    ),
    passes(
        "review.risk-adjustment",
        KHPC,
        put(TRANSFER, -140.0),
        parameters=estimate("projected", -141),
        name="near the estimate",
    ),
    passes("review.expanded-bronze", UPMC),
    passes("review.expanded-bronze", UPMC, put(Plans.metal_av.key(UPMC_PLAN), 0.62), name="at 62%"),
    fails("review.expanded-bronze", KHPC, at=T10.metal_av.key(BRONZE), replays=khpc(1, 40)),
    passes("review.components", KHPC, put(T8.total.key("prior"), 302.0)),
    fails("review.components", KHPC, at=T8.percent.key("total"), says="1.6 points"),
    passes("review.metal-order", KHPE),
    fails(
        "review.metal-order",
        KHPE,
        scale(PlanRates.calibrated.key("33871PA0040002"), 0.4),
        at=PlanRates.calibrated.key("33871PA0040002"),
        says="bronze plan 33871PA0040014",
    ),
    passes(
        "review.metal-order",
        KHPE,
        put(PlanRates.calibrated.key(GOLD), 350.0),
        name="gold under loaded silver",
    ),
    fails(
        "review.metal-order",
        KHPE,
        put(PlanRates.calibrated.key(GOLD), 250.0),
        put(PlanRates.csr_load.key(EXCHANGE_SILVER), 1.22),
        at=PlanRates.calibrated.key(GOLD),
        says=EXCHANGE_SILVER,
    ),
]
