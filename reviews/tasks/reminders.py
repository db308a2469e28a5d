from filings.jobs.broker import every
from reviews.services.reminders import send_reminders


@every(600, "reviews.remind")
def remind() -> None:
    send_reminders()
