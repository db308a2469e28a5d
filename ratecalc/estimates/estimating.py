"""Every topic's estimate for one filing."""

from ratecalc.development.graph import Development
from ratecalc.estimates.evidence import Evidence
from ratecalc.estimates.opinion import Opinion
from ratecalc.estimates.registry import TOPICS
from ratecalc.parameters import Parameters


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
