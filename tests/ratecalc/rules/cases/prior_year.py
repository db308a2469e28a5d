from datetime import date

from ratecalc.core.figures import Figure, Figures, Source
from ratecalc.development.prior import PriorFiling
from ratecalc.rating.rates import RateSet
from ratecalc.templates.pa_development import T7, T9
from ratecalc.templates.pa_plans import T10, T11, T13
from ratecalc.templates.urrt import Heading
from tests.support.engine.rule_cases import (
    BRONZE,
    CATASTROPHIC,
    KHPC,
    UPMC,
    UPMC_PLAN,
    mistyped,
    not_run,
    passes,
)

RULE = "tie.prior-year"
CALIBRATED = {CATASTROPHIC: 233.04, BRONZE: 321.22}
AREAS = {6: 1.0, 7: 1.03, 9: 1.08}


def _rates(calibrated, areas, year):
    period = date(year, 1, 1), date(year, 12, 31)
    return [
        RateSet(plan, area, *period, ["21"], [round(rate * factor * 100)], None)
        for plan, rate in calibrated.items()
        for area, factor in areas.items()
    ]


def filing(issuer="53789"):
    """What khpc-2020 says of 2019, as 2019's own filing would have held it."""
    stated = {
        Heading.issuer_id.key(): issuer,
        **{T10.calibrated.key(plan): rate for plan, rate in CALIBRATED.items()},
        **{T13.proposed.key(str(area)): factor for area, factor in AREAS.items()},
        T7.age.key("current"): 1.618,
        T9.admin.key("current"): 0.1063,
    }
    figures = Figures(Figure(key, value, Source("2019.xlsx")) for key, value in stated.items())
    return PriorFiling(figures, _rates(CALIBRATED, AREAS, 2019))


def rates_only(year=2019):
    return PriorFiling(rates=_rates(CALIBRATED, AREAS, year))


def upmc_rates():
    return PriorFiling(rates=_rates({UPMC_PLAN: 205.78}, dict.fromkeys((1, 2, 4, 5), 1.0), 2018))


CASES = [
    passes(RULE, KHPC, prior=filing),
    passes(RULE, KHPC, prior=rates_only),
    passes(RULE, UPMC, prior=upmc_rates),
    *(
        mistyped(RULE, KHPC, key, value, prior=prior, says=approved, name=f"{key} {prior.__name__}")
        for prior in (filing, rates_only)
        for key, value, approved in (
            (T10.prior_rate.key(BRONZE), 331.22, "$321.22"),
            (T13.current.key("7"), 1.07, "1.030"),
        )
    ),
    mistyped(RULE, KHPC, T7.age.key("prior"), 1.599, prior=filing, says="1.618"),
    mistyped(RULE, KHPC, T9.admin.key("prior"), 0.1092, prior=filing, says="10.63%"),
    mistyped(RULE, UPMC, T11.prior_rate.key(UPMC_PLAN, "4", "Q1"), 208.57, prior=upmc_rates),
    not_run(RULE, KHPC, says="last year's approved filing"),
    not_run(RULE, KHPC, prior=lambda: filing("62560"), says="another issuer"),
    not_run(RULE, KHPC, prior=lambda: rates_only(2018), says="for 2019, not for 2018"),
    not_run(RULE, KHPC, prior=PriorFiling, says="quote nothing"),
]
