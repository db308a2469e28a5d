from filings.models.filings import Submission
from filings.models.people import User
from filings.services.guards import require_analysed
from ratecalc.core.figures import Source
from ratecalc.core.units import DOLLARS, RATE_CHANGE, UNITS
from ratecalc.exports.workbook import Book, Column, Plain, Styled
from reviews.findings.rule_outcomes import rule_outcomes
from reviews.findings.triage import Triaged, by_cause, triaged

_MOST_CELLS = 12
_FINDING = [
    Column("Cause", 7),
    Column("Severity", 10),
    Column("Rule", 22),
    Column("Finding", 40, wrap=True),
    Column("Detail", 80, wrap=True),
    Column("Filed", 16),
    Column("Expected", 16),
    Column("Effect on the rate", 10, RATE_CHANGE),
    Column("Dollars a year", 14, DOLLARS),
    Column("Cells", 55, wrap=True),
    Column("Since the last submission", 12),
    Column("Issuer's explanation", 40, wrap=True),
]
_VERDICT = [Column("Verdict", 11), Column("Reason", 40, wrap=True)]
_RULE = [
    Column("Rule", 24),
    Column("What holds when it passes", 70, wrap=True),
    Column("Outcome", 12),
    Column("Not run because", 70, wrap=True),
]


def findings_file(submission: Submission, user: User) -> tuple[bytes, str]:
    """The workbook as this user may see it, and its name."""
    if submission.analysis is None:
        require_analysed(submission)
    content = findings_workbook(submission, department=user.reviews)
    return content, f"Findings, {submission.filing}, submission {submission.number}.xlsx"


def findings_workbook(submission: Submission, *, department: bool) -> bytes:
    assert submission.analysis is not None
    columns = _FINDING + _VERDICT if department else _FINDING
    groups = by_cause(triaged(submission, department=department))
    rows = (
        _row(cause, entry)[: len(columns)]
        for cause, group in enumerate(groups, 1)
        for entry in group
    )
    book, note = Book(), f"{submission.filing}, submission {submission.number}"
    book.table("Findings", columns, rows, note=f"{note}. Findings with one cause share a number.")
    outcomes = (
        (rule, title, status.replace("_", " ").capitalize(), reason)
        for rule, title, status, reason in rule_outcomes(submission.analysis.report)
    )
    book.table("Rules", _RULE, outcomes, note=note)
    return book.save()


def _row(cause: int, entry: Triaged) -> list[Plain | Styled]:
    finding = entry.finding
    cells = [str(Source(**cell)) for cell in finding.cells]
    more = len(cells) - _MOST_CELLS
    return [
        cause,
        finding.get_severity_display(),
        finding.rule,
        finding.title,
        f"{finding.message} {finding.request}",
        Styled(finding.filed, UNITS[finding.unit]),
        Styled(finding.expected, UNITS[finding.unit]),
        finding.effect,
        finding.dollars,
        "\n".join([*cells[:_MOST_CELLS], *([f"and {more} more"] if more > 0 else [])]),
        {True: "New", False: "Still open", None: ""}[entry.is_new],
        entry.explanation,
        entry.verdict.label,
        entry.reason,
    ]
