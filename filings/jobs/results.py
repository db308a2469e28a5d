"""Storing what the engine found, all at once or not at all."""

from typing import Any

from django.db import transaction
from django.db.models import Model
from django.dispatch import Signal

from filings.jobs.queue import JobLost, finish, request_analysis
from filings.jobs.rate_rows import add_rates
from filings.jobs.reading import Read
from filings.models.analyses import Analysis, Finding, StoredFigures
from filings.models.documents import Document
from filings.models.filings import Filing, Submission
from filings.models.labels import Mapping
from filings.models.plans import Plan
from filings.printed import keep_printout
from filings.services.details import propose_details
from filings.services.guards import lock
from ratecalc import analysis as engine
from ratecalc.core.plain_json import Json
from ratecalc.opinions.indication import indication_of
from ratecalc.rating.rates import RateSet
from ratecalc.report import document_json, report
from ratecalc.rules.findings import Severity
from ratecalc.templates.storage import dump_figures

analysis_adopted = Signal()
"""Sent with `submission` and its `bundle`, inside the transaction, when it gets new results."""


def mappings_of(filing: Filing) -> set[int]:
    return set(Mapping.objects.reaching(filing).values_list("pk", flat=True))


def keep_results(
    job: Analysis, read: Read, result: engine.AnalysisResult, mapped: set[int] | None = None
) -> bool:
    """False where the job has been taken from this attempt.

    `mapped` is what `mappings_of` gave before the files were read.
    """
    summary, figures = report(result), dump_figures(result.bundle.figures)
    findings, rates = summary.pop("findings"), result.bundle.rates.sets
    severities = [finding["severity"] for finding in findings]
    lives, indication = summary["filed"]["lives"], indication_of(result).to_json()
    with transaction.atomic():
        filing = lock(job.submission.filing_id)
        try:
            finish(
                job,
                engine_version=summary["engine_version"],
                parameters=result.parameters.to_json(),
                report=summary,
                indication=indication,
                average_rate_change=summary["filed"]["average_rate_change"],
                lives=lives if lives is not None and 0 <= lives < 2**53 else None,
                errors=severities.count(Severity.ERROR),
                questions=severities.count(Severity.QUESTION),
            )
        except JobLost:
            return False
        StoredFigures.objects.create(analysis=job, data=figures)
        Finding.objects.bulk_create(
            Finding(analysis=job, **_columns(Finding, finding)) for finding in findings
        )
        submission = filing.submissions.get(pk=job.submission_id)
        outdated = submission.analyses.filter(pk__gt=job.pk).exists()
        # A decided filing keeps the findings that it was decided on.
        if outdated or (
            filing.is_closed and submission.analysis_id and not filing.stands_as_loaded
        ):
            return True
        submission.analysis_id = job.pk
        submission.save(update_fields=["analysis"])
        _keep_documents(read, result)
        _keep_plans(submission, summary["plans"], rates)
        propose_details(filing, result.bundle.identity)
        filing.save()
        analysis_adopted.send(Submission, submission=submission, bundle=result.bundle)
        # The files have named another carrier, or a mapping was made as the filing was begun.
        if mapped is not None and mapped != mappings_of(filing):
            request_analysis(submission)
    return True


def _keep_documents(read: Read, result: engine.AnalysisResult) -> None:
    settled = {reading.file: reading for reading in result.bundle.documents if not reading.printed}
    for document in read.documents:
        reading = settled[document.name]
        document.kind, document.pages = reading.kind, reading.pages
        document.reading = document_json(reading)
        keep_printout(document, result.bundle)
    Document.objects.bulk_update(read.documents, ["kind", "reading", "pages"], batch_size=50)
    Document.objects.bulk_update(read.replaced, ["set_aside"])


def _keep_plans(submission: Submission, plans: list[Json], rates: list[RateSet]) -> None:
    submission.plans.all().delete()
    Plan.objects.bulk_create(
        Plan(submission=submission, hios_id=plan["id"], **_columns(Plan, plan)) for plan in plans
    )
    submission.rates.all().delete()
    add_rates(submission, rates)


def _columns(model: type[Model], entry: Json) -> dict[str, Any]:
    """The values of a report's entry that the model has a column for."""
    names = {field.name for field in model._meta.fields if not field.primary_key}
    return {name: value for name, value in entry.items() if name in names and value is not None}
