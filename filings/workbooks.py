"""Workbooks that are made from a submission. Each comes with its file name."""

from filings.comparisons import side_of
from filings.errors import Refused
from filings.models.filings import Submission
from ratecalc.exports.development import development_workbook
from ratecalc.exports.supporting_template import FILE_NAME, outline_of, template


def development_file(submission: Submission) -> tuple[bytes, str]:
    side = side_of(submission)
    if not len(side.figures):
        raise Refused("No figures have been read from this submission.")
    title = f"{submission.filing}, submission {submission.number}"
    return development_workbook(side.development, title), f"Rate development, {title}.xlsx"


def supporting_exhibits_file(submission: Submission) -> tuple[bytes, str]:
    """Blank, but for the plans, areas, ages and months that have been read so far."""
    return template(outline_of(side_of(submission).development)), FILE_NAME
