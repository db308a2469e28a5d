from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import IO, Any
from zipfile import BadZipFile, ZipFile, is_zipfile

from django.core.management.base import BaseCommand, CommandError, CommandParser

from filings.models.people import Role, User
from ratecalc.core.wording import listing
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.streamed import StreamedTable
from ratecalc.reading.intake.text import lines_of
from ratecalc.reading.intake.uploads import TooMuchInput, Upload, check_size, from_paths, is_litter
from ratedesk.console.inputs import show_progress
from reviews.history.loading import PACKET_SUFFIXES, apart, load_source
from reviews.history.sources import Source, are_public_files, from_tables, from_zip
from reviews.history.versions import rival_versions


class Command(BaseCommand):
    help = "Load earlier years' approved filings."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "paths",
            nargs="+",
            type=Path,
            metavar="PATH",
            help="one filing's folder, a zip of such folders, packets, or public use files",
        )
        parser.add_argument("--supervisor", required=True, help="the username to record")
        parser.add_argument("--plan-attributes", type=Path, help="the Plan Attributes PUF")
        parser.add_argument("--dry-run", action="store_true", help="only say what would be loaded")

    def handle(self, *args: Any, **options: Any) -> None:
        supervisors = User.objects.filter(role=Role.SUPERVISOR, is_active=True)
        user = supervisors.filter(username=options["supervisor"]).first()
        if user is None:
            raise CommandError("There is no such supervisor.")
        loaded = "ready" if options["dry_run"] else "loaded"
        try:
            sources = _sources(options["paths"], options["plan_attributes"])
        except (OSError, BadZipFile, TooMuchInput, UnreadableFile) as error:
            raise CommandError(f"{listing(map(str, options['paths']))}: {error}") from error
        sources = [each for source in sources for each in apart(source, show_progress)]
        load = partial(load_source, user, say=show_progress)
        # Public use files hold each filing once, and the nation's are slow to try.
        has_folders = any(source.files and not source.market for source in sources)
        is_tried = options["dry_run"] or (len(sources) > 1 and has_folders)
        tried = [load(source, trial=True) for source in sources if is_tried]
        for filing, names in rival_versions(tried).items():
            raise CommandError(
                f"{listing(names)} are versions of {filing}. Give only the one that was approved."
            )
        for result in tried if options["dry_run"] else map(load, sources):
            verdict = loaded if result["loads"] else "left out"
            self.stdout.write(f"{verdict:<9}{result['source']}: {result['text']}")


def _sources(paths: list[Path], attributes: Path | None) -> list[Source]:
    """Public use files go together, however they are given."""
    filings: list[Source] = []
    public: list[StreamedTable] = []
    with ExitStack() as stack:
        for path in paths:
            tables = list(_tables(path, stack))
            is_print = path.suffix.lower() in PACKET_SUFFIXES and path.is_file()
            if is_print and not are_public_files(tables):
                filings.append(Source(path.name, from_paths([path])))
            elif are_public_files(tables) or not (path.is_dir() or is_zipfile(path)):
                public += tables
            elif path.is_dir():
                filings.append(Source(path.name, from_paths([path])))
            else:
                check_size(path.name, path.stat().st_size)
                filings += from_zip(Upload(path.name, path.read_bytes()))
        if public and attributes:
            public += _tables(attributes, stack)
        return filings + (from_tables(public) if public else [])


def _tables(path: Path, stack: ExitStack) -> Iterator[StreamedTable]:
    """Streamed, since the nation's file is several times the limit for an upload."""
    files: dict[str, IO[bytes]]
    if path.is_dir():
        inside = (file for file in sorted(path.rglob("*")) if file.is_file())
        files = {
            str(file.relative_to(path)): stack.enter_context(file.open("rb")) for file in inside
        }
    elif is_zipfile(path):
        archive = stack.enter_context(ZipFile(path))
        names = (name for name in archive.namelist() if not name.endswith("/"))
        files = {name: stack.enter_context(archive.open(name)) for name in names}
    else:
        files = {path.name: stack.enter_context(path.open("rb"))}
    for name, file in files.items():
        if not is_litter(name):
            yield StreamedTable(lines_of(file), name)
