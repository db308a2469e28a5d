"""A load from the browser, worked through in the background."""

from collections.abc import Collection, Mapping, Sequence

from django.db import transaction

from filings import storage
from filings.errors import Refused
from filings.jobs import queue
from filings.jobs.worker import log as log
from filings.jobs.worker import run_job
from filings.models.people import Role, User
from filings.services.guards import require_role
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.uploads import TooMuchInput, Upload
from ratecalc.reading.sandbox import Sandbox
from reviews.history.loading import Result, load_source
from reviews.history.sources import Source, from_packets, from_uploads, from_zip, holds_public_files
from reviews.history.versions import PASSED_OVER, passed_over
from reviews.models.history import HistoryFile, HistoryLoad, Holds, LoadStage

TASK = HistoryLoad.task
_TOGETHER = {Holds.FOLDERS}, {Holds.PACKETS}, {Holds.RATES}, {Holds.RATES, Holds.ATTRIBUTES}


def begin(user: User, uploads: Mapping[Holds, Upload], more: Sequence[Upload] = ()) -> HistoryLoad:
    """`more` are further packets, or further public use files to go with the rates."""
    require_role(user, Role.SUPERVISOR)
    if set(uploads) not in _TOGETHER:
        raise Refused("Choose either a zip of folders or a Rate PUF, or else packets.")
    if more and Holds.FOLDERS in uploads:
        raise Refused("Send one zip of folders at a time.")
    further = Holds.PACKETS if Holds.PACKETS in uploads else Holds.ATTRIBUTES
    files = [
        HistoryFile(holds=holds, name=upload.name[-200:], sha256=storage.store(upload.data))
        for holds, upload in (*uploads.items(), *((further, each) for each in more))
    ]
    with transaction.atomic():
        load = HistoryLoad(created_by=user)
        queue.enqueue(load)
        load.files.set(files, bulk=False)
    return load


@transaction.atomic
def proceed(
    user: User, load: HistoryLoad, stage: LoadStage, approved: Collection[str] = ()
) -> None:
    """Load what has been checked, or the rest after a failure; or check again.

    Where several sources hold one filing, `approved` names the one to load.
    """
    require_role(user, Role.SUPERVISOR)
    load = HistoryLoad.objects.select_for_update().get(pk=load.pk)
    if stage == LoadStage.LOADING and load.stopped_loading:
        queue.enqueue(load)
        return
    if load.is_working or (stage == LoadStage.LOADING and load.stage != LoadStage.CHECKED):
        raise Refused("These files are being worked on, or have been loaded.")
    load.passed_over = passed_over(load.results, approved) if stage == LoadStage.LOADING else []
    load.stored_before = load.stored
    load.stage, load.results = stage, []
    queue.enqueue(load)


def run(load_id: int) -> None:
    run_job(HistoryLoad, load_id, _work_through)


def _work_through(load: HistoryLoad) -> None:
    """Resumes after the last filing that an earlier attempt recorded."""

    def keep(result: Result) -> None:
        load.results.append(result)
        queue.keep(load, results=load.results)

    def say(progress: str) -> None:
        queue.note_progress(load, progress)

    if load.created_by.role != Role.SUPERVISOR:
        raise Refused(f"{load.created_by} is no longer a supervisor. Upload the files again.")
    trial = load.stage == LoadStage.CHECKING
    try:
        queue.note_progress(load, "Reading the files")
        sources = _sources(load)
        for source in sources[len(load.results) :]:
            queue.note_progress(load, f"Filing {len(load.results) + 1} of {len(sources)}")
            left_out = PASSED_OVER if source.name in load.passed_over else source.left_out
            load_source(
                load.created_by, source._replace(left_out=left_out), trial=trial, keep=keep, say=say
            )
            queue.renew(load)
    except (UnreadableFile, TooMuchInput) as error:
        raise Refused(str(error)) from error
    queue.finish(load, stage=LoadStage.CHECKED if trial else LoadStage.LOADED)


def _sources(load: HistoryLoad) -> list[Source]:
    files = list(load.files.all())
    uploads = [Upload(file.name, storage.load(file.sha256)) for file in files]
    if files[0].holds == Holds.PACKETS:
        return from_packets(uploads)
    if files[0].holds == Holds.FOLDERS and not holds_public_files(uploads[0]):
        return from_zip(uploads[0])
    with Sandbox() as sandbox:
        return sandbox.call(from_uploads, uploads)
