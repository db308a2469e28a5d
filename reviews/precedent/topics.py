"""The words by which a question is known to be on a finding's topic."""

import re

from filings.models.analyses import Finding
from ratecalc.templates import field_of

_OF_RULE = {
    "tie.consumer-factors": "calibration, age factor, tobacco factor, area factor",
    "tie.experience": "experience period, incurred claims, allowed claims",
    "tie.identity": "NAIC, issuer id, SERFF tracking",
    "tie.index-rate": "index rate",
    "tie.plan-design": "plan design, AV screenshot",
    "tie.plan-factors": "pricing AV, plan adjusted index rate, induced demand",
    "tie.plans": "plan id, plan mapping",
    "tie.prior-year": "prior year, last year, approved rate",
    "tie.rate-change": "average rate change, average rate increase, requested rate",
    "tie.rates": "rate table, rates table, rates template",
    "tie.retention": "retention, administrative expense, taxes and fees",
    "tie.revenue": "additional revenue",
    "tie.trend-weights": "trend weight, composite trend, Table 3",
    "law.age-curve": "age curve, age factor",
    "law.age-ratio": "age curve, age factor",
    "law.av-range": "de minimis, AV calculator, metal AV",
    "law.catastrophic": "catastrophic",
    "law.cost-sharing-variants": "silver variant, CSR variant, plan variation",
    "law.fees": "user fee, PCORI, insurer fee, premium tax",
    "law.mlr": "MLR, loss ratio",
    "law.out-of-pocket": "out of pocket, MOOP",
    "law.plan-id": "plan id",
    "law.prescribed-factor": "prescribed, CSR defunding, individual adjustment, reinsurance factor",
    "law.rates-complete": "rate table, rates table, rates template",
    "law.service-area": "service area, counties",
    "law.threshold": "part II, threshold",
    "law.tobacco": "tobacco",
    "law.uniform-factors": "vary by plan, varies by plan",
    "review.actual-to-priced": "actual to expected, actual to projected, actual vs, actual versus",
    "review.catastrophic": "catastrophic",
    "review.components": "components of rate change, Table 8, Table 9",
    "review.credibility": "credibility, credible",
    "review.crosswalk": "crosswalk, mapped, mapping",
    "review.csr-load": "CSR, cost sharing reduction",
    "review.expanded-bronze": "expanded bronze",
    "review.geographic": "geographic, area factor, rating area factor",
    "review.manual-rate": "manual rate, manual data, manual experience",
    "review.membership": "projected membership, membership, projected enrollment",
    "review.metal-order": "pricing AV, metal level",
    "review.new-plan": "new plan",
    "review.normalization": "normalization, normalized",
    "review.paid-to-allowed": "paid to allowed",
    "review.projection-factor": "morbidity, demographic, change in network, change in other",
    "review.rate-spread": "range of rate, minimum and maximum",
    "review.retention": "administrative expense, profit, commission, retention",
    "review.risk-adjustment": "risk adjustment, risk transfer",
    "review.trend": "trend",
    "review.uniform-modification": "uniform modification",
    "review.withdrawal": "discontinu, terminat, withdraw",
    "docs.certification": "certification",
}


def phrases_of(finding: Finding) -> list[str]:
    """Its rule's, and the name of the figure in dispute, which says most."""
    phrases = [each for each in _OF_RULE.get(finding.rule, "").split(", ") if each]
    label = re.sub(r"\(.*?\)|\bPMPM\b", "", field_of(finding.key).label) if finding.key else ""
    # One word, such as "Total", is on no one topic.
    return [*phrases, label.strip()] if len(label.split()) > 1 else phrases


def pattern_of(phrase: str) -> re.Pattern[str]:
    """From the start of a word, whatever stands between its words."""
    whole = r"(?!\d)" if phrase[-1].isdigit() else ""
    return re.compile(r"\b" + r"\W+".join(re.findall(r"\w+", phrase)) + whole, re.IGNORECASE)
