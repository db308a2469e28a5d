"""Keeps released import paths working. Nothing in the project imports through them."""
