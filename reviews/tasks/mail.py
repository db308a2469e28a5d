from filings.jobs.broker import every
from reviews.desk import outbox


@every(30, outbox.TASK)
def send_mail() -> None:
    """Published after each commit that notifies someone, and at intervals as the sweep."""
    outbox.send_in_background()
