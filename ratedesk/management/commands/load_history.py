from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from filings.models.people import Role, User
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.uploads import TooMuchInput, from_paths
from reviews.history.loading import load_source
from reviews.history.sources import Source, from_puf


class Command(BaseCommand):
    help = "Load earlier years' approved filings."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "paths", nargs="+", type=Path, metavar="PATH", help="one filing's folder, or a Rate PUF"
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
        for path in options["paths"]:
            try:
                sources = list(_sources(path, options["plan_attributes"]))
            except (OSError, TooMuchInput, UnreadableFile) as error:
                raise CommandError(f"{path}: {error}") from error
            for source in sources:
                result = load_source(user, source, trial=options["dry_run"])
                verdict = loaded if result["loads"] else "left out"
                self.stdout.write(f"{verdict:<9}{result['source']}: {result['text']}")


def _sources(path: Path, attributes: Path | None) -> Iterator[Source]:
    if path.is_dir():
        yield Source(path.name, from_paths([path]))
        return
    with ExitStack() as stack:
        # Streamed, since the nation's file is several times the limit for an upload.
        lines = [
            stack.enter_context(each.open(encoding="utf-8-sig", errors="replace", newline=""))
            for each in (path, attributes)
            if each
        ]
        yield from from_puf(*lines)
