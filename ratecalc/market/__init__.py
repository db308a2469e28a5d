"""A filing in a few figures, and what can be said of many such filings together."""
