"""Authorities that several rules rest on."""

COMPLETE_JUSTIFICATION = "45 CFR 154.215 (the rate filing justification)"
EFFECTIVE_REVIEW = "45 CFR 154.301(a)(3) (the reasonableness and validity of the data)"
SINGLE_RISK_POOL = "45 CFR 156.80(d) (one index rate, and its permitted adjustments)"
FAIR_PREMIUMS = "45 CFR 147.102(a) (the permitted rating factors)"
