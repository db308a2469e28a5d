"""What a filing priced for its plan year, and what its experience period turned out to be."""

from collections.abc import Callable

from ratecalc.core.keys import Key
from ratecalc.core.units import COUNT, PMPM, RATIO
from ratecalc.measures.filed import Filed
from ratecalc.measures.measure import Measure
from ratecalc.measures.mlr import priced_mlr
from ratecalc.measures.stated import Stated
from ratecalc.templates.dimensions import EXPERIENCE
from ratecalc.templates.pa_data import T0, T2
from ratecalc.templates.urrt import Experience, Heading, Trend
from ratecalc.templates.urrt_legacy import Premium


def experience_year(filed: Filed) -> int | None:
    """None unless the experience period is a calendar year."""
    for table in (T0, Heading):
        start = filed.figures.date(table.experience_start.key())
        end = filed.figures.date(table.experience_end.key())
        if start and end:
            return start.year if (start.month, end.month, end.year) == (1, 12, start.year) else None
    return None


def _over(amount: Key, base: Key) -> Callable[[Filed], Stated]:
    return lambda filed: Stated(amount, filed.need(amount) / filed.need(base))


def _actual_loss_ratio(filed: Filed) -> Stated:
    claims = Experience.incurred.key()
    net = filed.need(claims) - filed.need(Experience.risk_adjustment.key())
    return Stated(claims, net / filed.need(Experience.premium.key()))


def _priced_loss_ratio(filed: Filed) -> Stated:
    priced = priced_mlr(filed)
    return Stated(priced.cited[0].key, priced.claims)


_NET = "Claims net of risk adjustment and reinsurance, over premium."
PRICED_LOSS_RATIO = Measure(
    "priced_loss_ratio", "Priced loss ratio", RATIO, _NET, (_priced_loss_ratio,)
)
ACTUAL_LOSS_RATIO = Measure(
    "actual_loss_ratio", "Actual loss ratio", RATIO, _NET, (_actual_loss_ratio,)
)
ACTUAL_INDEX_RATE = Measure(
    "actual_index_rate",
    "Actual allowed claims PMPM",
    PMPM,
    "The experience period's allowed claims for essential health benefits.",
    (T2.allowed_ehb.key(EXPERIENCE), Trend.base_total.key(), Premium.experience_index_rate.key()),
)
ACTUAL_RISK_ADJUSTMENT = Measure(
    "actual_risk_adjustment",
    "Actual risk adjustment PMPM",
    PMPM,
    "The experience period's transfer. It is positive where received.",
    (
        _over(T2.risk_adjustment.key(EXPERIENCE), T2.member_months.key(EXPERIENCE)),
        Experience.risk_adjustment_pmpm.key(),
    ),
)
ACTUAL_MEMBER_MONTHS = Measure(
    "actual_member_months",
    "Actual member months",
    COUNT,
    "Those of the experience period.",
    (T2.member_months.key(EXPERIENCE), Experience.member_months.key()),
)
