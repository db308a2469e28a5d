import re
from urllib.parse import unquote

import pytest

from filings.explanations import explanation_of
from ratecalc.core.keys import Key
from tests.support.application.app import actuary_of, api_as, draft, pages_as, sent
from tests.support.application.pages import cells_of, link, words

pytestmark = pytest.mark.django_db

KHPC, BRONZE = "khpc-2020", "53789PA0100008"


def api_url(submission, more):
    return f"/api/v1/filings/{submission.filing_id}/submissions/{submission.number}/{more}/"


def test_from_a_members_premium_down_to_a_typed_input(reviewer):
    submission, client = sent(KHPC), pages_as(reviewer)
    assert "$319.26" in words(client.get(submission.url("rates")))
    page = client.get(submission.url("rates"), {"plan": BRONZE, "tobacco": "on"})
    page = client.get(link(page, "$1,197.21"))
    assert "It follows from its inputs" in words(page)
    for _ in range(20):
        if not page.context["it"].inputs:
            break
        page = client.get(link(page, page.context["it"].inputs[0].label))
    assert "A typed input" in words(page)
    assert page.context["it"].label == "Table 5, Credibility Factor (actual experience)"


def test_a_figure_that_does_not_follow_says_so(reviewer):
    submission, client = sent("upmc-2019-revised"), pages_as(reviewer)
    asked = {"figure": "pa.t2.allowed[manual]"}
    assert "It does not follow" in words(client.get(submission.url("explanation"), asked))
    found = api_as(reviewer).get(api_url(submission, "explanation"), asked).json()
    assert found["holds"] is False
    assert not found["allowed"]["low"] <= found["filed"] <= found["allowed"]["high"]
    assert 128_320_568.17 in [each["value"] for each in found["inputs"]]


def test_every_linked_figure_has_an_explanation(reviewer):
    submission, client = sent(KHPC), pages_as(reviewer)
    for tab in ("summary", "development", "plans", "rates", "findings"):
        figures = re.findall(r'\?figure=([^"]+)"', client.get(submission.url(tab)).text)
        assert figures, tab
        for figure in map(unquote, figures):
            assert explanation_of(submission, figure).key == Key.parse(figure)
    url = submission.url("explanation")
    for absent in ("pa.t4.members[manual,x]", "pa.t5.paid[a]", "rates.rate[a,b,c,\0]"):
        assert "neither states" in words(client.get(url, {"figure": absent}))
    assert client.get(url, {"figure": "nothing"}).status_code == 404


def test_an_actuary_downloads_its_own_workbooks_and_a_rival_does_not():
    submission, actuary = draft(KHPC), actuary_of(KHPC)
    client, api = pages_as(actuary), api_as(actuary)
    offered = link(client.get(submission.url("draft")), "Download the supporting exhibits workbook")
    assert (
        client.get(offered).getvalue()
        == api.get(api_url(submission, "supporting-exhibits")).getvalue()
    )
    assert BRONZE in cells_of(client.get(offered))
    for download in (
        client.get(link(client.get(submission.url("development")), "Download with live formulas")),
        api.get(api_url(submission, "development/workbook")),
    ):
        assert sum(str(value).startswith("=") for value in cells_of(download)) > 200
    rival = actuary_of("upmc")
    for route in ("explanation", "development/workbook", "supporting-exhibits"):
        asked = {"figure": "pa.t5.paid"} if route == "explanation" else {}
        assert (
            pages_as(rival).get(submission.url(route.replace("/", "-")), asked).status_code == 404
        )
        assert api_as(rival).get(api_url(submission, route), asked).status_code == 404


def test_the_summary_gives_the_main_assumptions(reviewer):
    page = words(pages_as(reviewer).get(sent(KHPC).url("summary")))
    for filed in ("Annual trend 7.88%", "Risk adjustment PMPM -$111.62", "Profit 2.00%"):
        assert filed in page
