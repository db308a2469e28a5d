"""Objection rounds: drafting a letter, setting it out, and holding a revision against it."""
