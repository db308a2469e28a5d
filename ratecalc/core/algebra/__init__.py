"""Arithmetic as data, so that one declaration can be computed, bounded and written out."""
