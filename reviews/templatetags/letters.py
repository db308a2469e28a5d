"""Setting out objections on a page."""

from collections.abc import Mapping

from django import template

from filings.models.analyses import Identity
from reviews.models.rounds import Objection
from reviews.rounds import layout
from reviews.rounds.disclosures import LABELS

register = template.Library()
register.filter("blocks", layout.blocks)
register.filter("places", layout.places)


@register.filter
def said_of(explanations: Mapping[Identity, str], objection: Objection) -> list[str]:
    """What the issuer said of the objection's findings when it filed."""
    found = (explanations.get(identity) for identity in objection.identities)
    return list(dict.fromkeys(filter(None, found)))


@register.filter
def driver_label(driver: str) -> str:
    return LABELS[driver]
