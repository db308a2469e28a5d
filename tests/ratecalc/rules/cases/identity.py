from datetime import date

from ratecalc.reading import kinds
from ratecalc.templates.letter import Letter
from ratecalc.templates.pa_data import T0
from ratecalc.templates.rates import RatesTable
from ratecalc.templates.urrt import Heading
from tests.support.engine.edits import each_rate, without
from tests.support.engine.rule_cases import KHPC, KHPE, UPMC, fails, mistyped, not_run, passes

RULE = "tie.identity"
ALL_BUT_THE_URRT = set(kinds.NAMES) - {kinds.URRT}


def _of_an_affiliate(rate):
    rate.plan = "45127" + rate.plan[5:]


CASES = [
    passes(RULE, KHPC),
    passes(RULE, KHPE),
    passes(RULE, UPMC),
    mistyped(RULE, KHPC, RatesTable.issuer_id.key(), "53798", says="53789"),
    mistyped(RULE, KHPC, Heading.issuer_id.key(), "53798", says="53789 in the Rates Table, the"),
    mistyped(RULE, KHPC, T0.market.key(), "Small Group"),
    mistyped(RULE, KHPC, T0.experience_start.key(), date(2017, 1, 1)),
    mistyped(RULE, KHPC, Letter.effective_date.key(), date(2019, 1, 1), says="1/1/2020"),
    fails(RULE, UPMC, each_rate(_of_an_affiliate), at=("rates.xls", "E14"), says="62560PA"),
    not_run(RULE, KHPE, without(*ALL_BUT_THE_URRT), says="two documents"),
]
