from django.utils import timezone

from filings.jobs.broker import every
from filings.models.request_counts import WINDOW, RequestCount


@every(600, "filings.forget_addresses")
def forget_addresses() -> None:
    """A token's count stays, as it says when the token was last used."""
    stale = RequestCount.objects.filter(since__lt=timezone.now() - WINDOW)
    stale.filter(client__contains="address ").delete()
