import pytest
from django.urls import reverse

from filings.models.events import Event
from tests.support.application import app
from tests.support.application.decisions import approve

pytestmark = pytest.mark.django_db
FEE = "exchange_fee"


def edit(person, year, name, **form):
    return app.pages_as(person).post(reverse("edit-parameter", args=[year, name]), form)


def used(submission, name):
    return app.fresh(submission).analysis.parameters["values"][name]["value"]


def test_an_edit_is_logged_and_reaches_open_filings_only(supervisor):
    undecided, decided = app.sent("khpc-2020"), app.sent("upmc-2019-revised")
    approve(decided)
    before = used(decided, FEE)
    for year in (2019, 2020):
        edit(supervisor, year, FEE, value="1.25%", source="A notice", confirmed="on")
    app.run_jobs()
    assert used(undecided, FEE) == 0.0125
    assert used(decided, FEE) == before == 0.035
    assert app.fresh(decided).analysis_id == decided.analysis_id
    assert "to 1.25%" in Event.objects.filter(kind="parameter_changed").last().text

    edit(supervisor, 2020, FEE, reset="")
    app.run_jobs()
    assert used(undecided, FEE) == 0.03


@pytest.mark.parametrize("value", ["300%", "lots", "nan", "-1%"])
def test_an_impossible_value_is_refused(supervisor, value):
    assert "errorlist" in edit(supervisor, 2020, FEE, value=value, source="A notice").text
    assert not Event.objects.exists()


def test_a_reviewer_reads_parameters_but_cannot_edit(reviewer):
    assert (
        "Exchange user fee"
        in app.pages_as(reviewer).get(reverse("parameters"), {"year": 2020}).text
    )
    assert edit(reviewer, 2020, FEE, value="1%", source="A notice").status_code == 403
