"""A market with real filings in it, and every list, market page and tab that shows them."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from filings.models.documents import Document
from filings.models.filings import Filing, Status, Submission
from filings.models.people import User
from filings.templatetags.figures import explanation_url
from filings.web.navigation import tabs_shown
from ratecalc.core.keys import Key
from ratecalc.reading import kinds
from ratecalc.templates.dimensions import TOTAL
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.rates import RatesTable
from ratedesk.demo import market
from tests.support.application.app import user

YEARS = (2026, 2027)
_MARKET = f"{YEARS[0]}/individual/"
_LISTS = (
    *("/", "/?sort=-change", "/search/?q=morbidity", "/search/?q=absent", "/notifications/"),
    *("/jobs/", "/people/", "/carriers/", "/tokens/all/", "/history/", "/questions/", "/rules/"),
    *("/parameters/", "/publication/", f"/publication/{_MARKET}"),
    *(f"/market/{_MARKET}", f"/market/{_MARKET}counties/"),
)
_HOUSEHOLD = f"coverage=individual-{YEARS[0]}-01&county=Lancaster&age1=40"
_MEMORANDUM_PAGES = 20
_BELOW_TABS = ("comparison-rates", "comparison-documents", "crosswalk", "variants")


class Page(NamedTuple):
    viewer: str
    client: Client
    url: str

    def __str__(self) -> str:
        return f"{self.url[:32]} ({self.viewer})"

    def get(self) -> None:
        assert self.client.get(self.url).status_code == 200, self

    def queries(self) -> int:
        """Once the process has the filing's figures in memory."""
        self.get()
        with CaptureQueriesContext(connection) as queries:
            self.get()
        return len(queries)


def pages(issuers: int) -> list[Page]:
    """Files two years of a market through the real upload path."""
    supervisor = user("supervisor", "supervisor")
    market.load(issuers, YEARS)
    # A generated memorandum is far shorter than a real one, and search reads them all.
    for memorandum in Document.objects.filter(kind=kinds.MEMORANDUM):
        memorandum.pages = [" ".join(memorandum.pages)] * _MEMORANDUM_PAGES
        memorandum.save()
    filing = Filing.objects.filter(status=Status.APPROVED).latest("pk")
    department = [*_LISTS, f"/market/carriers/{filing.carrier.issuer_id}/"]
    public = ["/public/", f"/public/{_MARKET}", f"/public/filings/{filing.pk}/"]
    public += ["/public/premiums/", f"/public/premiums/?{_HOUSEHOLD}"]
    return [
        *_seen_by(supervisor, [*department, *tabs_of(supervisor, filing)]),
        *_seen_by(filing.created_by, ["/", *tabs_of(filing.created_by, filing)]),
        *_seen_by(None, public),
    ]


def tabs_of(viewer: User, filing: Filing) -> list[str]:
    assert filing.latest
    summary = filing.latest.url("summary")  # which also loads the routes, and their tabs
    tabs = (filing.latest.url(each.route) for each in tabs_shown(viewer, filing.latest))
    return list(dict.fromkeys((summary, *tabs)))


def pages_of(viewer: User, submission: Submission) -> dict[str, str]:
    """By name: each tab of a revision, and the largest page of each kind that they lead to."""
    url, plan = submission.url, submission.plans.exclude(rate_change=None)[0].hios_id
    summary = url("summary")  # which also loads the routes, and their tabs
    rates = submission.documents.current().get(kind=kinds.RATES)

    def explanation(key: Key) -> str:
        return explanation_url(submission, key)

    return {
        "summary": summary,
        **{tab.route: url(tab.route) for tab in tabs_shown(viewer, submission)},
        **{route: url(route) for route in _BELOW_TABS},
        "comparison of one plan": f"{url('comparison')}?plan={plan}",
        "unchanged figures": f"{url('comparison-figures')}?list=unchanged",
        "changes by age": f"{url('comparison-ages')}?of={plan}&was={plan}&area=1",
        "table 10": f"{url('development')}?table={T10.id}",
        "one plan's rates": f"{url('rates')}?plan={plan}",
        "one plan's variants": f"{url('variants')}?plan={plan}",
        "what-if of the indication": f"{url('what-if')}?indication",
        "explanation of a premium": explanation(RatesTable.rate.key(plan, "1", "Q1", "40")),
        "explanation of the average": explanation(T10.change.key(TOTAL)),
        "a sheet": rates.get_absolute_url(),
    }


def _seen_by(viewer: User | None, urls: list[str]) -> Iterator[Page]:
    client = Client(headers={"Host": "localhost"})
    if viewer:
        client.force_login(viewer)
    return (Page(str(viewer.role) if viewer else "public", client, url) for url in urls)
