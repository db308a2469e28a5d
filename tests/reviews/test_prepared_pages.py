"""A worker gets a filing's pages ready, and they then load none of its figures."""

import pytest
from django.core.cache import cache

from filings import comparisons
from filings.tasks.preparing import prepare
from filings.web.navigation import tabs_shown
from tests.support.application.app import pages_as, sent
from tests.support.application.pages import words

PARTS = ("comparison-rates", "comparison-documents", "crosswalk")


def test_prepared_pages_say_the_same_and_load_no_figures(reviewer, monkeypatch, caplog):
    first = sent("upmc-2019-initial")
    revised, pages = sent("upmc-2019-revised", first.filing), pages_as(reviewer)
    routes = [*(tab.route for tab in tabs_shown(reviewer, revised)), *PARTS]

    def read():
        return {route: words(pages.get(revised.url(route), follow=True)) for route in routes}

    read()  # which leaves its views on the record
    cache.clear()
    worked_out = read()
    cache.clear()
    for each in (first, revised):
        prepare(each.pk, each.analysis_id)
    assert "Could not prepare" not in caplog.text
    monkeypatch.setattr(comparisons, "figures_of", lambda _: pytest.fail("figures were loaded"))
    prepared = read()
    assert len(prepared) > 12
    assert prepared | {"record": ""} == worked_out | {"record": ""}
