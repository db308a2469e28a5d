import time
from concurrent.futures import ThreadPoolExecutor

from ratecalc.comparison.digest import behind, by_driver, touching
from ratecalc.comparison.whole import Comparison
from ratecalc.development.graph import Development
from ratecalc.templates.pa_development import T5
from ratecalc.templates.pa_plans import T10
from tests.support.engine.sides import BRONZE, recalculated, side_of, with_plans


def test_one_change_to_many_plans_reads_as_one():
    old = with_plans(12)
    values = {T10.profit.key(plan): 0.01 for plan in old.plans} | {T5.risk_adjustment.key(): -112.0}
    comparison = Comparison(old, recalculated(old, values))
    inputs, attribution = comparison.figures.inputs, comparison.attribution
    profit, risk = by_driver(inputs, attribution)
    assert [run.label for run in profit.runs] == ["Table 10, Profit or Contingency (12 plans)"]
    assert [run.first.shown for run in behind(risk.bar, attribution, inputs)] == [
        ("-$111.62", "-$112.00", "-$0.38")
    ]
    assert {c.key for c in touching(BRONZE, inputs)} == {
        T10.profit.key(BRONZE),
        T5.risk_adjustment.key(),
    }


def test_threads_that_share_a_development_find_the_same_formulas(monkeypatch):
    figures, key = side_of("khpc-2020").figures, T5.paid.key()
    find = Development._find_step
    monkeypatch.setattr(Development, "_find_step", lambda *given: time.sleep(0.02) or find(*given))
    shared = Development(figures)
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(shared.step, [key] * 4))
