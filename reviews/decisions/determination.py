"""The brief explanation that CMS is owed of an increase at the review threshold."""

from datetime import date
from functools import cache

import numpy as np
from pandas.tseries.holiday import USFederalHolidayCalendar

from filings.models.analyses import Analysis, Finding
from filings.templatetags.numbers import change
from reviews.dates import long_date
from reviews.decisions.factors import FACTORS
from reviews.decisions.summary import effect_as_decided
from reviews.models.decisions import Conclusion, Determination, FactorCheck
from reviews.word import WordDocument

BUSINESS_DAYS = 5
"""From the determination: 45 CFR 154.210(b)(2)."""
TITLE = "Final determination of a rate increase subject to review"
_FOUND = {
    Conclusion.SUPPORTED: "Examined and supported",
    Conclusion.CONCERN: "Examined, with concerns",
    Conclusion.NOT_APPLICABLE: "Not applicable",
    Conclusion.NONE: "No conclusion recorded",
}


def at_threshold(analysis: Analysis | None) -> Finding | None:
    return analysis.findings.filter(rule="law.threshold").first() if analysis else None


@cache
def _holidays(year: int) -> list[date]:
    days = USFederalHolidayCalendar().holidays(date(year, 1, 1), date(year + 1, 12, 31))
    return [day.date() for day in days]


def is_business_day(day: date) -> bool:
    return day.weekday() < 5 and day not in _holidays(day.year)


def due_after(decided: date) -> date:
    holidays = _holidays(decided.year)
    due = np.busday_offset(decided, BUSINESS_DAYS, roll="backward", holidays=holidays)
    return date.fromisoformat(str(due))


def facts_for_cms(determination: Determination) -> list[tuple[str, str]]:
    disposition = determination.disposition
    filing = disposition.filing
    facts = [
        ("Issuer", f"{filing.carrier} (HIOS {filing.carrier.issuer_id})"),
        ("Market", filing.get_market_display()),
        ("Effective", long_date(filing.effective_date)),
        ("SERFF number", filing.serff_number),
        ("Decided", f"{long_date(disposition.decided_at)}: {disposition.outcome}"),
        ("Note", filing.notice),
    ]
    return [(label, value) for label, value in facts if value]


def explanation_for_cms(determination: Determination) -> list[str]:
    """CMS posts it, so it has the reviewers' conclusions but none of their notes."""
    disposition = determination.disposition
    effect, paragraphs = effect_as_decided(disposition), []
    if effect.requested is not None and effect.final is not None:
        paragraphs.append(
            f"The issuer first requested an average rate change of {change(effect.requested)}. "
            f"The Department {disposition.outcome} an average change of {change(effect.final)}."
        )
    paragraphs += [
        "The filing has an increase at or above the threshold of 45 CFR 154.200. Under "
        "Pennsylvania's standard, rates may not be excessive, inadequate or unfairly "
        f"discriminatory. The Department has determined that the increase is {determination}.",
        *filter(None, map(str.strip, determination.explanation.splitlines())),
        "Its conclusions on the factors of 45 CFR 154.301(a)(4) follow.",
    ]
    checks = FactorCheck.objects.filter(
        submission=disposition.submission_id, at__lte=disposition.decided_at
    )
    concluded = dict(checks.values_list("factor", "conclusion"))
    for conclusion, words in _FOUND.items():
        if labels := [f.label for id, f in FACTORS.items() if concluded.get(id, "") == conclusion]:
            paragraphs.append(f"{words}: {'; '.join(labels)}.")
    return paragraphs


def explanation_text(determination: Determination) -> str:
    facts = "\n".join(f"{label}: {value}" for label, value in facts_for_cms(determination))
    return "\n\n".join([TITLE, facts, *explanation_for_cms(determination)])


def explanation_docx(determination: Determination) -> bytes:
    document = WordDocument(TITLE)
    document.facts(facts_for_cms(determination))
    document.paragraphs(explanation_for_cms(determination))
    return document.save()


def explanation_name(determination: Determination) -> str:
    filing = determination.disposition.filing
    return f"Determination for CMS, {filing.carrier.issuer_id} {filing.plan_year}.docx"
