"""The kinds of document. The ids appear in JSON and in stored data."""

URRT = "urrt"
PA_EXHIBITS = "pa-exhibits"
RATES = "rates"
PA_RATE_TABLES = "pa-rate-tables"
PLANS_AND_BENEFITS = "plans-and-benefits"
SERVICE_AREA = "service-area"
CROSSWALK = "crosswalk"
SUPPORTING_EXHIBITS = "supporting-exhibits"
COVER_LETTER = "cover-letter"
MEMORANDUM = "memorandum"
"""The PA actuarial memorandum, or the federal one (Part III)."""
PART_II = "part-ii"
PACKET = "packet"
"""Documents printed into one PDF or text. Each is read as a document of its own kind."""
SUPPORTING = "supporting"

NAMES = {
    URRT: "Unified Rate Review Template",
    PA_EXHIBITS: "PA rate exhibits",
    RATES: "Rates Table",
    PA_RATE_TABLES: "PA Plan Design Summary and Rate Tables",
    PLANS_AND_BENEFITS: "Plans & Benefits Template",
    SERVICE_AREA: "Service Area Template",
    CROSSWALK: "Plan ID Crosswalk",
    SUPPORTING_EXHIBITS: "Supporting exhibits",
    COVER_LETTER: "Cover letter",
    MEMORANDUM: "Actuarial memorandum",
    PART_II: "Part II justification",
    PACKET: "Printed packet",
    SUPPORTING: "Supporting document",
}

PROSE = (COVER_LETTER, MEMORANDUM, PART_II)
"""Read as text. A submission may hold several of each: initial and revised, full and redacted."""


def title(kind: str, version: str) -> str:
    """'Rates Table v9.0', or 'Actuarial memorandum (Part III)'."""
    if not version:
        return NAMES[kind]
    return f"{NAMES[kind]} v{version}" if version[0].isdigit() else f"{NAMES[kind]} ({version})"
