"""Running the rules on a submission."""

from filings.models.filings import Submission
from ratecalc.analysis import Analysis, analyse
from ratecalc.readers.reading import Reading


def check(submission: Submission, readings: list[Reading]) -> Analysis:
    return analyse(readings)
