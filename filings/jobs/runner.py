"""The analysis of a submission, as a job."""

from functools import partial

from filings.jobs import queue
from filings.jobs.checking import check
from filings.jobs.reading import read_documents
from filings.jobs.results import keep_results, mappings_of
from filings.jobs.versions import keep_earlier_versions
from filings.jobs.worker import log as log
from filings.jobs.worker import run_job
from filings.models.analyses import Analysis
from ratecalc.core.collector import collector_paused
from ratecalc.reading.sandbox import start_spare


def run_analysis(analysis_id: int) -> None:
    run_job(Analysis, analysis_id, _analyse)


def _analyse(job: Analysis) -> None:
    mapped = mappings_of(job.submission.filing)
    read = read_documents(job.submission, partial(queue.note_progress, job))
    start_spare()
    queue.note_progress(job, "Recomputing and checking")
    with collector_paused():
        keep_earlier_versions(job.submission, read)
        if not keep_results(job, read, check(job.submission, read.readings), mapped):
            raise queue.JobLost
