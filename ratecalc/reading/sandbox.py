"""Reading untrusted files in a child process, under limits of memory and time.

A file that exhausts or crashes the child gets an error; a new child reads the rest.
"""

import copyreg
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from hashlib import sha256
from importlib import import_module
from pathlib import Path
from types import TracebackType
from typing import Any, Protocol, Self, TypeVar, cast

from ratecalc import ENGINE_VERSION
from ratecalc.core.collector import collector_paused
from ratecalc.reading import kinds
from ratecalc.reading.documents import File, read_document, read_together, unread
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.mappings import NO_MAPPINGS, LabelMappings
from ratecalc.reading.packet import PacketPart
from ratecalc.reading.packets import scans as ocr
from ratecalc.reading.packets.words import PrintedPage
from ratecalc.reading.packing import pack
from ratecalc.reading.result import Reading
from ratecalc.templates import FIELDS

T = TypeVar("T")
Say = Callable[[str], None]

_SCAN_SECONDS = 180 * 24 * 60 * 60
_TOGETHER_BYTES = 5 * limits.MB
_TOGETHER_TIME = 1 / 6
"""Of one file's limit, so that little is lost on a file that must be read again to be refused."""

_TOO_SLOW = "Reading it took over the limit of {} seconds. Remove sheets that are not needed."
_CRASHED = (
    "It is damaged, or reading it needs more than the limit of "
    f"{limits.megabytes(limits.READER_MEMORY_BYTES)} of memory. "
    "Delete stray cells far from the tables, save it again and upload the new copy."
)
# The child needs none of the secrets in the environment.
_INHERITED = (
    "PATH",
    "SYSTEMROOT",
    "LANG",
    "LC_ALL",
    "TMPDIR",
    "LD_LIBRARY_PATH",
    "PYTHONPATH",
    "TESSDATA_PREFIX",
)
# Or glibc would set 64 MB of the limit on memory aside for a second thread, for good.
_ONE_ARENA = {"MALLOC_ARENA_MAX": "1"}
_START = "import sys; sys.path.insert(0, {!r}); import ratecalc.reading.sandbox as s; s.serve({})"


# By the id of the process that started it, since a fork must not share its parent's.
_spares: dict[int, subprocess.Popen[bytes]] = {}


def start_spare() -> None:
    """Have an unused child ready for the next Sandbox. It ends when this process does."""
    if os.getpid() not in _spares:
        _spares[os.getpid()] = _new_child(is_spare=True)


def _new_child(is_spare: bool = False) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _START.format(str(Path(__file__).parents[2]), is_spare)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={name: os.environ[name] for name in _INHERITED if name in os.environ} | _ONE_ARENA,
    )


def quiet(progress: str) -> None:
    pass


class ScanCache(Protocol):
    """Keeps what Tesseract made out, since a file is read again after each correction."""

    def get(self, key: str, /) -> Any: ...

    def set(self, key: str, value: Any, seconds: float, /) -> None: ...


class Sandbox:
    def __init__(
        self,
        seconds: float = limits.READER_SECONDS,
        patience: float = 5,
        mappings: LabelMappings = NO_MAPPINGS,
        scans: ScanCache | None = None,
    ) -> None:
        """`seconds` are of the processor, so that a busy host does not refuse a good file.

        By the clock, a call may take `patience` times as long.
        """
        self._seconds, self._patience = seconds, patience
        self._mappings, self._scans = mappings, scans
        self._child: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        self._stop()

    def start(self) -> subprocess.Popen[bytes]:
        if self._child is None:
            spare = _spares.pop(os.getpid(), None)
            self._child = spare if spare and spare.poll() is None else _new_child()
        return self._child

    def call(self, function: Callable[..., T], *arguments: object) -> T:
        """Run a module-level function in the child. Raises UnreadableFile if it cannot finish."""
        return self._call(self._seconds, function, *arguments)

    def _call(self, seconds: float, function: Callable[..., T], *arguments: object) -> T:
        child = self.start()
        assert child.stdin
        assert child.stdout
        expired = threading.Event()

        def expire() -> None:
            expired.set()
            child.kill()

        timer = threading.Timer(seconds * self._patience, expire)
        timer.start()
        try:
            pickle.dump((function, arguments, seconds), child.stdin)
            child.stdin.flush()
            child.stdout.peek(1)  # type: ignore[attr-defined]
            with collector_paused():
                failure, result = pickle.load(child.stdout)
        except (EOFError, OSError, pickle.UnpicklingError) as error:
            self._stop()
            spent = sys.platform != "win32" and child.returncode == -signal.SIGPROF
            slow = _TOO_SLOW.format(f"{seconds:g}")
            raise UnreadableFile(slow if spent or expired.is_set() else _CRASHED) from error
        finally:
            timer.cancel()
        if failure:
            raise UnreadableFile(failure)
        return cast("T", result)

    def read(
        self, upload: Upload, kind: str = "", split: Sequence[PacketPart] = (), say: Say = quiet
    ) -> Reading:
        """`kind` and `split` are as for `read_document`. `say` is told of each scanned page."""
        try:
            reading = self.call(read_document, upload, kind, split, None, self._mappings)
        except UnreadableFile as error:
            return unread(upload.name, str(error), chosen=kind)
        return self._with_scans(reading, (upload, kind), split, say)

    def _with_scans(
        self, reading: Reading, file: File, split: Sequence[PacketPart], say: Say
    ) -> Reading:
        """Read again, once Tesseract has made out its pictures. Each page has its own limit."""
        (upload, kind), numbers = file, reading.scanned
        is_wanted = kind != kinds.SUPPORTING and 0 < len(numbers) <= limits.SCANNED_PAGES
        if not (is_wanted and ocr.is_installed()):
            return reading
        scans, digest = {}, sha256(upload.data).hexdigest()
        for done, number in enumerate(numbers, 1):
            say(f"Recognizing text in {upload.name} (scanned page {done} of {len(numbers)})")
            with suppress(UnreadableFile):
                scans[number] = self._scan(upload, digest, number)
        try:
            return self.call(read_document, upload, kind, split, scans, self._mappings)
        except UnreadableFile as error:
            return unread(upload.name, str(error), chosen=kind)

    def _scan(self, upload: Upload, digest: str, number: int) -> PrintedPage:
        key = f"scan:{ENGINE_VERSION}:{digest}:{number}"
        page: PrintedPage | None = self._scans.get(key) if self._scans else None
        if page is None:
            page = self.call(ocr.scan_page, upload.data, number)
            if self._scans and page.phrases:
                self._scans.set(key, page, _SCAN_SECONDS)
        return page

    def read_each(self, files: Iterable[File], say: Say = quiet) -> Iterator[Reading]:
        """As `read` for each file and its kind. Small files are read together, which is quicker."""
        for batch in _batches(files):
            if together := self._read_together(batch):
                for reading, file in zip(together, batch, strict=True):
                    yield self._with_scans(reading, file, (), say)
            else:
                yield from (self.read(*file, say=say) for file in batch)

    def _read_together(self, files: list[File]) -> list[Reading]:
        """Empty if that fails. Read singly, they will show which is at fault."""
        with suppress(UnreadableFile):
            if len(files) > 1:
                return self._call(
                    self._seconds * _TOGETHER_TIME, read_together, files, self._mappings
                )
        return []

    def _stop(self) -> None:
        if child := self._child:
            self._child = None
            child.kill()
            with suppress(OSError), child:
                pass


def _batches(files: Iterable[File]) -> Iterator[list[File]]:
    batch, size = list[File](), 0
    for file in files:
        size += len(file[0].data)
        if batch and size > _TOGETHER_BYTES:
            yield batch
            batch, size = [], len(file[0].data)
        batch.append(file)
    if batch:
        yield batch


def read_all(
    uploads: Iterable[Upload], mappings: LabelMappings = NO_MAPPINGS, say: Say = quiet
) -> Iterator[Reading]:
    with Sandbox(mappings=mappings) as sandbox:
        yield from sandbox.read_each(((upload, "") for upload in uploads), say)


def serve(is_spare: bool = False) -> None:
    """The child's loop."""
    # A request to stop reaches the whole group. Dying of it would brand the file as damaged.
    for request_to_stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(request_to_stop, signal.SIG_IGN)
    if sys.platform != "win32":
        import resource

        # macOS refuses or ignores this limit; the limit on time still holds there.
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (limits.READER_MEMORY_BYTES,) * 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    requests, replies = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    if is_spare:
        _get_ready()
    while requests.peek(1):  # type: ignore[union-attr]
        function, arguments, seconds = pickle.load(requests)
        if sys.platform != "win32":
            # The signal's default action ends the process, even inside a C library.
            signal.setitimer(signal.ITIMER_PROF, seconds)
        reply: tuple[str, Any]
        try:
            reply = "", function(*arguments)
        except UnreadableFile as error:
            reply = str(error), None
        except MemoryError:
            reply = _CRASHED, None
        except Exception as error:
            cause = f"{type(error).__name__}: {error}"
            reply = f"Its layout is not one that can be read ({cause}). Tell the Department.", None
        del function, arguments
        with collector_paused():
            pickler = pickle.Pickler(replies)
            pickler.dispatch_table = {**copyreg.dispatch_table, Reading: pack}
            pickler.dump(reply)
        replies.flush()
        del reply, pickler


def _get_ready() -> None:
    """Do now what the first files would otherwise wait for."""
    import_module("pypdfium2")
    for field in FIELDS.values():
        field.printed.matches("")
