from ratecalc.reading import kinds
from ratecalc.templates.pa_data import T1, T2
from ratecalc.templates.urrt import Experience, PlanClaims
from tests.support.engine.edits import put, without
from tests.support.engine.rule_cases import KHPC, KHPE, UPMC, fails, mistyped, not_run, passes

RULE = "tie.experience"
COST_SHARING = T2.cost_sharing.key("experience")
IN_URRT = PlanClaims.cost_sharing.key("experience", "total")

CASES = [
    # Table 4's ultimate claims exceed Table 2's by the capitation, which is no fault.
    passes(RULE, KHPC),
    passes(RULE, KHPC, put(T2.premium.key("manual"), 1), name="a manual with no credibility"),
    fails(RULE, KHPE, at=Experience.risk_adjustment.key(), says="-$22,568,296"),
    fails(RULE, UPMC, at=T2.cost_sharing.key("manual"), says="Table 4b"),
    # Table 4b's stated PMPMs times its members give the same $575.9 million.
    fails(RULE, UPMC, at=T2.ultimate.key("manual"), says="Incurred Claims ÷ Completion Factor"),
    # Table 2's ultimate claims and rebates, with the capitation left out.
    mistyped(
        RULE,
        KHPC,
        Experience.incurred.key(),
        5_420_546.70,
        says="Total EHB Capitation",
        replays=["khpc-2020 round 1 #3"],
    ),
    fails(
        RULE,
        KHPC,
        put(COST_SHARING, 2_059_986),
        put(IN_URRT, 2_131_916),
        at=COST_SHARING,
        says="$2,315,668",
        replays=["khpc-2020 round 1 #26"],
    ),
    mistyped(RULE, KHPC, T1.experience.key("total"), 22_865),
    mistyped(RULE, KHPC, T2.paid.key("experience"), 5_895_980),
    not_run(RULE, KHPC, without(kinds.URRT), says="the URRT is missing"),
]
