"""Objection letters."""

from ratedesk.settings.core import env

RESPONSE_DAYS = env.int("RESPONSE_DAYS", default=14)
