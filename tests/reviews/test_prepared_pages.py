"""A worker gets a filing's pages ready, and they then load none of its figures."""

import re

import pytest
from django.core.cache import cache
from django.db import connection
from django.test.utils import CaptureQueriesContext

from filings import comparisons, sheets
from filings.tasks.preparing import prepare
from filings.web.navigation import tabs_shown
from tests.support.application.app import QuickReader, pages_as, sent
from tests.support.application.pages import words

PARTS = ("comparison-rates", "comparison-documents", "crosswalk")
_WRITE = re.compile(r'(?:INSERT INTO|UPDATE|DELETE FROM) "?(\w+)')


def test_prepared_pages_say_the_same_and_load_no_figures(reviewer, monkeypatch, caplog):
    monkeypatch.setattr(sheets, "one_child", QuickReader)
    first = sent("upmc-2019-initial")
    revised, pages = sent("upmc-2019-revised", first.filing), pages_as(reviewer)
    routes = [*(tab.route for tab in tabs_shown(reviewer, revised)), *PARTS]
    urls = {route: revised.url(route) for route in routes}
    plan = revised.plans.exclude(rate_change=None)[0].hios_id
    for route, query in (
        ("what-if", "indication"),
        ("development", "table=pa.t10"),
        ("comparison", f"plan={plan}"),
        ("comparison-figures", "list=unchanged&page=2"),
        ("comparison-figures", f"list=results&plan={plan}"),
    ):
        urls[query] = f"{revised.url(route)}?{query}"
    urls["sheet"] = next(d for d in revised.documents.current() if not d.pages).get_absolute_url()

    def read():
        return {route: words(pages.get(url, follow=True)) for route, url in urls.items()}

    read()  # which leaves its views on the record
    cache.clear()
    worked_out = read()
    cache.clear()
    for each in (first, revised):
        prepare(each.pk, each.analysis_id)
    assert "Could not prepare" not in caplog.text
    monkeypatch.setattr(comparisons, "figures_of", lambda _: pytest.fail("figures were loaded"))
    sheets._book.cache_clear()
    monkeypatch.setattr(sheets, "one_child", lambda: pytest.fail("a workbook was opened"))
    prepared = read()
    assert plan in prepared["table=pa.t10"]
    assert "201 to 400 of" in prepared["list=unchanged&page=2"]
    assert len(prepared) > 12
    assert prepared | {"record": ""} == worked_out | {"record": ""}


def test_preparing_writes_only_to_the_cache_and_only_once(db, monkeypatch):
    monkeypatch.setattr(sheets, "one_child", QuickReader)
    submission = sent("upmc-2019-initial")

    def tables_written(*arguments):
        with CaptureQueriesContext(connection) as queries:
            prepare(*arguments)
        written = (_WRITE.match(query["sql"]) for query in queries)
        return {match[1] for match in written if match}

    cache.clear()
    assert tables_written(submission.pk, submission.analysis_id + 1) == set()
    assert tables_written(submission.pk, submission.analysis_id) == {"ratedesk_cache"}
    assert tables_written(submission.pk, submission.analysis_id) == set()
