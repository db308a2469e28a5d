"""Sorting a batch's files into filings, as a job."""

from collections.abc import Iterator

from django.core.cache import cache
from django.db import transaction

from filings import storage
from filings.errors import Refused
from filings.jobs import queue
from filings.jobs.worker import run_job
from filings.models.batches import Batch, BatchFile
from filings.models.filings import YEARS
from ratecalc.development.bundle import Bundle
from ratecalc.parameters import HOME_STATE
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.uploads import TooMuchInput, Upload, distinct_names
from ratecalc.reading.result import Reading
from ratecalc.reading.sandbox import Sandbox
from ratecalc.reading.sorting import MOST_FILES, FileSet, Labelled, sort_files, unzipped
from ratecalc.templates.vocabulary import MARKET_NAMES

MOST_BYTES = 4 * limits.UNPACKED_BYTES
_UNPLACED = "It does not say which filing it belongs to, and lies in no one filing's folder."


def run_sorting(batch_id: int) -> None:
    run_job(Batch, batch_id, _sort)


def _sort(batch: Batch) -> None:
    queue.note_progress(batch, "Unpacking the files")
    try:
        files = _unpacked(batch)
    except (UnreadableFile, TooMuchInput) as error:
        raise Refused(str(error)) from error

    def say(progress: str) -> None:
        queue.note_progress(batch, progress)

    def loaded() -> Iterator[tuple[Upload, str]]:
        for at, file in enumerate(files.values(), 1):
            say(f"Reading file {at} of {len(files)}")
            yield Upload(file.name.rpartition("/")[2], storage.load(file.sha256)), ""

    labels, why = [], {}
    with Sandbox(scans=cache) as sandbox:
        for path, read in zip(files, sandbox.read_each(loaded(), say), strict=True):
            label, why[path] = _label(path, read)
            labels.append(label)
    sets, strays = sort_files(labels)
    unplaced = [{"path": file.path, "why": why[file.path] or _UNPLACED} for file in strays]
    with transaction.atomic():
        for each in sets:
            _keep(batch, each, files)
        queue.finish(batch, unplaced=unplaced)


def _unpacked(batch: Batch) -> dict[str, BatchFile]:
    """By path. Only one zip is in memory at a time."""
    files: dict[str, BatchFile] = {}
    total = 0
    for sent in batch.files.filter(filing=None):
        for name, data in unzipped(Upload(sent.name, storage.load(sent.sha256))):
            total += len(data)
            if len(files) >= MOST_FILES or total > MOST_BYTES:
                most = f"{MOST_FILES:,} files and {limits.megabytes(MOST_BYTES)}"
                raise TooMuchInput(f"One upload holds at most {most}. Send it in parts.")
            path = "".join(filter(str.isprintable, name))[-1000:]
            folder, slash, base = path.rpartition("/")
            while path in files:
                path = f"{folder}{slash}{(base := f'Another {base}')}"
            files[path] = BatchFile(name=path, sha256=storage.store(data), size=len(data))
    return files


def _label(path: str, read: Reading) -> tuple[Labelled, str]:
    """With what is wrong with the file, if anything."""
    if read.error:
        return Labelled(path), read.error
    bundle = Bundle([read])
    stated, day = bundle.identity, bundle.identity.effective_date
    if stated.state not in ("", HOME_STATE):
        return Labelled(path, issuer_id=stated.issuer_id), f"It is for {stated.state}."
    is_issuer = len(stated.issuer_id) == 5 and stated.issuer_id.isdigit()
    label = Labelled(
        path,
        read.kind,
        stated.issuer_id if is_issuer else "",
        stated.market if stated.market in MARKET_NAMES else "",
        day if day and day.year in YEARS else None,
        stated.carrier,
        stated.serff_number,
        frozenset(plan.id for plan in bundle.plans),
    )
    return label, ""


def _keep(batch: Batch, found: FileSet, files: dict[str, BatchFile]) -> None:
    assert found.head.effective_date
    filing = batch.filings.create(
        issuer_id=found.head.issuer_id,
        carrier_name=found.carrier[:200],
        market=found.head.market,
        effective_date=found.head.effective_date,
        serff_number=found.serff_number[:40],
    )
    own = [files[file.path] for file in found.files]
    for file, name in zip(own, distinct_names([file.name for file in own]), strict=True):
        file.batch, file.filing, file.name = batch, filing, name
    BatchFile.objects.bulk_create(own)
