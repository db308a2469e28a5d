"""A packet, uploaded like any other file."""

import pytest

from ratecalc.reading.intake.uploads import Upload
from reviews.services.decisions import approval_obstacles
from tests.support.application.app import fresh, pages_as, run_jobs, sent
from tests.support.files.printed import as_tabbed, letter, printed_rows

pytestmark = pytest.mark.django_db


def test_its_latest_submission_is_reviewed_and_its_rates_cannot_be_approved(reviewer):
    names = ("urrt.xlsx", "pa-exhibits.xlsx", "rates.xls")
    tables = "".join(as_tabbed(printed_rows(f"khpc-2020/{name}")) for name in names)
    text = letter("May 21, 2019", "2.8%") + letter("July 19, 2019", "-8.0%") + tables
    submission = sent("khpc-2020", uploads=[Upload("packet.txt", text.encode())])
    run_jobs()
    submission = fresh(submission)

    (document,) = submission.documents.current()
    assert (document.kind, document.reading["packet"]["reviewed"]) == ("packet", 2)
    assert (submission.plans.count(), submission.rates.count()) == (2, 6)
    assert "read from print" in approval_obstacles(submission)[0]
    client = pages_as(reviewer)
    assert "packet.txt, line " in client.get(submission.url("findings")).text
    assert "The latest" in client.get(document.get_absolute_url()).text
