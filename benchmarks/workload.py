"""How much the benchmark does, and the filings that it does it on."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

from benchmarks.measuring import apart
from ratecalc.reading.intake.uploads import Upload, from_paths

YEAR = 2024


@dataclass(frozen=True)
class Workload:
    folder: Path
    plans: int = 100
    runs: int = 5
    """Of a quick task. A slow one gets `few_runs`."""
    issuers: int = 5
    """In the market whose pages are timed, each with a filing in each of two years."""
    filings_stored: int = 1000
    uploads_at_once: int = 30
    clients: int = 50
    seconds_under_load: float = 10
    most_rates: int = 999_702

    @classmethod
    def tiny(cls, folder: Path) -> Self:
        """Enough to run every line."""
        sizes = {"plans": 2, "runs": 1, "issuers": 1, "filings_stored": 4, "uploads_at_once": 1}
        return cls(folder, **sizes, clients=2, seconds_under_load=0.2, most_rates=459)

    @property
    def few_runs(self) -> int:
        return min(self.runs, 3)

    @property
    def many_runs(self) -> int:
        """Of a task so quick that a busy moment would decide its time."""
        return 3 * self.runs - 2

    def filing(self, scale: int = 1, year: int = YEAR) -> Path:
        """The folder of the large filing's files, made when first asked for."""
        folder = self.folder / f"filing-{scale}-{year}"
        if not folder.exists():
            apart(_write, folder, scale, self.plans, year)
        return folder

    def files(self, scale: int = 1, year: int = YEAR) -> list[Upload]:
        return from_paths([self.filing(scale, year)])


def _write(folder: Path, scale: int, plans: int, year: int) -> None:
    from ratecalc.generator import large_filing, uploads

    folder.mkdir()
    for name, data in uploads(large_filing(scale, plans=plans, year=year)):
        (folder / name).write_bytes(data)
