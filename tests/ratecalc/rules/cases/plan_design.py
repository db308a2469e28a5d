"""The rules on cost sharing and the crosswalk, with faults typed into generated workbooks.

In the variances, rows 4 to 10 are a silver plan's variants 00 to 06, rows 20 and 21 are the
catastrophic plan's, and rows 33 to 36 an expanded bronze plan's.
"""

from datetime import date
from functools import partial

from ratecalc.development.prior import PriorFiling
from ratecalc.parameters import Override, Parameters
from ratecalc.reading import kinds
from ratecalc.rules.findings import Severity
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PlanRates, Plans
from tests.support.engine import rule_cases
from tests.support.engine.designs import (
    BENEFITS,
    CROSSWALK,
    OVERHAULED,
    STEADY,
    generated,
    last_year,
    retyped,
)
from tests.support.engine.edits import put, restate, without
from tests.support.engine.rule_cases import KHPC, KHPE

VARIANTS, LIMIT, BRONZE = "law.cost-sharing-variants", "law.out-of-pocket", "review.expanded-bronze"
NEW, UNIFORM, MAPPING = "review.new-plan", "review.uniform-modification", "review.crosswalk"
SILVER, GOLD, RELABELLED = "00101PA0010001", "00101PA0010002", "00102PA0017023"
AFTER = "40.00% Coinsurance after deductible"


def case(make, rule, *edits, issuer=STEADY, with_prior=False, **details):
    details.setdefault("prior", partial(last_year, issuer) if with_prior else None)
    return make(rule, KHPE, generated(issuer), *edits, **details)


passes, fails, not_run = (
    partial(case, each) for each in (rule_cases.passes, rule_cases.fails, rule_cases.not_run)
)


def planted(rule, says, at="", file=BENEFITS, sheet=-1, severity=None, with_prior=False, **cells):
    """Found at the first cell typed, unless `at` names another."""
    edit, at = retyped(file, sheet, **cells), (file, at or next(iter(cells)))
    return fails(rule, edit, at=at, says=says, severity=severity, with_prior=with_prior)


def family(person, group):
    return f"${person} per person | ${group} per group"


def rates_alone():
    return PriorFiling(rates=last_year(OVERHAULED).rates)


ALL_AFTER_THE_DEDUCTIBLE = {
    f"{column}{row}": "$30 Copay after deductible"
    for column in ("K", "O", "AI", "AM")
    for row in (33, 34, 36)
}
CASES = [
    passes(VARIANTS),
    rule_cases.not_run(VARIANTS, KHPC, says="Plans & Benefits"),
    planted(VARIANTS, "lacks its 87% silver (-05) variant", at="A5", A9=None),
    planted(VARIANTS, "lacks its zero cost sharing (-02)", at="A12", A13=None),
    not_run(VARIANTS, retyped(A9=f"{SILVER}-5"), says="not understood", name="a mistyped id"),
    planted(VARIANTS, "from 87.00% to 88.00%", severity=Severity.ERROR, C9="86.99%"),
    planted(VARIANTS, "from 94.00% to 95.00%", C10="95.01%"),
    passes(VARIANTS, retyped(C9="86.10%", E8="$6,000", F8=None, E26="$6,000", F26=None, E9="$2,000",
                             F9=None, E27="$2,000", F27=None),
           restate("effective_date", date(2022, 1, 1)), name="a point below until 2022"),
    planted(VARIANTS, "2 points above that of its standard plan, 71.30%", C26="73.29%"),
    passes(VARIANTS, retyped(C26="73.30%"), name="two points exactly"),
    planted(VARIANTS, "it is 100%", C6="99.00%"),
    planted(VARIANTS, "that of its standard plan, 70.80%", C7="71.80%"),
    passes(VARIANTS, retyped(D9=0.89), name="the calculator's AV of a unique design"),
    planted(VARIANTS, "73% variant in 2024 is $7,550", E8="$7,600"),
    planted(VARIANTS, "87% variant in 2024 is $6,300", F9=family(2950, 6400)),
    planted(VARIANTS, "one member of a family may pay $3,200", F9=family(3200, 5900)),
    planted(VARIANTS, "Deductible, individual is $800 in the 94%", G10="$800"),
    planted(VARIANTS, "maximum, individual is $3,000 in the 94%", E10="$3,000"),
    planted(VARIANTS, "Specialist Visit copay is $85 in the 87%", O9="$85.00"),
    planted(VARIANTS, "Emergency Room Services coinsurance is 40% after deductible", Y9=AFTER),
    planted(VARIANTS, "$80 after deductible in the 73%", O8="$80 Copay after deductible"),
    planted(VARIANTS, "limited cost sharing variant", K14="$35.00"),
    passes(VARIANTS, retyped(O9="Not Applicable", Q9="45.00%"), name="a copay and a coinsurance"),
    passes(VARIANTS, retyped(O9="$10 Copay after deductible"), name="less, after the deductible"),
    passes(VARIANTS, retyped(O10="$20 Copay after deductible"), name="after a deductible of $0"),
    not_run(VARIANTS, retyped(O9="$90, see the contract"), says="see the contract"),
    planted(VARIANTS, "$5 in the zero cost sharing variant", K6="$5.00"),
    planted(VARIANTS, "Deductible, individual is $100 in the zero", G13="$100"),
    passes(LIMIT),
    planted(LIMIT, "The limit for 2024 is $9,450", E12="$9,500"),
    planted(LIMIT, "The limit for 2024 is $18,900", F12=family(8000, 19000)),
    planted(LIMIT, "may pay $16,000", F12="per person not applicable | $16000 per group"),
    passes(LIMIT, retyped(F12="$16,000"), name="a family's amount alone"),
    planted(LIMIT, "less than its self-only", F12=family(7000, 7000)),
    passes(LIMIT, retyped(E15="$12,000", F15=family(12000, 24000)), name="a limit for bronze",
           parameters=Parameters.from_overrides(
               [Override(2024, "out_of_pocket_maximum_bronze", 12000)])),
    passes("law.catastrophic"),
    planted("law.catastrophic", "must equal the out-of-pocket limit", G21="$9,100"),
    planted("law.catastrophic", "shows 2 primary care visits", severity=Severity.ERROR, J21=2),
    planted("law.catastrophic", "no primary", at="M21", severity=Severity.QUESTION, J21=None),
    rule_cases.not_run("law.catastrophic", KHPC, says="Plans & Benefits"),
    passes(BRONZE, name="copays before the deductible"),
    passes(BRONZE, retyped(**ALL_AFTER_THE_DEDUCTIBLE, I34="Yes"), name="an HSA plan"),
    planted(BRONZE, "neither qualifies", at="C34", **ALL_AFTER_THE_DEDUCTIBLE),
    planted(BRONZE, "neither", at="C34", **ALL_AFTER_THE_DEDUCTIBLE, Y34="60.00%"),
    passes("tie.plan-design"),
    rule_cases.not_run("tie.plan-design", KHPC, says="Plans & Benefits"),
    planted("tie.plan-design", "but 80.20% in URRT", C12="80.50%"),
    planted("tie.plan-design", "implies 100.00%", sheet=0, K9="0.99"),
    planted("tie.plans", "is Gold according to the Plans & Benefits", sheet=0, H8="Gold"),
    passes(NEW, with_prior=True),
    fails(NEW, put(Plans.category.key(GOLD), "New"), with_prior=True,
          at=Plans.category.key(GOLD), says="already on sale"),
    fails(NEW, put(Plans.category.key(GOLD), "New"), at=Plans.category.key(GOLD), name="no prior"),
    *(
        fails(NEW, *edits, issuer=OVERHAULED, at=Plans.category.key(RELABELLED), says=says, **more)
        for edits, says, more in (
            ([], "network type, area and cost sharing", {"with_prior": True}),
            ([], "area and actuarial value", {"prior": rates_alone}),
            ([without(kinds.PA_EXHIBITS, kinds.CROSSWALK)], "estimated from the URRT", {}),
        )
    ),
    passes(NEW, put(Plans.plan_type.key(RELABELLED), "PPO"), issuer=OVERHAULED, with_prior=True,
           name="another network type"),
    passes(UNIFORM, with_prior=True),
    not_run(UNIFORM, says="last year's"),
    planted(UNIFORM, "from a copay to coinsurance", with_prior=True, Q12=AFTER, O12=None),
    planted(UNIFORM, "to $6,000", with_prior=True, G12="$6,000"),
    *(
        fails(UNIFORM, put(key, value), at=key, says=says, with_prior=True)
        for key, value, says in (
            (Plans.plan_type.key(GOLD), "HMO", "from PPO to HMO"),
            (Plans.metal.key(GOLD), "Silver", "from Gold to Silver"),
            (PlanRates.non_ehb.key(GOLD), 1.03, "more than two points"),
        )
    ),
    passes(MAPPING, with_prior=True),
    planted(MAPPING, "to no plan", file=CROSSWALK, E10="00000XX0000000"),
    planted(MAPPING, "from gold to silver", file=CROSSWALK, E10=SILVER),
    planted(MAPPING, "does not offer", file=CROSSWALK, E10="00101PA0019999"),
    not_run(MAPPING, retyped(CROSSWALK, E10="the gold one"), says=GOLD),
    not_run(MAPPING, retyped(CROSSWALK, A8="2021 Plan ID", E8="2022 Plan ID"), says="is for 2022"),
    fails(MAPPING, without(kinds.CROSSWALK), put(T10.status.key(GOLD), "DNM"),
          at=T10.status.key(GOLD), says="Table 10 maps"),
    passes("review.withdrawal", with_prior=True),
    not_run("review.withdrawal", says="last year's"),
    fails("review.withdrawal", issuer=OVERHAULED, with_prior=True,
          at=("service-area.xlsx", "D13"), says="Counties. This filing offers none"),
]  # fmt: skip
