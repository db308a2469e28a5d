"""Every route and every link, as a visitor who has not signed in."""

import html
import re
from collections import defaultdict
from datetime import timedelta
from functools import partial
from urllib.parse import urldefrag, urljoin

from django.test import Client
from django.utils import timezone

from filings import storage
from filings.models.documents import Document
from filings.stored import figures_of
from ratecalc.reading.intake.uploads import Upload
from ratecalc.templates import field_of
from reviews.models.public_record import PublicVersion
from reviews.services import public_record as services
from reviews.services.comments import add_comment
from tests.support.application.app import actuary_of, pages_as, sent
from tests.support.application.decisions import approve
from tests.support.application.publication import release
from tests.support.staged.routes import forms

HOUSEHOLD = "&".join(f"age{n}={age}" for n, age in enumerate((45, 43, 19, 17, 15, 10), 1))
QUERIES = [
    f"/public/premiums/?coverage=individual-2020-01&county=Lancaster&{HOUSEHOLD}",
    "/public/premiums/?coverage=individual-2019-01&county=Erie&age1=21",
    "/api/v1/rates/?format=csv",
    "/api/v1/rates/?changed_since=2000-01-01T00:00:00Z",
]
# What Keystone Central's and UPMC's own Rate Change Summaries print, as our pages write it.
KEYSTONE = {"-8.0%", "-12.2%", "-7.1%", "1,376", "$9,121,335", "$5,676,229", "$83.73", "$10.92"}
UPMC = {"+11.7%", "$3,923"}
# UPMC's first Table 6 has 14.44% for administration, and retains 18.07% in all.
FIRST, REVISED = {"$14.44", "$81.93"}, {"+12.1%", "$14.39", "$83.19"}
QUOTE = {"$1,743.14"}
WORDS = {"Provider discounts", "A private worry", "It holds", "memorandum.pdf", "unreleased.pdf"}
NUMBER = re.compile(r"[0-9][0-9,]*(?:\.[0-9]+)?")


def routes(filings):
    """Each route of the application, filled in with each filing's own ids."""
    found = set()
    for filing in filings:
        versions = PublicVersion.objects.filter(filing=filing)
        documents = Document.objects.filter(submission=filing.latest)[:2]
        for pk in {each.pk for each in (*versions, *documents)}:
            known = {
                "filing_id": filing.pk,
                "number": 1,
                "year": filing.plan_year,
                "market": filing.market,
                "issuer_id": filing.carrier.issuer_id,
            }
            found |= {form % defaultdict(partial(int, pk), known) for form in forms().values()}
    return found


def crawl(client, start):
    """The body of each answer that is no redirect, by its address."""
    bodies, pending, seen = {}, list(start), set(start)
    while pending:
        url = pending.pop()
        response = client.get(url)
        assert response.status_code < 500 or url.startswith("/ready"), url
        if response.status_code == 302:
            continue
        bodies[url] = response.getvalue()
        for link in re.findall(r'<a [^>]*href="([^"]*)"', text_of(bodies[url])):
            link = urldefrag(urljoin(url, link)).url
            if link.startswith("/") and link not in seen:
                seen.add(link)
                pending.append(link)
    return bodies


def text_of(body):
    return html.unescape(body.decode(errors="replace"))


def numbers_in(text):
    return {number.replace(",", "") for number in NUMBER.findall(text)}


def filed_numbers(submission):
    """Every figure of four digits or more, as a page would write it and as JSON would."""
    written = set()
    for figure in figures_of(submission.analysis):
        if isinstance(figure.value, float):
            written |= numbers_in(f"{field_of(figure.key).unit.show(figure.value)} {figure.value}")
    return {n for n in written if len(n.replace(".", "").strip("0")) >= (4 if "." in n else 5)}


def test_no_public_page_or_route_has_a_confidential_figure_or_document(db, supervisor, reviewer):
    keystone, upmc = sent("khpc-2020"), sent("upmc-2019-initial")
    filings, actuary = [keystone.filing, upmc.filing], actuary_of("khpc")
    letter, memo = (keystone.documents.get(kind=k) for k in ("cover-letter", "memorandum"))
    redacted, unreleased = Upload("letter.pdf", b"Redacted"), Upload("unreleased.pdf", b"Not yet")
    services.release_document(
        supervisor, letter, services.supply_version(actuary, letter, redacted).sha256
    )
    services.supply_version(actuary, memo, unreleased)
    services.claim_secret(actuary, memo, "Provider discounts")
    secret = filed_numbers(keystone) | filed_numbers(upmc)
    assert len(secret) > 500

    def visit(shown, *, documents=(), rates_of=()):
        bodies = crawl(Client(), routes(filings) | set(QUERIES))
        assert {"/public/", "/api/v1/rates/", "/api/v1/plans/", "/api/v1/carriers/"} <= set(bodies)
        for county, day in (("Lancaster", "2020-01-01"), ("Erie", "2019-01-01")):
            asked = {
                "county": county,
                "date": day,
                "market": "individual",
                "members": [{"age": 21}],
            }
            quotes = Client().post("/api/v1/quotes/", asked, content_type="application/json")
            assert bool(quotes.json()["results"]) == bool(rates_of)
            bodies[f"/api/v1/quotes/ in {county}"] = quotes.content
        # These two describe the application, and hold numbers of their own.
        pages = {url: text_of(body) for url, body in bodies.items() if "/schema" not in url}
        allowed = numbers_in(" ".join(shown)) | {
            f"{cents / 100:.2f}"
            for submission in rates_of
            for rate in submission.rates.all()
            for cents in (*rate.non_tobacco, *(rate.tobacco or ()))
        }
        allowed |= {str(plan.metal_av) for each in rates_of for plan in each.plans.all()}
        for url, page in pages.items():
            leaked = numbers_in(page) & secret - allowed
            assert not leaked, url
            assert not [word for word in WORDS if word in page], url
        everything = " ".join(pages.values())
        assert {
            each for each in KEYSTONE | UPMC | FIRST | REVISED | QUOTE if each in everything
        } == shown
        assert ("Keystone" in everything) == bool(shown)
        assert ("62560PA" in everything) == (len(rates_of) == 2)
        files = {storage.load(each.sha256) for each in Document.objects.all()}
        files |= {redacted.data, unreleased.data}
        assert files & set(bodies.values()) == set(documents)

    release(2020, stage="proposed", at=timezone.now() + timedelta(days=1))
    visit(set())

    release(2020, stage="proposed"), release(2019, stage="proposed")
    add_comment(keystone.filing_id, "192.0.2.1", text="A private worry", name="", county="")
    revised = sent("upmc-2019-revised", upmc.filing)
    secret |= filed_numbers(revised)
    approve(keystone), approve(revised)
    visit(KEYSTONE | UPMC | FIRST, documents=[redacted.data])

    release(2020), release(2019)
    final = KEYSTONE | UPMC | REVISED | QUOTE
    visit(final, documents=[redacted.data], rates_of=[keystone, revised])

    # The same search does find them where they are shown.
    inside = pages_as(reviewer).get(keystone.url("summary")).text
    assert {"436.86", "595.30"} <= numbers_in(inside) & secret
