"""A load from the browser, worked through in the background. The row is the job."""

import logging
from collections.abc import Mapping
from datetime import timedelta

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from filings import storage
from filings.errors import Refused
from filings.jobs.broker import publish_after_commit
from filings.jobs.queue import MOST_ATTEMPTS
from filings.models.people import Role, User
from filings.services.guards import require_role
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.uploads import TooMuchInput, Upload, unpack
from ratecalc.reading.sandbox import Sandbox
from reviews.history.loading import load_source
from reviews.history.sources import Source, from_puf, from_zip
from reviews.models.history import HistoryFile, HistoryLoad, Holds, LoadStage

log = logging.getLogger(__name__)

TASK = "reviews.load_history"
_LEASE = timedelta(minutes=5)


def begin(user: User, uploads: Mapping[Holds, Upload]) -> HistoryLoad:
    require_role(user, Role.SUPERVISOR)
    if set(uploads) not in ({Holds.FOLDERS}, {Holds.RATES}, {Holds.RATES, Holds.ATTRIBUTES}):
        raise Refused("Choose either a zip of folders or a Rate PUF.")
    files = [
        HistoryFile(holds=holds, name=upload.name[-200:], sha256=storage.store(upload.data))
        for holds, upload in uploads.items()
    ]
    with transaction.atomic():
        load = HistoryLoad.objects.create(created_by=user)
        load.files.set(files, bulk=False)
        publish_after_commit(TASK, load.pk)
    return load


@transaction.atomic
def proceed(user: User, load: HistoryLoad, stage: LoadStage) -> None:
    """Load what has been checked, or check again, as after adding a carrier."""
    require_role(user, Role.SUPERVISOR)
    load = HistoryLoad.objects.select_for_update().get(pk=load.pk)
    if load.is_working or (stage == LoadStage.LOADING and load.stage != LoadStage.CHECKED):
        raise Refused("These files are being worked on, or have been loaded.")
    load.stage, load.results, load.failure, load.attempts = stage, [], "", 0
    load.held_until = timezone.now()
    load.save()
    publish_after_commit(TASK, load.pk)


def run(load_id: int) -> None:
    waiting = HistoryLoad.objects.waiting().filter(pk=load_id)
    waiting.filter(attempts__gte=MOST_ATTEMPTS).update(
        failure=f"The worker stopped in the middle of it, {MOST_ATTEMPTS} times."
    )
    if not waiting.update(attempts=F("attempts") + 1, held_until=timezone.now() + _LEASE):
        return
    load = HistoryLoad.objects.get(pk=load_id)
    held = HistoryLoad.objects.filter(pk=load_id, stage=load.stage, attempts=load.attempts)
    trial = load.stage == LoadStage.CHECKING
    try:
        for source in _sources(load)[len(load.results) :]:
            load.results.append(load_source(load.created_by, source, trial=trial))
            if not held.update(results=load.results, held_until=timezone.now() + _LEASE):
                return
    except (UnreadableFile, TooMuchInput) as error:
        held.update(failure=str(error))
    except Exception as error:
        log.exception("History load %s failed", load_id)
        held.update(failure=f"A fault in Ratedesk stopped it ({type(error).__name__}).")
    else:
        held.update(stage=LoadStage.CHECKED if trial else LoadStage.LOADED)


def _sources(load: HistoryLoad) -> list[Source]:
    files = {file.holds: Upload(file.name, storage.load(file.sha256)) for file in load.files.all()}
    if Holds.FOLDERS in files:
        return from_zip(files[Holds.FOLDERS])
    rates = _unzipped(files[Holds.RATES])
    attributes = _unzipped(files[Holds.ATTRIBUTES]) if Holds.ATTRIBUTES in files else None
    with Sandbox() as sandbox:
        sources = sandbox.call(from_puf, rates, attributes)
    if not sources:
        raise UnreadableFile("It has no rates for Pennsylvania.")
    return sources


def _unzipped(upload: Upload) -> Upload:
    """CMS publishes each PUF alone in a zip."""
    files = unpack([upload])
    if len(files) != 1:
        raise UnreadableFile(f"{upload.name} must be one CSV file, or a zip of one.")
    return files[0]
