from django.dispatch import Signal

from filings.models.events import Audience, Event, EventKind
from filings.models.filings import Filing
from filings.models.people import User

event_recorded = Signal()
"""Sent with `event`, inside the transaction. A receiver that raises Refused undoes the change."""

_ISSUERS_MOVES = {
    EventKind.SUBMITTED,
    EventKind.ANSWERS_TYPED,
    EventKind.RESPONSES_SENT,
    EventKind.WITHDRAWN,
    EventKind.PUBLIC_EXPLANATION,
    EventKind.PUBLIC_VERSION_SUPPLIED,
    EventKind.PUBLIC_VERSION_WITHDRAWN,
    EventKind.TRADE_SECRET_CLAIMED,
    EventKind.TRADE_SECRET_WITHDRAWN,
}


def record(
    filing: Filing | None,
    actor: User | None,
    kind: EventKind,
    text: str,
    *,
    audience: Audience = Audience.BOTH,
    **data: object,
) -> Event:
    if filing and actor and actor.in_department and kind in _ISSUERS_MOVES:
        text += f" (on behalf of {filing.carrier})"
        data["on_behalf_of"] = filing.carrier.issuer_id
    event = Event.objects.create(
        filing=filing, actor=actor, kind=kind, text=text, audience=audience, data=data
    )
    event_recorded.send(Event, event=event)
    return event
