"""An independent actuarial opinion on each assumption of a filing."""

from ratecalc.development import Development
from ratecalc.discovery import import_all
from ratecalc.opinions.evidence import Evidence
from ratecalc.opinions.opinion import Opinion
from ratecalc.opinions.registry import TOPICS
from ratecalc.parameters import Parameters

__all__ = ["Opinion", "second_opinions"]

import_all(f"{__name__}.topics")


def second_opinions(
    development: Development,
    parameters: Parameters,
    plan_year: int | None,
    *,
    own_only: bool = False,
) -> list[Opinion]:
    """Material gaps first, by effect on the rate, and those without a number last.

    What does not apply to the filing is left out, such as quarterly rates for individuals.
    With `own_only`, so is a topic whose gap is left to a rule of its own to raise.
    """
    evidence = Evidence(development, parameters, plan_year)
    topics = (topic for topic in TOPICS.values() if not (own_only and topic.blank.left_to))
    opinions = filter(None, (topic.opinion(evidence) for topic in topics))
    return sorted(opinions, key=lambda o: (not o.material, o.thin, -abs(o.effect or 0), o.id))
