"""The queue, an actuary's home page, and search."""

from datetime import date

import pytest
from django.db import connection
from django.db.models import TextField
from django.db.models.functions import Cast
from django.test.utils import CaptureQueriesContext

from filings.models.analyses import Analysis
from filings.models.documents import Document
from filings.models.filings import Submission
from filings.text_index import may_hold
from reviews.desk.queue import SORTS
from reviews.desk.search import MOST_HITS, search
from reviews.models.decisions import Outcome
from reviews.services.queue import assign
from reviews.services.responses import save_answer, send_answers
from reviews.services.working_papers import add_note, recommend
from tests.support.application.app import actuary_of, api_as, pages_as
from tests.support.application.decisions import backdate, disapprove, drafted, filed, objected

pytestmark = pytest.mark.django_db
on_both_databases = pytest.mark.parametrize(
    "database", ["default", pytest.param("postgres", marks=pytest.mark.postgres)]
)


@pytest.fixture
def desk(reviewer, supervisor):
    """Five filings, each known by the digit of its issuer."""
    one, two, three, four = (filed(digit * 5) for digit in "1234")
    five = filed("55555", date(2029, 7, 1), "small_group")
    for filing, change in ((one, 0.1), (two, -0.05), (three, 0.2)):
        analysis = Analysis.objects.create(submission=filing.latest, average_rate_change=change)
        Submission.objects.filter(filing=filing).update(analysis=analysis)
    Analysis.objects.update(status="failed")
    assign(supervisor, two, reviewer)
    assign(supervisor, three, reviewer)
    recommend(reviewer, three.latest, Outcome.APPROVED, "It holds.")
    objected(four)
    disapprove(five.latest)
    backdate(three, 20)
    backdate(four, 30)


def listed(api, query=""):
    rows = api.get(f"/api/v1/queue/?{query}").json()["results"]
    return "".join(row["issuer_id"][0] for row in rows)


@on_both_databases
def test_filters_and_sorting(database, desk, reviewer):
    api = api_as(reviewer)
    expected = {
        "": "32415",
        "reviewer=me": "32",
        "reviewer=reviewer": "32",
        "reviewer=nobody": "41",
        "turn=supervisor": "31",
        "turn=reviewer": "2",
        "turn=issuer": "4",
        "status=open": "3241",
        "status=disapproved": "5",
        "market=small_group": "5",
        "year=2029": "5",
        "issuer=CARRIER+2": "2",
        "issuer=%25": "",
        "sort=change": "21354",
        "sort=-change": "31254",
        "sort=days": "43215",
    }
    assert {query: listed(api, query) for query in expected} == expected
    assert all(len(listed(api, f"sort=-{name}")) == 5 for name in SORTS)
    for bad in ("year=0", "year=1e9", "year=2.5", "sort=password", "issuer=%00", "reviewer=%00"):
        assert api.get(f"/api/v1/queue/?{bad}").status_code == 400
        assert pages_as(reviewer).get(f"/?{bad}").status_code == 200


def test_an_issuer_is_not_told_of_a_recommendation(desk):
    api = api_as(actuary_of("33333"))
    assert [row["turn"] for row in api.get("/api/v1/queue/").json()["results"]] == ["department"]
    assert listed(api, "turn=supervisor") == ""
    assert "to decide" not in pages_as(actuary_of("33333")).get("/").text


def test_a_departed_reviewers_filings_need_assigning(desk, reviewer, supervisor):
    reviewer.is_active = False
    reviewer.save()
    assert sorted(listed(api_as(supervisor), "reviewer=nobody")) == list("1234")


def test_what_waits_on_an_actuary():
    filing, pages = filed(), pages_as(actuary_of("53789"))
    objected(filed("62560"))
    drafted(filing)
    assert pages.get("/").context["tasks"] == []
    objected(filing)
    filing.submissions.create(number=2)
    tasks = [task.text for task in pages.get("/").context["tasks"]]
    assert tasks == ["Answer letter 1", "Finish and send submission 2"]


def test_more_filings_take_no_more_queries(desk, reviewer, supervisor):
    askers = [(pages_as(person), "/") for person in (reviewer, supervisor, actuary_of("44444"))]
    askers.append((api_as(reviewer), "/api/v1/queue/"))

    def counts():
        for client, url in askers:
            with CaptureQueriesContext(connection) as queries:
                assert client.get(url).status_code == 200
            yield len(queries)

    list(counts())
    before = list(counts())
    for year in range(2031, 2041):
        filing = filed("44444", date(year, 1, 1))
        assign(supervisor, filing, reviewer)
        objected(filing)
    assert list(counts()) == before


def titles(person, words):
    return [hit.title for group in search(person, words) for hit in group.hits]


def memorandum(submission, *pages):
    author = submission.filing.created_by
    Document.objects.create(
        submission=submission,
        name="m.pdf",
        kind="memorandum",
        pages=pages,
        size=1,
        uploaded_by=author,
    )


@on_both_databases
@pytest.mark.parametrize("newest", [0, 90])
def test_search_finds_words_however_they_are_set(database, reviewer, monkeypatch, newest):
    monkeypatch.setattr("reviews.desk.search._NEWEST", newest)
    memorandum(filed().latest, "Cover", "The issuer’s RISK\nadjustment is 100% of Émigré a_b\\c.")
    for words in ('"risk adjustment"', "issuer's", "émigré", "É", "100%", "a_b\\c", "adjust risk"):
        assert titles(reviewer, words) == ["m.pdf of submission 1, page 2"], words
    for words in ('"adjustment risk"', "cover risk", "r_sk", "r%k", "u2019", '""', "(.*", ""):
        assert titles(reviewer, words) == [], words


@on_both_databases
def test_search_keeps_each_sides_drafts_from_the_other(database, reviewer):
    filing, actuary, rival = filed(), actuary_of("53789"), actuary_of("62560")
    letter = objected(filing, "Explain the zebra.")
    save_answer(actuary, letter.objections.get(), 0, "The zebra is striped.")
    drafted(filing, "More on the zebra.")
    add_note(reviewer, filing, "I doubt the zebra.")
    memorandum(filing.submissions.create(number=2), "An unsent zebra.")
    sent, answer = "Objection 1 of letter 1", "Answer to objection 1 of letter 1"
    ours = ["Objection 1 of letter 2 (draft)", sent, "Note by reviewer"]
    assert titles(reviewer, "zebra") == ours
    assert titles(actuary, "zebra") == [sent, f"{answer} (draft)"]
    assert titles(rival, "zebra") == []
    send_answers(actuary, letter)
    assert titles(reviewer, "striped") == [answer]


def test_search_shows_text_as_text_and_says_when_there_is_more(reviewer):
    memorandum(filed().latest, *["<script>zebra</script>"] * (MOST_HITS + 1))
    page = pages_as(reviewer).get("/search/", {"q": "zebra"}).text
    assert page.count("&lt;script&gt;<mark>zebra</mark>") == MOST_HITS
    (found,) = api_as(reviewer).get("/api/v1/search/", {"q": "zebra"}).json()["results"]
    assert found["has_more"]
    assert pages_as(reviewer).get("/search/", {"q": "a\0b"}).status_code == 200


@pytest.mark.postgres
def test_the_search_of_memoranda_can_use_its_index():
    connection.cursor().execute("SET LOCAL enable_seqscan = off")
    rows = Document.objects.alias(text=Cast("pages", TextField())).filter(text__icontains="trend")
    assert "document_text" in rows.order_by().explain()


def test_sqlites_index_follows_the_documents_and_is_not_used_once_it_cannot():
    if connection.vendor != "sqlite":
        assert not may_hold(["zebra"])
        return

    def holding(*runs):
        return Document.objects.filter(may_hold(runs)).count()

    memorandum(filed().latest, "A ZEBRA crossing.")
    assert (holding("zebra", "ross"), holding("okapi"), holding("zebra", "okapi")) == (1, 0, 0)
    Document.objects.update(pages=["An okapi."])
    assert (holding("zebra"), holding("okapi"), holding("ok")) == (0, 1, 1)
    connection.cursor().execute("DROP TRIGGER document_text_update")
    Document.objects.update(pages=["A zebra again."])
    assert holding("zebra") == 1
