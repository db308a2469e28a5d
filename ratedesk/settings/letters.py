"""Objection letters."""

from ratedesk.settings.core import env

RESPONSE_DAYS = env.int("RATEDESK_RESPONSE_DAYS", default=14)
