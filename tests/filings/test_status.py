"""The table of legal moves, and that nothing goes round it."""

import ast
from pathlib import Path
from unittest.mock import Mock

import pytest

import filings
from filings.errors import Refused
from filings.models.events import Event, EventKind
from filings.models.filings import Filing, Status
from filings.models.jobs import JobStatus
from filings.services.status import Transition, move

ROOT = Path(filings.__file__).parent.parent
LEGAL = {
    "draft": {"submitted", "approved"},
    "submitted": {"under_review", "awaiting_issuer", "approved", "disapproved", "withdrawn"},
    "under_review": {"awaiting_issuer", "approved", "disapproved", "withdrawn"},
    "awaiting_issuer": {"under_review", "approved", "disapproved", "withdrawn"},
    "approved": {"under_review", "disapproved", "withdrawn"},  # the last two end its rates
    "disapproved": {"under_review"},
    "withdrawn": set(),
}
WRITERS = {"Filing", "create", "update", "get_or_create", "update_or_create"}
RELEASED_KINDS = """
    access_changed answers_extended approved assigned clock_moved disapproved document_accessed
    document_released document_taken_down draft_changed factor_checked finding_assessed
    history_loaded note objection_reopened objection_resolved parameter_changed
    public_explanation public_version_supplied public_version_withdrawn question_saved
    recommended record_downloaded release_cancelled release_ordered reminded reopened
    responses_sent review_extended round_discarded round_drafted round_sent scenario_deleted
    scenario_saved submitted time_declined time_requested trade_secret_claimed
    trade_secret_notice trade_secret_withdrawn withdrawn
"""


@pytest.mark.parametrize("status", Status.values)
def test_a_move_is_made_and_saved_or_changes_nothing(status):
    reached = set()
    for transition in Transition:
        filing = Filing(status=status)
        filing.save = Mock()
        try:
            move(filing, transition)
        except Refused:
            assert (filing.status, filing.save.called) == (status, False)
        else:
            filing.save.assert_called_once()
            reached.add(filing.status)
    assert reached == LEGAL[status]


def sets_status(node):
    """Whether it writes to a `status` that may be a filing's."""
    match node:
        case ast.Attribute(attr="status", ctx=ast.Store()):
            return True
        case ast.Call(func=ast.Name("setattr"), args=[_, ast.Constant("status"), _]):
            return True
        case ast.Call(func=ast.Name(name) | ast.Attribute(attr=name)) if name in WRITERS:
            return any(map(gives_status, ast.walk(node)))
    return False


def gives_status(node):
    match node:
        case ast.Call(func=ast.Name(name) | ast.Attribute(attr=name)) if name in WRITERS:
            values = [each.value for each in node.keywords if each.arg == "status"]
        case ast.Dict(keys, values):
            pairs = zip(keys, values, strict=True)
            values = [value for key, value in pairs if getattr(key, "value", "") == "status"]
        case _:
            return False
    return any(not ast.unparse(value).startswith(JobStatus.__name__) for value in values)


def writes_in(source):
    return [ast.unparse(node) for node in ast.walk(ast.parse(source)) if sets_status(node)]


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("each.status = outcome", True),
        ("filing.status, filing.latest = 'approved', None", True),
        ("setattr(filing, 'status', outcome)", True),
        ("rows.filter(pk=1).update(status=Status.APPROVED)", True),
        ("Filing(status='approved')", True),
        ("Filing.objects.update_or_create(pk=1, defaults={'status': outcome})", True),
        ("rows.filter(status=Status.DRAFT).update(notice='')", False),
        ("jobs.update(status=JobStatus.DONE)", False),
    ],
)
def test_the_search_for_writes_finds_each_form(source, found):
    assert bool(writes_in(source)) == found


def test_only_move_sets_a_filings_status():
    writes = {
        (str(path.relative_to(ROOT)), write)
        for package in ("filings", "reviews", "ratedesk")
        for path in (ROOT / package).rglob("*.py")
        if "migrations" not in path.parts
        for write in writes_in(path.read_text())
    }
    not_filings = {("filings/jobs/queue.py", "job.status"), ("filings/outages.py", "self.status")}
    assert writes - not_filings == {("filings/services/status.py", "filing.status")}


def test_event_kinds_keep_their_stored_values_and_a_new_one_needs_no_migration():
    column = Event._meta.get_field("kind")
    assert set(RELEASED_KINDS.split()) <= set(EventKind)
    assert column.choices is None
    assert max(map(len, EventKind)) <= column.max_length
