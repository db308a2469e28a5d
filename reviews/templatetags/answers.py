"""Fingerprints of the answers, for the forms that send them."""

from django import template

from filings.fingerprints import fingerprint
from reviews.models.rounds import ObjectionRound
from reviews.rounds.exchanges import Exchange
from reviews.services.responses import answer_as_shown, answers_as_shown, attachments_as_shown

register = template.Library()


@register.filter
def answer_seen(exchange: Exchange) -> str:
    return fingerprint(answer_as_shown(exchange.objection, exchange.response))


@register.filter
def attachments_seen(exchange: Exchange) -> str:
    return fingerprint(attachments_as_shown(exchange.objection, exchange.attachments))


@register.filter
def answers_seen(letter: ObjectionRound) -> str:
    return fingerprint(answers_as_shown(letter))
