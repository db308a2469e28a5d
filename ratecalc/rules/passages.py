"""The memorandum's passage on what a finding is about, so that nobody asks for what is there."""

from collections.abc import Sequence
from dataclasses import replace

from ratecalc.core.fields import Field
from ratecalc.development.drivers import Driver, driver_of
from ratecalc.measures.factors import PROJECTION_FACTORS
from ratecalc.reading.memoranda import Memorandum
from ratecalc.reading.prose.passages import TOPIC_WORDS
from ratecalc.rules.findings import Finding, RuleResult
from ratecalc.templates import FIELDS
from ratecalc.templates.pa_development import T6

_OF_RULE = {
    "law.mlr": "mlr",
    "law.tobacco": "tobacco",
    "review.actual-to-priced": "mlr",
    "review.catastrophic": "catastrophic",
    "review.components": "components",
    "review.credibility": "credibility",
    "review.csr-load": "csr",
    "review.geographic": "areas",
    "review.manual-rate": "manual",
    "review.membership": "membership",
    "review.paid-to-allowed": "paid_to_allowed",
    "review.rate-spread": "variation",
    "review.risk-adjustment": "risk_adjustment",
    "review.trend": "trend",
    "tie.index-rate": "index_rate",
    "tie.trend-weights": "trend",
}
_OF_FIELD: dict[Field | None, str] = {
    T6.quality: "quality",
    **{
        field: factor.id
        for factor in PROJECTION_FACTORS
        for field in (factor.exhibits, factor.urrt, factor.legacy)
        if field
    },
}


def with_passages(outcomes: list[RuleResult], memoranda: Sequence[Memorandum]) -> list[RuleResult]:
    """Of several memoranda, the one that says most."""

    def beside(finding: Finding) -> Finding:
        topic = _topic(finding)
        found = (each.passages[topic] for each in reversed(memoranda) if topic in each.passages)
        return replace(finding, passage=max(found, key=lambda p: len(p.text), default=None))

    if not memoranda:
        return outcomes
    return [outcome._replace(findings=list(map(beside, outcome.findings))) for outcome in outcomes]


def _topic(finding: Finding) -> str:
    if finding.rule in _OF_RULE:
        return _OF_RULE[finding.rule]
    if finding.rule.startswith("docs.") or finding.rule == "tie.memorandum":
        return ""
    if finding.key and (field := FIELDS.get(finding.key.field)):
        if field in _OF_FIELD:
            return _OF_FIELD[field]
        driver = driver_of(finding.key)
        if driver in TOPIC_WORDS and driver is not Driver.INDEX_RATE:
            return str(driver)
    return next((topic for topic, words in TOPIC_WORDS.items() if words.search(finding.title)), "")
