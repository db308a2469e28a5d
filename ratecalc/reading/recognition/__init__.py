"""Telling which line of a template a label is, by more than its spelling."""
