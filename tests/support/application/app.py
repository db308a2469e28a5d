"""Setting up filings through the services, and asking as one user or another."""

import copy
from contextlib import nullcontext
from functools import cache

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from rest_framework.test import APIClient

from filings.jobs.runner import run_analysis
from filings.models.analyses import Analysis, JobStatus
from filings.models.filings import Submission
from filings.models.people import Carrier, Role, User
from filings.models.tokens import Scope
from filings.services.drafts import add_files, start_filing
from filings.services.submitting import submit
from filings.services.tokens import issue_token
from ratecalc.reading.documents import read_document
from ratecalc.reading.mappings import NO_MAPPINGS
from ratedesk.demo.accounts import CARRIERS
from tests.support.engine.filings import uploads_of

ISSUERS = {"upmc": "62560", "khpc": "53789", "khpe": "33871"}


class QuickReader(nullcontext):
    """Stands in for the Sandbox: the same readers, in this process, once for each file."""

    _read = staticmethod(cache(read_document))

    def __init__(self, *limits, mappings=NO_MAPPINGS, **more):
        self._mappings = mappings

    def __enter__(self):
        return self

    def read(self, *arguments, say=None, **options):
        return copy.copy(self._read(*arguments, mappings=self._mappings, **options))

    def read_each(self, files, say=None):
        return (self.read(*file) for file in files)

    def call(self, function, *arguments):
        return function(*arguments)


def user(username, role):
    defaults = {"role": role, "email": f"{username}@test.example"}
    return User.objects.get_or_create(username=username, defaults=defaults)[0]


def actuary_of(issuer):
    """`issuer` is an issuer id, or a sample's name."""
    issuer_id = ISSUERS.get(issuer[:4], issuer)
    name = CARRIERS.get(issuer_id, f"Fictional carrier {issuer_id}")
    carrier, _ = Carrier.objects.get_or_create(issuer_id=issuer_id, defaults={"name": name})
    actuary = user(f"actuary-{issuer_id}", Role.ACTUARY)
    actuary.carriers.add(carrier)
    return actuary


def run_jobs():
    while job := Analysis.objects.filter(status=JobStatus.QUEUED).first():
        run_analysis(job.pk)


def fresh(submission):
    return Submission.objects.get(pk=submission.pk)


def draft(sample, filing=None, uploads=None):
    """An analysed draft of a sample, or of other files from that sample's issuer."""
    actuary, uploads = actuary_of(sample), uploads or uploads_of(sample)
    begun = add_files(actuary, filing, uploads) if filing else start_filing(actuary, uploads)
    run_jobs()
    return fresh(begun)


def sent(sample, filing=None, uploads=None):
    return fresh(submit(actuary_of(sample), draft(sample, filing, uploads)))


def pages_as(person):
    client = Client()
    client.force_login(person)
    return client


def api_as(person, scopes=Scope):
    return APIClient(headers={"Authorization": f"Bearer {issue_token(person, 'Test', scopes)}"})


def as_form_files(uploads):
    return {"files": [SimpleUploadedFile(*upload) for upload in uploads]}
