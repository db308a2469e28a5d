"""Whether the review finds a padded assumption, and how much it asks of an honest filing."""

from collections.abc import Iterator
from itertools import cycle, islice
from random import Random
from statistics import fmean, median
from typing import NamedTuple

from benchmarks.measuring import Row
from benchmarks.workload import YEAR, Workload
from ratecalc.analysis import AnalysisResult, analyse
from ratecalc.generator import Market, uploads
from ratecalc.generator.padding import ASSUMPTIONS, Planted, plant
from ratecalc.generator.submission import Submission
from ratecalc.opinions.indication import indication_of
from ratecalc.reading.documents import read_document
from ratecalc.rules.findings import Severity
from ratecalc.templates.vocabulary import MARKET_NAMES

SIZES = (0.03, 0.08)
"""The least and the most that a padding adds to the rate."""
TOP, LEAST_FOUND, MOST_QUESTIONS = 3, 0.9, 2


class Trial(NamedTuple):
    planted: Planted
    analysis: AnalysisResult

    @property
    def is_found(self) -> bool:
        """By an error or a question on that very figure. A note is never drafted."""
        return any(
            finding.key
            and finding.key.field == self.planted.field.id
            and finding.severity is not Severity.NOTE
            for finding in self.analysis.findings[:TOP]
        )


class Misses(NamedTuple):
    """How far from the average change of the same filing without its padding."""

    filed: float
    indicated: float
    with_exposure: float
    """Once the padded assumption's line is adopted, where it is only exposure."""


def misses(trial: Trial) -> Misses:
    indication, truth = indication_of(trial.analysis), trial.planted.honest.average_change
    filed, indicated = indication.filed, indication.average_rate_change
    assert filed is not None
    assert indicated is not None
    field = trial.planted.field.id
    own = (e.points for e in indication.exposures if (e.line.figure or "").startswith(field))
    return Misses(*(abs(each - truth) for each in (filed, indicated, indicated + sum(own) / 100)))


def reviewed(submission: Submission) -> AnalysisResult:
    return analyse(map(read_document, uploads(submission)))


def honest_filings(workload: Workload) -> list[Submission]:
    """Each issuer's final submission, the market's outlier among them."""
    seeds = range(1, workload.few_runs + 1)
    markets = [Market(seed, kind, workload.issuers) for seed in seeds for kind in MARKET_NAMES]
    return [filing[-1] for market in markets for filing in market.filings(YEAR)]


def trials(filings: list[Submission], each: int) -> Iterator[Trial]:
    draw, assumptions = Random(0), cycle(ASSUMPTIONS)
    for honest in filings:
        for assumption in islice(assumptions, each):
            planted = plant(honest, assumption, draw.uniform(*SIZES))
            yield Trial(planted, reviewed(planted.submission))


def measure(workload: Workload) -> Iterator[Row]:
    filings = honest_filings(workload)
    tried = list(trials(filings, workload.runs))
    found = sum(trial.is_found for trial in tried)
    yield Row(
        f"Padded assumption among the top {TOP} findings",
        f"{found} of {len(tried)} ({found / len(tried):.0%})",
        f"{LEAST_FOUND:.0%}",
        found >= LEAST_FOUND * len(tried),
    )
    for assumption in ASSUMPTIONS:
        if hits := [trial.is_found for trial in tried if trial.planted.assumption == assumption]:
            yield Row(f"  {assumption}", f"{sum(hits)} of {len(hits)}")
    yield from _indications(tried)
    honest = list(map(reviewed, filings))
    cuts = [abs(indication_of(analysis).points) for analysis in honest]
    yield Row(
        "Points by which an honest filing is adjusted",
        f"median {median(cuts):.1f}, at most {max(cuts):.1f}",
    )
    asked = list(map(_review_questions, honest))
    yield Row(
        "Review questions on an honest filing",
        f"median {median(asked):g}, at most {max(asked)}, over {len(asked)} filings",
        f"a median of at most {MOST_QUESTIONS}",
        median(asked) <= MOST_QUESTIONS,
    )


def _indications(tried: list[Trial]) -> Iterator[Row]:
    found = list(map(misses, tried))
    for label, name in (("", "indicated"), (", its exposure adopted", "with_exposure")):
        after = [getattr(each, name) for each in found]
        gains = [each.filed - miss for each, miss in zip(found, after, strict=True)]
        was, now = fmean(each.filed for each in found), fmean(after)
        yield Row(
            f"Indication against the truth{label}",
            f"nearer in {sum(gain > 0 for gain in gains)} of {len(found)}, farther in "
            f"{sum(gain < 0 for gain in gains)}; "
            f"mean miss {100 * was:.1f} to {100 * now:.1f} points",
            "nearer on average",
            now <= was,
        )


def _review_questions(analysis: AnalysisResult) -> int:
    return sum(
        finding.rule.startswith("review.") and finding.severity is Severity.QUESTION
        for finding in analysis.findings
    )
