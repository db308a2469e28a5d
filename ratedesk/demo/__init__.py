"""The demo: accounts for each role, and the samples sent through the real upload path."""

from ratedesk.demo import accounts, samples


def load() -> str:
    """Load what is not there yet. Returns the logins, for printing."""
    logins = accounts.create()
    samples.load()
    return accounts.table(logins)
