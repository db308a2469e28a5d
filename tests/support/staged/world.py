"""A staged world with a real row for every route's arguments, and the address of any route.

    world = World()                      # in a migrated database, before any worker starts
    world.url("findings")                # where that route has most to do
    world.url("findings", "revising")    # in another scene
    world.urls("findings")               # in every scene that has it

| Scene | Holds |
|---|---|
| reviewing | Submission 2, an answered letter, working papers, public versions and comments |
| drafting | The same, with the draft of letter 2 in hand |
| answering | Submission 1, an open letter, unsent answers and a request for time |
| revising | The same filing's unsent revision |
| begun, reading | An initial draft: analysed, and still being read |
| decided | Last year's filing, approved and published |
| stalled | A sent submission whose job has failed |
| rival | Another carrier's filing: approved, with its rates not yet published |
"""

import re
from contextlib import contextmanager
from itertools import pairwise
from urllib.parse import urlencode

import pytest
from django.db import transaction

from filings.models.batches import Batch
from filings.models.events import Event, EventKind
from filings.models.labels import BlankTemplate, Mapping
from filings.models.people import Role, User
from filings.services.invitations import new_link
from ratecalc.templates.pa_development import T5
from reviews.models.history import HistoryLoad
from reviews.models.notifications import Notification
from reviews.models.publication import Release
from reviews.models.questions import StandardQuestion
from reviews.models.rounds import Attachment
from reviews.rounds.disclosures import changed_groups
from tests.support.application.app import QuickReader, actuary_of, user
from tests.support.staged.routes import forms
from tests.support.staged.staging import COMMON_WORD, OURS, RIVAL, YEAR, Voice, stage

# What an argument stands for, by the word before it in the address.
_ROWS = {
    "filings": "filing",
    "submissions": "submission",
    "%(filing_id)s": "submission",
    "letters": "letter",
    "rounds": "letter",
    "documents": "document",
    "objections": "objection",
    "attachments": "attachment",
    "findings": "finding",
    "add": "finding",
    "decision": "decision",
    "decisions": "decision",
    "scenarios": "scenario",
    "what-if": "scenario",
    "files": "history file",
}
_ARGUMENT = re.compile(r"%\((\w+)\)s")


def _by_route(table):
    """An API route goes with the page of the same name."""
    return {route: key for key, routes in table.items() for route in routes.split()}


# Any other route is at home in "reviewing".
_SCENES = _by_route(
    {
        "drafting": """letter-wording
            edit-letter update-letter discard-letter send-letter edit-objection
            move-objection remove-objection objection update-round send-round""",
        "answering": """read-response record-answers
            answer-objection attach-to-answer remove-attachment send-answers answer
            attachments extend-answers decline-time object-to-finding""",
        "revising": """remove-document restore-document document-restore document-kind
            discard-draft document-typed submit disclose finding-explanation""",
        "begun": "draft",
        "printed": "document-print document-split confirm-rates correct-rate",
        "decided": """decision-summary summary-pdf decisions reopen determination
            determination-word determination-sent revoke undo-load""",
        "stalled": "retry retry-job ask-for-time",
    }
)
# Where the scene's usual document or objection will not do.
_OTHER_ROWS = _by_route(
    {
        ("document", "set aside"): "restore-document document-restore",
        ("document", "cover letter"): "document-typed document-picture",
        ("document", "memorandum"): "document-text trade-secret-notice",
        ("document", "released version"): "public-document",
        ("filing", "loaded filing"): "undo-load",
        ("finding", "note"): "object-to-finding",
        ("objection", "resolved objection"): "reopen-objection",
    }
)


class World:
    def __init__(self, voice=None):
        self.voice = voice or Voice()
        self.scenes = stage(self.voice)
        self.people = {
            "client": user("client", Role.API_CLIENT),
            "actuary": actuary_of(OURS),
            "rival": actuary_of(RIVAL),
            "reviewer": user("reviewer", Role.REVIEWER),
            "supervisor": user("supervisor", Role.SUPERVISOR),
        }
        invited = User.objects.get(username="exchange@test.example")
        self._invitation = new_link(invited).rpartition("=")[2]
        shared = _shared_rows(self.people["actuary"], invited)
        self.rows = {name: shared | _rows(*scene) for name, scene in self.scenes.items()}

    def scene_of(self, route):
        return _SCENES.get(route.removeprefix("api:"), "reviewing")

    def url(self, route, scene=None, **instead):
        """None where the scene has no such row. `instead` gives other values, by kind of row."""
        rows = self.rows[scene or self.scene_of(route)]
        usual, other = _OTHER_ROWS.get(route.removeprefix("api:"), (None, None))
        rows = rows | {usual: rows.get(other)} | instead
        values = {argument: rows[kind] for argument, kind in arguments_of(route).items()}
        if None in values.values():
            return None
        query = self._query(route, rows)
        return forms()[route] % values + (f"?{urlencode(query)}" if query else "")

    def urls(self, route, scenes=None):
        found = (self.url(route, scene) for scene in scenes or self.scenes)
        return [url for url in dict.fromkeys(found) if url]

    def _query(self, route, rows):
        """What a route needs in order to show anything."""
        return {
            "explanation": {"figure": str(T5.index_rate.key())},
            "release-pending": {"plan_year": YEAR, "market": "individual"},
            "schema": {"format": "json"},
            "source": {"file": "study.xlsx"},
            "search": {"q": COMMON_WORD},
            "record": {} if route.startswith("api:") else {"show": "all"},
            "comparison-redline": {"file": "memorandum.pdf"},
            "comparison-ages": {"of": rows["plan"], "was": rows["plan"], "area": rows["area"]},
            "invitation": {"key": self._invitation},
            "public-premiums": {
                "coverage": f"individual-{YEAR - 1}-01",
                "county": "Lehigh",
                "age1": 40,
            },
        }.get(route.removeprefix("api:"))


def arguments_of(route):
    """The kind of row that each argument of a route stands for."""
    found, parts = {}, forms()[route].split("/")
    for before, part in pairwise(parts):
        for name in _ARGUMENT.findall(part):
            found[name] = _ROWS.get(before, before if name == "pk" or "_id" in name else name)
    return found | {"issuer_id": "issuer_id"} if "issuer_id" in found else found


def _shared_rows(actuary, invited):
    return {
        "people": invited.pk,
        "carriers": actuary.carriers.get().pk,
        "tokens": actuary.tokens.get().pk,
        "notifications": Notification.objects.filter(user=actuary).first().pk,
        "labels": Mapping.objects.get().pk,
        "templates": BlankTemplate.objects.get().pk,
        "batches": Batch.objects.get().pk,
        "sorted": Batch.objects.get().filings.get().pk,
        "loaded filing": Event.objects.get(kind=EventKind.HISTORY_LOADED).filing_id,
        "history": HistoryLoad.objects.get().pk,
        "releases": Release.objects.scheduled().get().pk,
        "questions": StandardQuestion.objects.latest("pk").pk,
        "name": "review_days",
        "factor": "trend",
        "history file": 1,
        "oidc": "sso",
        "uidb36": "0",
        "key": "spent",
    }


def _rows(submission, letter):
    def pk(rows):
        return rows.values_list("pk", flat=True).first()

    filing, current = submission.filing, submission.documents.current()
    objections = letter.objections if letter else None
    rate, changed = submission.rates.first(), changed_groups(submission)
    attachments = Attachment.objects.current().filter(response__objection__round=letter)
    return {
        "filing": filing.pk,
        "submission": submission.number,
        "letter": letter and letter.number,
        "document": pk(current.filter(name="urrt.xlsx")) or pk(current),
        "cover letter": pk(current.filter(name="cover-letter.pdf")),
        "memorandum": pk(current.filter(name="memorandum.pdf")),
        "set aside": pk(submission.documents.filter(set_aside="Removed")),
        "released version": pk(filing.public_versions.released()),
        "finding": submission.analysis and pk(submission.analysis.findings),
        "note": submission.analysis and pk(submission.analysis.findings.filter(severity="note")),
        "objection": letter and pk(objections),
        "resolved objection": letter and pk(objections.exclude(resolution="")),
        "attachment": letter and pk(attachments),
        "scenario": pk(submission.scenarios),
        "decision": pk(submission.dispositions),
        "jobs": pk(submission.analyses.reverse()),
        "driver": changed[-1].driver if changed else None,
        "plan": rate and rate.plan_id,
        "area": rate and rate.rating_area,
        "year": filing.plan_year,
        "market": filing.market or None,
        "issuer_id": filing.carrier.issuer_id,
    }


@contextmanager
def staged(django_db_blocker, voice=None):
    """For a fixture of module or package scope. Every test there must have the `django_db` mark."""
    with django_db_blocker.unblock(), transaction.atomic(), pytest.MonkeyPatch.context() as patch:
        for module in ("filings.jobs.reading", "filings.sheets", "ratecalc.comparison.whole"):
            patch.setattr(f"{module}.Sandbox", QuickReader)
        patch.setattr("filings.jobs.sorting.Sandbox", QuickReader)
        yield World(voice)
        transaction.set_rollback(True)
