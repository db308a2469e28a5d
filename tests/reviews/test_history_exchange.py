"""Loading a state exchange's public use files as an earlier year."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse

from filings.models.people import Carrier
from reviews.history import job
from reviews.models.approved_rates import ApprovedPlan
from reviews.models.history import HistoryLoad, LoadStage
from tests.support.application import app
from tests.support.files.exchange_files import DENTAL, EAST, WEST, all_files
from tests.support.files.resaving import as_zip

SERVED = {EAST: ("42017 42101", {"42017": ["18901", "18902"]}), WEST: ("42045", {})}


@pytest.fixture(autouse=True)
def _carriers(db):
    for issuer in (EAST, WEST):
        Carrier.objects.create(issuer_id=issuer, name=f"Example {issuer}")


def served():
    plans = ApprovedPlan.objects.all()
    return {plan.hios_id[:5]: (plan.service_area, plan.partial_counties) for plan in plans}


@pytest.mark.parametrize(("field", "zipped"), [("rates", False), ("folders", True)])
def test_the_files_load_from_the_page(supervisor, field, zipped):
    files = {"exchange.zip": as_zip(all_files())} if zipped else all_files()
    form = {field: [SimpleUploadedFile(name, data) for name, data in files.items()]}
    app.pages_as(supervisor).post(reverse("history"), form)
    HistoryLoad.objects.update(stage=LoadStage.LOADING)
    job.run(HistoryLoad.objects.get().pk)
    results = HistoryLoad.objects.get().results
    assert served() == SERVED
    assert set(ApprovedPlan.objects.values_list("name", "metal")) == {("Example Silver", "Silver")}
    assert [(each["source"], each["text"][:19]) for each in results if not each["loads"]] == [
        (f"1 plan: {DENTAL}PA0010001", "It is a dental plan"),
        ("PANetworks.csv", "It is not needed: i"),
    ]


@pytest.mark.parametrize("given", ["*.zip", "files", "files/*"])
def test_the_files_load_from_the_command(supervisor, tmp_path, given):
    (tmp_path / "exchange.zip").write_bytes(as_zip(all_files()))
    (tmp_path / "files").mkdir()
    for name, data in all_files().items():
        (tmp_path / "files" / name).write_bytes(data.decode().encode("utf-16"))
    paths = map(str, tmp_path.glob(given))
    call_command("load_history", *paths, supervisor=supervisor.username, stdout=io.StringIO())
    assert served() == SERVED
