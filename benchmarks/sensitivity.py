"""Change each non-zero figure of a sample in turn, and count the changes that are caught.

    python -m benchmarks.sensitivity [--only PREFIX...] [--every N] [--verbose]

A change is caught when it raises a new finding that cites the cell. A finding that the sample
already has does not count, even if its figures move.
"""

import argparse
import copy
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ratecalc.analysis import analyse
from ratecalc.core.figures import Figure, Source
from ratecalc.core.wording import listing
from ratecalc.rating.rates import Rates
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import from_paths
from ratecalc.reading.result import Reading
from ratecalc.rules.findings import Finding
from ratecalc.templates import describe

SAMPLE = Path(__file__).parents[1] / "samples" / "khpc-2020"
SHARE, PRECISIONS, MOST_FINDINGS = 0.02, 5, 3
PREMIUMS = "premiums"


def _starts(*prefixes: str) -> Callable[[str], bool]:
    return lambda key: key.startswith(prefixes)


# The figures that no other figure of this sample depends on or repeats. They are named here, from
# the templates, and not taken from the engine, which would then be marking its own work.
STANDING_ALONE: dict[str, Callable[[str], bool]] = {
    "average ages": lambda key: key.startswith("pa.t1.") and key.endswith("_age"),
    "Table 4's premium, cost sharing and rebates before the base period": lambda key: (
        key.startswith(("pa.t4.premium", "pa.t4.cost_sharing", "pa.t4.rebates"))
        and ",2018-" not in key
    ),
    "last year's area factors and capitation, which need last year's filing": _starts(
        "pa.t13.current", "pa.t9.capitation[prior"
    ),
}


class Trial(NamedTuple):
    key: str
    name: str
    cell: Source
    reading: Reading


class Result(NamedTuple):
    trial: Trial
    added: list[Finding]
    """The findings that the sample as filed does not have."""

    @property
    def caught(self) -> bool:
        return any(self.trial.cell in finding.cells for finding in self.added)


def _changed(figure: Figure, value: float) -> float:
    """The wrong value, to as many digits as the right one had."""
    digit = 2 * figure.precision or 1
    step = max(abs(value) * SHARE, PRECISIONS * figure.precision, digit)
    return float(f"{value + round(step / digit + 0.499) * digit * (1 if value > 0 else -1):.14g}")


def trials(reading: Reading) -> Iterator[Trial]:
    for key, figure in reading.figures.items():
        if isinstance(figure.value, float) and figure.value and not figure.blank:
            wrong = figure._replace(value=_changed(figure, figure.value))
            changed = replace(reading, figures={**reading.figures, key: wrong})
            yield Trial(str(key), describe(key), figure.source, changed)
    if not reading.rates:
        return
    table = Rates(reading.file, reading.rates)
    for at, rate in enumerate(table.frame.itertuples()):
        for column in ("non_tobacco", "tobacco"):
            cents = list(getattr(reading.rates, column))
            if cents[at]:
                cents[at] = round(cents[at] * (1 + SHARE))
                rows = copy.copy(reading.rates)
                setattr(rows, column, cents)
                cell = table.source(rate, tobacco=column == "tobacco")
                yield Trial(PREMIUMS, str(cell), cell, replace(reading, rates=rows))


def run(only: list[str], every: int) -> Iterator[Result]:
    readings = [read_document(upload) for upload in from_paths([SAMPLE])]
    known = {(f.rule, f.subject) for f in analyse(readings).findings}
    for reading in readings:
        chosen = [trial for trial in trials(reading) if trial.key.startswith(tuple(only))]
        for trial in chosen[::every]:
            analysis = analyse(trial.reading if each is reading else each for each in readings)
            yield Result(trial, [f for f in analysis.findings if (f.rule, f.subject) not in known])


def _share(label: str, part: int, whole: int) -> str:
    return f"{label}: {part:,} of {whole:,} ({part / whole if whole else 0:.1%})"


def summary(results: list[Result]) -> Iterator[str]:
    alone: dict[str, list[Result]] = defaultdict(list)
    linked: list[Result] = []
    for result in results:
        reason = next((why for why, is_it in STANDING_ALONE.items() if is_it(result.trial.key)), "")
        (alone[reason] if reason else linked).append(result)
    by_file = defaultdict(list)
    for result in linked:
        by_file[f"  {result.trial.cell.file}"].append(result)
    for label, group in (
        ("Caught, of all figures and premiums", results),
        ("Caught, of those that another depends on or repeats", linked),
        *by_file.items(),
    ):
        yield _share(label, sum(result.caught for result in group), len(group))
    caught = [result for result in results if result.caught]
    quiet = sum(len(result.added) <= MOST_FINDINGS for result in caught)
    yield _share(f"Caught with at most {MOST_FINDINGS} new findings", quiet, len(caught))
    single = sum(len({finding.cause for finding in result.added}) == 1 for result in caught)
    yield _share("Caught with one cause for all new findings", single, len(caught))
    first = sum(any(f.cells[:1] == (r.trial.cell,) for f in r.added) for r in caught)
    yield _share("Caught with the changed cell cited first", first, len(caught))
    counts = Counter(len(result.added) for result in caught)
    yield "New findings for one change: " + ", ".join(f"{n}: {counts[n]}" for n in sorted(counts))
    yield "\nMissed:"
    yield from (f"  {r.trial.name} ({r.trial.cell.cell})" for r in linked if not r.caught)
    yield "\nStanding alone:"
    for reason, group in alone.items():
        yield f"  {len(group)} ({sum(r.caught for r in group)} caught): {reason}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", default=[""], help=f"keys' beginnings, or {PREMIUMS}")
    parser.add_argument("--every", type=int, default=1, help="take every Nth figure")
    parser.add_argument("--verbose", action="store_true", help="list what each change raised")
    arguments = parser.parse_args()
    results = []
    for result in run(arguments.only, arguments.every):
        results.append(result)
        if arguments.verbose:
            raised = listing((f"{f.rule} at {f.key or f.subject}" for f in result.added), 9)
            print(f"{len(result.added)} {result.trial.key}: {raised or 'nothing new'}")
    print("\n".join(summary(results)))


if __name__ == "__main__":
    main()
