"""The what-if and second opinion tabs, and their routes in the API."""

import pytest

from filings.models.events import Event
from reviews.models.rounds import Objection
from reviews.models.scenarios import Scenario
from tests.support.application.app import actuary_of, api_as, pages_as, sent, user
from tests.support.application.pages import link, words
from tests.support.engine.filings import uploads_of

pytestmark = pytest.mark.django_db

UPMC = "upmc-2019-revised"
# UPMC keeps 14.39% + 0.42% + 2%. With a point less profit, premium falls in this proportion.
LESS_PROFIT = (1 - 0.1681) / (1 - 0.1581)
AT_ONE_PERCENT = 230.73 / 205.78 * LESS_PROFIT - 1


def api_url(submission, more):
    return f"/api/v1/filings/{submission.filing_id}/submissions/{submission.number}/{more}/"


def test_a_what_if_from_override_to_saved_scenario(reviewer):
    submission, client = sent(UPMC), pages_as(reviewer)
    url, less = submission.url("what-if"), {"set-profit": "1%"}
    assert "+12.12% as filed" in words(client.get(url))
    live = words(client.post(url, less, headers={"HX-Request": "true", "HX-Target": "outcome"}))
    assert live.startswith(f"Average rate change {AT_ONE_PERCENT:+.2%}")
    assert f"$230.73 ${230.73 * LESS_PROFIT:.2f}" in live

    target = {"action": "solve", "solve": "profit", "target": f"{AT_ONE_PERCENT:.4%}"}
    assert "Profit at 1.00% gives" in words(client.post(url, target))
    for asked, said in [
        ({"set-profit": "2"}, "with its percent sign"),
        ({"set-profit": "90%"}, "must be from"),
        ({"set-nothing": "1"}, "is not an input"),
        ({"set-experience": "50"}, "moves no rate"),
        (target | {"target": "900%"}, "No value of Profit"),
        (target | {"target": ""}, "is not a number"),
        (less | {"action": "save"}, "Give the scenario a name"),
        ({"action": "save", "name": "Empty"}, "Override at least one"),
    ]:
        assert said in words(client.post(url, asked))

    save = less | {"action": "save", "name": "<i>Lean</i>"}
    client.get(url, save)
    assert not Scenario.objects.exists()
    client.post(url, save | {"set-profit": "0%"})
    saved = client.post(url, save | {"action": "replace"}, follow=True)
    colleague = pages_as(user("colleague", "reviewer"))
    assert 'value="1%"' in colleague.get(link(saved, "<i>Lean</i>")).text
    delete = submission.url("delete-scenario", Scenario.objects.get().pk)
    assert (colleague.post(delete).status_code, client.get(delete).status_code) == (403, 405)
    client.post(delete)
    assert not Scenario.objects.exists()
    for asked in ({"scenario": "1"}, {"scenario": "x"}, {"opinion": "x"}):
        assert client.get(url, asked).status_code == 404


def test_a_what_if_in_the_api(reviewer):
    submission, api = sent(UPMC), api_as(reviewer)
    url, scenarios = api_url(submission, "what-if"), api_url(submission, "scenarios")
    filed = {each["id"]: each["filed"] for each in api.get(url).json()["inputs"]}
    assert (filed["profit"], filed["trend"]) == (0.02, 0.0721)
    untouched = api.post(url, {}, format="json").json()
    assert untouched["result"] == untouched["filed"]
    assert untouched["plans"][0]["rate"] == "230.73"
    solve = {"solve": {"input": "profit", "average_rate_change": AT_ONE_PERCENT}}
    solved = api.post(url, solve, format="json").json()
    assert solved["overrides"] == {"profit": pytest.approx(0.01, abs=1e-5)}
    solve["solve"]["average_rate_change"] = 9
    assert api.post(url, solve, format="json").status_code == 409
    for bad in ({"profit": 2}, {"profit": "NaN"}, {"other input": 1}, [1]):
        for route in (url, scenarios):
            answer = api.post(route, {"name": "Bad", "overrides": bad}, format="json")
            assert answer.status_code == 400
    saved = api.post(scenarios, {"name": "Lean", "overrides": {"profit": 0.01}}, format="json")
    assert saved.json()["average_rate_change"] == pytest.approx(AT_ONE_PERCENT)
    assert api.get(scenarios).json()["results"] == [saved.json()]
    assert api.delete(f"{scenarios}{saved.json()['id']}/").status_code == 204


def test_the_issuer_sees_nothing_of_the_departments_estimates(reviewer):
    submission, actuary = sent(UPMC), actuary_of(UPMC)
    save = {"action": "save", "name": "Lean", "set-profit": "1%"}
    pages_as(reviewer).post(submission.url("what-if"), save)
    scenario = Scenario.objects.get()
    for person, status in ((actuary, 403), (actuary_of("khpc"), 404)):
        client, api = pages_as(person), api_as(person)
        answers = [
            *(client.get(submission.url(tab)) for tab in ("what-if", "second-opinion")),
            client.post(submission.url("what-if"), save),
            client.post(submission.url("delete-scenario", scenario.pk)),
            *(api.get(api_url(submission, r)) for r in ("what-if", "scenarios", "second-opinion")),
            *(api.post(api_url(submission, route)) for route in ("what-if", "scenarios")),
            api.delete(api_url(submission, f"scenarios/{scenario.pk}")),
        ]
        assert {answer.status_code for answer in answers} == {status}
    assert "What-if" not in pages_as(actuary).get(submission.url("summary")).text
    assert not Event.objects.visible_to(actuary).filter(text__contains="Lean")


def test_a_second_opinion_opens_as_a_what_if_and_as_an_objection(reviewer):
    submission, client = sent("khpc-2020"), pages_as(reviewer)
    page = client.get(submission.url("second-opinion"))
    assert "Credibility of the experience 100.0% 61.3%" in words(page)
    assert "too unsteady to give a trend" in words(page)
    assert page.text.count('role="img"') == page.text.count('class="card opinion"') > 8
    # 22,568 member months of 60,000.
    assert 'value="61.32971%"' in client.get(link(page, "Open as a what-if")).text

    first = api_as(reviewer).get(api_url(submission, "second-opinion")).json()["opinions"][0]
    assert f'name="text" value="{first["objection"]}"' in page.text
    said = {"text": first["objection"], "title": first["assumption"], "figure": first["figure"]}
    client.post(submission.url("add-objection"), said)
    assert Objection.objects.get(text=first["objection"]).cells[0]["cell"] == "C22"


@pytest.mark.parametrize(
    ("sample", "said"), [("khpe-2024", "Annual trend"), (None, "needs a rate development")]
)
def test_a_partial_filing_says_what_it_lacks(sample, said, reviewer):
    no_workbooks = [each for each in uploads_of(UPMC) if not each.name.endswith(".xlsx")]
    submission = sent(sample) if sample else sent(UPMC, uploads=no_workbooks)
    client = pages_as(reviewer)
    assert said in words(client.get(submission.url("what-if")))
    assert "Too little data" in words(client.get(submission.url("second-opinion")))
