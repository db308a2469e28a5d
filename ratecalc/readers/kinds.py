"""The kinds of document. The ids appear in JSON and in stored data."""

URRT = "urrt"
PA_EXHIBITS = "pa-exhibits"
RATES = "rates"
SUPPORTING = "supporting"

NAMES = {
    URRT: "Unified Rate Review Template",
    PA_EXHIBITS: "PA rate exhibits",
    RATES: "Rates Table",
    SUPPORTING: "Supporting document",
}
