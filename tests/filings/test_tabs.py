"""A filing's tabs, grouped by the work that they serve."""

import re

from filings.web import navigation
from tests.support.application.app import pages_as
from tests.support.application.decisions import filed


def row(response, name):
    found = re.search(rf'<div class="{name}">(.*?)</div>', response.text, re.DOTALL)
    return re.findall(r">([^<]+)</a>", found[1]) if found else []


def test_every_tab_keeps_its_address_and_shows_its_neighbours(reviewer):
    submission, pages = filed().latest, pages_as(reviewer)
    top = row(pages.get(submission.url("summary")), "tabs")
    assert top[:5] == ["Summary", "Review", "As filed", "Objections", "Decision"]
    for each in navigation.tabs_shown(reviewer, submission):
        page = pages.get(f"/filings/{submission.filing_id}/1/{each.route}/")
        assert row(page, "tabs") == top
        assert each.label in row(page, "subtabs" if each.group else "tabs")


def test_a_tab_without_a_group_stands_alone(reviewer, monkeypatch):
    submission, pages = filed().latest, pages_as(reviewer)
    url = submission.url("summary")
    alone = [
        each._replace(group=None) if each.route == "rates" else each for each in navigation._TABS
    ]
    monkeypatch.setattr(navigation, "_TABS", alone)
    assert "Rates" in row(pages.get(url), "tabs")
