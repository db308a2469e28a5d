"""Taking the public's comments."""

from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac

from filings.errors import Refused
from filings.services.guards import lock
from reviews.models.public_record import Comment
from reviews.public.listings import listing_of
from reviews.services.notifications import notify, reviewers

_HOUR = timedelta(hours=1)


class TooManyComments(Refused):
    def __init__(self, wait: timedelta) -> None:
        super().__init__("Too many comments have come from your network. Try again in an hour.")
        self.seconds = int(wait.total_seconds()) + 1


@transaction.atomic
def add_comment(filing_id: int, address: str, *, text: str, name: str, county: str) -> None:
    filing = lock(filing_id)
    listing = listing_of(filing_id)
    if listing is None or not listing.takes_comments:
        raise Refused("This filing is not open for comment.")
    sender = salted_hmac(__name__, address, algorithm="sha256").hexdigest()
    now = timezone.now()
    recent = Comment.objects.filter(sender=sender, at__gt=now - _HOUR)
    if recent.filter(filing=filing, text=text, name=name).exists():
        return  # The button was pressed twice.
    times = list(recent.values_list("at", flat=True)[: settings.COMMENTS_PER_HOUR])
    if len(times) >= settings.COMMENTS_PER_HOUR:
        raise TooManyComments(min(times, default=now) + _HOUR - now)
    if filing.latest and not filing.comments.exists():
        url = f"{filing.latest.url('public')}#comments"
        notify(reviewers(filing), filing, "The first public comment has arrived.", url)
    filing.comments.create(text=text, name=name, county=county, sender=sender)
