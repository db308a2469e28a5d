"""Objection rounds, decisions, publication and approved rates."""
