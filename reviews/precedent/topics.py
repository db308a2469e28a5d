"""The words by which a question is known to be on a finding's topic."""

import re
from collections.abc import Collection

from filings.models.analyses import Finding
from ratecalc.templates import field_of

_WORDS = {
    "admin": "administrative expense, administrative cost, admin expense, general and claims",
    "age": "age curve, age factor, age calibration, age and tobacco",
    "allowed": "allowed claims",
    "area": "geographic, area factor, area rating factor, regional factor, regional rating",
    "av": "de minimis, AV calculator, metal AV, AV screenshot",
    "catastrophic": "catastrophic",
    "certification": "certification",
    "commission": "commission, broker",
    "components": "components of rate change, components of the rate change, Table 8, Table 9",
    "cost-sharing": "cost sharing",
    "credibility": "credibility, credible",
    "crosswalk": "crosswalk, mapped, mapping",
    "csr": "CSR, cost sharing reduction",
    "demographics": "demographic",
    "design": "plan design, benefit change, benefit adjustment, benefit and cost sharing",
    "exchange-fee": "exchange fee, exchange user fee",
    "expanded-bronze": "expanded bronze",
    "identity": "NAIC, issuer id, SERFF tracking",
    "income-tax": "income tax",
    "incurred": "incurred claims",
    "index-rate": "index rate, projected allowed claims",
    "induced": "induced demand, induced utilization, benefit richness",
    "insurer-fee": "insurer fee, HIF, providers fee",
    "manual": "manual rate, manual data, manual experience, credibility manual",
    "membership": "membership, projected enrollment, projected member months",
    "metal": "metal level, metal tier, metallic tier",
    "mlr": "MLR, medical loss ratio",
    "morbidity": "morbidity",
    "network": "change in network, network factor",
    "new-plan": "new plan",
    "normalization": "normalization, normalized",
    "other-change": "change in other",
    "out-of-pocket": "out of pocket, MOOP",
    "outturn": "actual to expected, actual to projected, actual vs, actual versus, MLR exhibit",
    "paid-to-allowed": "paid to allowed",
    "part-ii": "part II, threshold",
    "pcori": "PCORI",
    "plan-id": "plan id",
    "premium-tax": "premium tax",
    "prescribed": "prescribed, CSR defunding, individual adjustment, reinsurance factor",
    "pricing-av": "pricing AV, plan adjusted index rate",
    "prior-year": "prior year, last year, approved rate",
    "profit": "profit, contingency, risk margin",
    "quality": "quality improvement",
    "radv": "RADV, risk adjustment data validation",
    "rate-change": "average rate change, average rate increase, requested rate",
    "rates": "rate table, rates table, rates template, rate data template",
    "retention": "retention, taxes and fees",
    "revenue": "additional revenue, required revenue",
    "risk-adjustment": "risk adjustment, risk transfer, transfer formula",
    "service-area": "service area, counties",
    "spread": "range of rate, minimum and maximum, variation in rate, variations of rate, "
    "rate increase by plan, rate change by plan",
    "tobacco": "tobacco",
    "trend": "trend",
    "trend-weights": "trend weight, weights for trend, composite trend",
    "uniform": "vary by plan, varies by plan",
    "uniform-modification": "uniform modification",
    "user-fee": "risk adjustment user fee, RA user fee",
    "variants": "silver variant, CSR variant, plan variation",
    "withdrawal": "discontinu, terminat, withdraw",
}
"""By topic. Where two phrases overlap, the longer counts: a user fee is no risk transfer."""

_OF_RULE = {
    "tie.consumer-factors": "age tobacco area",
    "tie.experience": "incurred allowed cost-sharing risk-adjustment",
    "tie.identity": "identity",
    "tie.index-rate": "index-rate",
    "tie.plan-design": "design av",
    "tie.plan-factors": "pricing-av induced",
    "tie.plans": "plan-id metal crosswalk",
    "tie.prior-year": "prior-year",
    "tie.rate-change": "rate-change",
    "tie.rates": "rates",
    "tie.retention": "retention admin commission profit",
    "tie.revenue": "revenue",
    "tie.trend-weights": "trend-weights",
    "law.age-curve": "age",
    "law.age-ratio": "age",
    "law.av-range": "av",
    "law.catastrophic": "catastrophic",
    "law.cost-sharing-variants": "variants",
    "law.fees": "user-fee exchange-fee pcori insurer-fee premium-tax",
    "law.mlr": "mlr",
    "law.out-of-pocket": "out-of-pocket",
    "law.plan-id": "plan-id",
    "law.prescribed-factor": "prescribed",
    "law.rates-complete": "rates",
    "law.service-area": "service-area",
    "law.threshold": "part-ii",
    "law.tobacco": "tobacco",
    "law.uniform-factors": "uniform",
    "review.actual-to-priced": "outturn",
    "review.catastrophic": "catastrophic",
    "review.components": "components",
    "review.credibility": "credibility",
    "review.crosswalk": "crosswalk",
    "review.csr-load": "csr prescribed",
    "review.expanded-bronze": "expanded-bronze",
    "review.geographic": "area",
    "review.manual-rate": "manual",
    "review.membership": "membership",
    "review.metal-order": "pricing-av metal",
    "review.new-plan": "new-plan",
    "review.normalization": "normalization induced",
    "review.paid-to-allowed": "paid-to-allowed",
    "review.projection-factor": "morbidity demographics network other-change",
    "review.rate-spread": "spread",
    "review.retention": "retention admin commission quality profit income-tax",
    "review.risk-adjustment": "risk-adjustment",
    "review.trend": "trend",
    "review.uniform-modification": "uniform-modification",
    "review.withdrawal": "withdrawal",
    "docs.certification": "certification",
}
_DISAGREES = re.compile(
    r"(?i)\b(?:match|discrepanc|disparit|identical|(?:in)?consistent|reconcil|ties?\b|agree\b"
    r"|differs?\b|please correct)"
)
_ASIDE = re.compile(r"\([^()]{0,200}\)")
_SENTENCE_END = re.compile(r"[A-Za-z%)]{2}[.?](?:\s|$)")
_MOST_IN_OPENING = 3
"""An opening that names more topics than this is a list, and is about none of them."""


def pattern_of(phrase: str) -> re.Pattern[str]:
    """From the start of a word, whatever stands between its words."""
    whole = r"(?!\w)" if phrase[-1].isdigit() or phrase.endswith(" II") else ""
    return re.compile(r"\b" + r"\W+".join(re.findall(r"\w+", phrase)) + whole, re.IGNORECASE)


_PHRASES = sorted(
    ((phrase, topic) for topic, words in _WORDS.items() for phrase in words.split(", ")),
    key=lambda each: -len(each[0]),
)
_ANY = re.compile("|".join(f"({pattern_of(each).pattern})" for each, _ in _PHRASES), re.IGNORECASE)


def _mentions(text: str) -> list[str]:
    return [_PHRASES[(found.lastindex or 0) - 1][1] for found in _ANY.finditer(text)]


def topics_of(finding: Finding) -> list[str]:
    """Those of its rule's that its title or figure names. A general rule has the first named."""
    label = field_of(finding.key).label if finding.key else ""
    named, own = _mentions(f"{finding.title}. {label}"), _OF_RULE.get(finding.rule, "").split()
    if finding.rule == "docs.missing":
        return []
    return [each for each in own if each in named] or own or named[:1]


def phrases_of(finding: Finding) -> list[str]:
    topics = topics_of(finding)
    return [phrase for phrase, topic in _PHRASES if topic in topics]


def closeness(question: str, topics: Collection[str], *, is_tie: bool = False) -> float:
    """From 0, for a question that names none of the topics or only in passing, to below 4.

    `is_tie`: the finding is that two figures disagree, and so must the question be.
    """
    text = _ASIDE.sub("", question)
    mentions = _mentions(text)
    count = sum(each in topics for each in mentions)
    if not count or (is_tie and not _DISAGREES.search(text)):
        return 0
    end = _SENTENCE_END.search(text)
    first = text[: end.end() if end else None]
    opening, share = _mentions(first), count / len(mentions)
    is_short = len(set(opening)) <= _MOST_IN_OPENING
    if opening and opening[0] in topics and (is_short or count > 1):
        return 2 + share
    if is_short and any(each in topics for each in opening):
        return 1 + share
    lists_differences = is_tie and _DISAGREES.search(first.partition("\n")[0]) and "\n" in text
    return share if lists_differences or share >= (1 / 3 if count > 1 else 0.5) else 0
