from collections.abc import Iterable

from filings.jobs.runner import run_analysis
from filings.models.filings import Filing, Submission
from filings.models.people import User
from filings.services.drafts import add_files, start_filing
from ratecalc.reading.intake.uploads import Upload


def analysed_draft(
    actuary: User, uploads: Iterable[Upload], filing: Filing | None = None
) -> Submission:
    """Upload, and run the job here and now. Call it in a transaction, so no worker takes it."""
    draft = add_files(actuary, filing, uploads) if filing else start_filing(actuary, uploads)
    for job in draft.analyses.values_list("pk", flat=True):
        run_analysis(job)
    return Submission.objects.get(pk=draft.pk)
