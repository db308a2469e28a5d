"""Filings as the engine holds them, and ways to change them. No Django."""
