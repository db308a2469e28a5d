"""Other ways to word a label. The readers know none of this file. Its phrases are model-written."""

import random
import re
from collections.abc import Callable

# fmt: off
_INSTEAD = {
    "adjusted": "modified|adj.", "adjustment": "modifier|load|adj",
    "administrative": "admin|operating", "admin": "operating", "age": "attained age",
    "aggregate": "combined|overall", "allowed": "covered|alwd", "amounts": "dollars",
    "annual": "yearly|12-month", "average": "mean|avg.", "band": "bracket",
    "base": "starting|experience", "benefit": "coverage", "benefits": "coverage",
    "blended": "credibility-weighted", "calibrated": "normalized", "calibration": "normalization",
    "capitation": "capitated payments", "carrier": "issuer|insurer", "catastrophic": "cat. plan",
    "category": "class|type", "change": "shift|movement", "claims": "benefit costs|claim cost",
    "commissions": "compensation", "company": "issuer", "completion": "IBNR|lag",
    "components": "drivers|elements", "composite": "combined", "cost": "unit price|price",
    "costs": "expense", "counties": "county list", "covered": "enrolled",
    "credibility": "weighting", "csr": "cost-sharing reduction", "current": "in-force|existing",
    "data": "information", "date": "day", "demand": "utilization", "demographic": "age/gender",
    "demographics": "age/gender mix", "development": "build-up|derivation", "difference": "delta",
    "drug": "Rx", "drugs": "Rx", "earned": "collected", "effective": "start",
    "ehb": "essential benefit", "eligibility": "adjustment", "enrollment": "membership",
    "estimated": "expected|est.", "exchange": "marketplace", "expense": "cost", "expenses": "costs",
    "experience": "historical|base", "factor": "multiplier|relativity", "factors": "relativities",
    "fee": "assessment|charge", "fees": "assessments|charges", "geographic": "area|regional",
    "historical": "past", "hospital": "facility", "id": "identifier|number", "incurred": "paid",
    "increase": "change", "index": "base", "initial": "original", "inpatient": "IP",
    "lives": "members", "loss": "claims", "manual": "external|benchmark", "market": "segment",
    "maximum": "highest", "medical": "services", "member": "enrollee", "members": "enrollees",
    "metal": "metal level", "metallic": "metal", "minimum": "lowest", "months": "mos.",
    "morbidity": "health status|acuity", "name": "title", "network": "provider panel",
    "non-funding": "defunding", "normalized": "standardized",
    "other": "miscellaneous|all remaining", "outpatient": "OP", "paid": "net|plan-paid",
    "percent": "pct", "percentages": "% of premium", "period": "year", "plan": "benefit plan",
    "pmpm": "per member per month|$/member", "policyholders": "subscribers", "premium": "revenue",
    "premiums": "revenue", "prescription": "pharmacy", "pricing": "priced",
    "product": "product line", "professional": "physician", "profit": "margin|gain",
    "projected": "expected|forecast", "projection": "rating", "projections": "forecast",
    "proposed": "requested|new", "pure": "net", "quarterly": "by-quarter", "rate": "price",
    "rates": "level rates|prices", "ratio": "percentage", "rebates": "refunds",
    "recoveries": "receipts", "reinsurance": "state reinsurance|reins.", "requested": "filed",
    "required": "needed", "retention": "non-benefit expense", "revenue": "premium",
    "richness": "generosity", "risk": "HHS risk", "section": "part", "segment": "type",
    "state": "jurisdiction", "subtotal": "sum", "taxes": "levies", "tier": "level",
    "tobacco": "smoker", "total": "overall|combined", "totals": "all plans", "trend": "inflation",
    "trended": "inflated", "type": "kind", "ultimate": "completed", "unadjusted": "raw",
    "util": "use", "utilization": "use|frequency", "value": "level", "weight": "share|mix",
}
_AROUND = (
    "{} - Current Membership", "{} (all business)", "Issuer's {}", "{}, per instructions",
    "{} (2)", "{}†", "Final {}", "{} as filed",
)
NEW_LINES = (
    "Wellness Program Adjustment", "COVID-19 Impact", "Memo: prior filing", "GLP-1 Load",
    "State Mandate Add-on", "Check", "Dental", "Enhanced Subsidy Expiry",
)
# fmt: on
_WORD = re.compile(r"[A-Za-z]+(?:-funding)?", re.IGNORECASE)
_NUMBERING = re.compile(r"(?:Table \w+\.|Section [IV]+:|[A-H][0-9]?\.) ")


def synonyms(text: str, chance: random.Random) -> str:
    """Every word that has another is replaced."""

    def other(word: re.Match[str]) -> str:
        options = _INSTEAD.get(word[0].lower())
        return chance.choice(options.split("|")) if options else word[0]

    return _WORD.sub(other, text)


def one_synonym(text: str, chance: random.Random) -> str:
    words = [word for word in _WORD.finditer(text) if word[0].lower() in _INSTEAD]
    if not words:
        return text
    word = chance.choice(words)
    return text[: word.start()] + synonyms(word[0], chance) + text[word.end() :]


def qualified(text: str, chance: random.Random) -> str:
    return chance.choice(_AROUND).format(text.rstrip(": "))


def mistyped(text: str, chance: random.Random) -> str:
    word = max(_WORD.finditer(text), key=lambda each: len(each[0]))
    at = chance.randrange(word.start(), word.end())
    return text[:at] + text[at + 1 :]


def rearranged(text: str, chance: random.Random) -> str:
    """Without its number, and with its last word first."""
    *first, last = _NUMBERING.sub("", text).rstrip(": ").split()
    return f"{last}, {' '.join(first)}".strip(", ")


STYLES: tuple[Callable[[str, random.Random], str], ...] = (
    synonyms,
    one_synonym,
    qualified,
    mistyped,
    rearranged,
)


def reworded(text: str, chance: random.Random) -> str:
    """In the first style, of a shuffled order, that changes it."""
    wordings = (style(text, chance) for style in chance.sample(STYLES, len(STYLES)))
    return next(wording for wording in wordings if wording != text)
