from django.dispatch import Signal

from filings.models.events import Audience, Event, EventKind
from filings.models.filings import Filing
from filings.models.people import User

event_recorded = Signal()
"""Sent with `event`, inside the transaction. A receiver that raises Refused undoes the change."""


def record(
    filing: Filing | None,
    actor: User | None,
    kind: EventKind,
    text: str,
    *,
    audience: Audience = Audience.BOTH,
    **data: object,
) -> Event:
    event = Event.objects.create(
        filing=filing, actor=actor, kind=kind, text=text, audience=audience, data=data
    )
    event_recorded.send(Event, event=event)
    return event
