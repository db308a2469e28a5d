from ratecalc.reading import kinds
from ratecalc.rules.findings import Severity
from ratecalc.templates.letter import Letter
from ratecalc.templates.pa_development import T8
from ratecalc.templates.pa_plans import T11
from ratecalc.templates.pa_summary import T15
from ratecalc.templates.urrt import Plans
from tests.support.engine.edits import put, remove, without
from tests.support.engine.rule_cases import (
    BRONZE,
    CATASTROPHIC,
    KHPC,
    KHPE,
    UPMC,
    UPMC_INITIAL,
    UPMC_PLAN,
    mistyped,
    not_run,
    passes,
)

RULE = "tie.rate-change"
AVERAGE, IN_URRT = Letter.average_change.key(), Plans.submission_change.key()

CASES = [
    *(passes(RULE, sample) for sample in (KHPC, KHPE, UPMC, UPMC_INITIAL)),
    # The letter was a fifth of a point below Table 10.
    mistyped(RULE, KHPC, AVERAGE, -0.082, says="is -8.0%", replays=["khpc-2020 round 1 #27"]),
    mistyped(RULE, UPMC, AVERAGE, 0.1173, name="the first letter, sent again"),
    mistyped(RULE, KHPE, AVERAGE, -0.031, says="Table 15"),
    mistyped(RULE, KHPC, Letter.maximum_change.key(), -0.061, says=BRONZE),
    mistyped(RULE, KHPE, Letter.minimum_change.key(), -0.052),
    mistyped(RULE, KHPC, Letter.lives.key(), 1367),
    mistyped(RULE, KHPE, Letter.plans.key(), 17, says="offers 15"),
    mistyped(RULE, KHPC, T8.calibrated.key("prior"), 310.74),
    mistyped(RULE, UPMC, T11.prior_rate.key(UPMC_PLAN, "1", "Q1"), 215.78),
    mistyped(RULE, UPMC, T11.change.key("total", "total", "Q1"), 0.117),
    passes(RULE, KHPE, put(T15.initial_change.key(), 0.02), name="since revised"),
    passes(RULE, KHPC, put(IN_URRT, -0.0760), name="the URRT within half a point"),
    mistyped(RULE, KHPC, IN_URRT, -0.0740, severity=Severity.QUESTION, says="0.58 points"),
    mistyped(RULE, KHPC, Plans.change.key(BRONZE), -0.05, severity=Severity.QUESTION),
    not_run(RULE, KHPC, remove(Letter.lives), says="no figure for Covered Lives"),
    not_run(RULE, KHPC, without(kinds.COVER_LETTER, kinds.PA_EXHIBITS), says="cover letter"),
    passes(
        RULE,
        KHPC,
        *(put(Plans.category.key(plan), "New") for plan in (BRONZE, CATASTROPHIC)),
        put(Plans.submission_change.key(), 0),
        name="no plan renews in the URRT",
    ),
]
