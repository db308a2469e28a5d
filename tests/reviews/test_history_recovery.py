"""A history load that is cut short loses nothing, and can still be undone whole."""

import os
from unittest.mock import Mock

import pytest
from django.urls import reverse

from filings.jobs import queue, recovery
from filings.models.filings import Filing, Status
from filings.models.people import Role
from filings.services.drafts import start_filing
from ratecalc.reading.intake.uploads import Upload
from reviews.history import job
from reviews.models.history import HistoryLoad, Holds, LoadStage
from tests.support.application.app import actuary_of, pages_as
from tests.support.files.printed import small_packet

YEARS = 2019, 2020, 2021, 2022


class Killed(BaseException):
    pass


@pytest.fixture
def load(supervisor):
    actuary_of("53789")
    first, *more = (Upload(f"{y}.txt", small_packet("53789", y).encode()) for y in YEARS)
    begun = job.begin(supervisor, {Holds.PACKETS: first}, more)
    HistoryLoad.objects.update(stage=LoadStage.LOADING)
    return begun


def run_and_die(load, monkeypatch, after):
    """The worker dies once it has loaded so many filings."""
    load_source, left = job.load_source, iter(range(after))

    def dying(*arguments, **options):
        if next(left, None) is None:
            raise Killed
        load_source(*arguments, **options)

    with monkeypatch.context() as patch, pytest.raises(Killed):  # noqa: PT012
        patch.setattr(job, "load_source", dying)
        job.run(load.pk)
    queue.release_running()
    load.refresh_from_db()


@pytest.fixture
def failed(load, monkeypatch):
    for after in (1, 0, 0):
        run_and_die(load, monkeypatch, after)
    assert (load.status, Filing.objects.count()) == ("failed", 1)
    return load


def test_a_load_that_gets_further_each_time_does_not_fail(load, monkeypatch):
    for _ in range(3):
        run_and_die(load, monkeypatch, after=1)
    job.run(load.pk)
    load.refresh_from_db()
    assert (load.stage, load.loadable, Filing.objects.count()) == ("loaded", 4, 4)


def test_a_failed_load_goes_on_from_where_it_stopped(failed, supervisor):
    pages, url = pages_as(supervisor), reverse("history-load", args=[failed.pk])
    assert "Load the rest" in pages.get(url).text
    pages.post(url, {"load": ""})
    job.run(failed.pk)
    assert "Loaded 4 filings." in pages.get(url).text


def test_what_was_loaded_before_checking_again_is_undone_too(failed, supervisor):
    pages, url = pages_as(supervisor), reverse("history-load", args=[failed.pk])
    pages.post(url)
    job.run(failed.pk)
    assert "Nothing more has been loaded" in pages.get(url).text
    pages.post(url, {"load": ""})
    job.run(failed.pk)
    pages.post(url, {"undo": "", "reason": "The wrong files."})
    assert list(Filing.objects.values_list("status", flat=True)) == [Status.WITHDRAWN] * 4


def test_a_load_says_that_its_author_may_no_longer_load(load, supervisor):
    supervisor.role = Role.REVIEWER
    supervisor.save()
    job.run(load.pk)
    load.refresh_from_db()
    assert "no longer a supervisor" in load.failure


NO_PROCESS = 2**31 - 1


@pytest.mark.parametrize(
    ("worker", "still_beats", "status"),
    [
        (f"{queue.host_name()}:{NO_PROCESS}", False, "queued"),
        (f"{queue.host_name()}:{NO_PROCESS}", True, "running"),
        (f"{queue.host_name()}:{os.getppid()}", False, "running"),
        (f"another-host:{NO_PROCESS}", False, "running"),
    ],
    ids=["dead", "on a host of the same name", "alive", "elsewhere"],
)
def test_a_new_process_takes_back_a_dead_ones_job(load, monkeypatch, worker, still_beats, status):
    claimed = queue.claim_job(HistoryLoad, load.pk)
    HistoryLoad.objects.update(worker=worker, touched_at=claimed.touched_at - queue.HEARTBEAT)
    monkeypatch.setattr(recovery.time, "sleep", lambda _: still_beats and queue.keep(claimed))
    monkeypatch.setattr(recovery, "publish", published := Mock())
    recovery.recover()
    assert HistoryLoad.objects.get().status == status
    if status == "queued":
        published.assert_called_once_with(load.task, load.pk)


def test_after_a_restart_the_interrupted_load_goes_first(load, monkeypatch):
    start_filing(actuary_of("53789"), [Upload("letter.txt", b"Dear Director")])
    queue.enqueue(load)
    queue.claim_job(HistoryLoad, load.pk)
    monkeypatch.setattr(queue, "publish", published := Mock())
    queue.release_running()
    queue.sweep(patience=False)
    assert [call.args[0] for call in published.call_args_list] == [load.task, "filings.analyse"]
