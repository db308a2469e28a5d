"""Holding the record against what each errand is owed: no row missing, and none twice."""

import re
from collections import Counter, defaultdict

from tests.drill.kinds import WORKBOOKS
from tests.support.processes.servers import wait_for

_CARRIER = "JOIN filings_carrier c ON c.id = x.carrier_id"
_FILING = "JOIN filings_filing f ON f.id = {}.filing_id JOIN filings_carrier c ON c.id = carrier_id"
_OF_FILING = _FILING.format("x")
_OF_SUBMISSION = "JOIN filings_submission s ON s.id = {}.submission_id " + _FILING.format("s")
_OWN = _OF_SUBMISSION.format("x")
ROWS = {
    "filings": ("filings_filing", _CARRIER),
    "submissions": ("filings_submission", _OF_FILING),
    "documents": ("filings_document", _OWN),
    "analyses": ("filings_analysis", _OWN),
    "rates": ("filings_filedrate", _OWN),
    "printed objections": (
        "reviews_printedexchange",
        f"JOIN filings_document d ON d.id = x.document_id {_OF_SUBMISSION.format('d')}",
    ),
    "approvals": ("reviews_disposition", _OF_FILING),
    "approved rates": ("reviews_approvedrate", _CARRIER),
    "mappings": ("filings_mapping", _CARRIER),
    "events": (
        "filings_event",
        # Those of no filing name the carrier.
        "LEFT JOIN filings_filing f ON f.id = x.filing_id JOIN filings_carrier c"
        " ON c.id = f.carrier_id OR f.id IS NULL AND x.text LIKE '%' || c.issuer_id || '%'",
    ),
    "notifications": ("reviews_notification", _OF_FILING),
}
"""Each kind of row: its table, and the way to its carrier."""

_RESULTS = f"""
SELECT c.issuer_id, f.effective_date, f.status, x.number, x.submitted_at IS NOT NULL,
  x.analysis_id = (SELECT max(id) FROM filings_analysis WHERE submission_id = x.id),
  (SELECT average_rate_change FROM filings_analysis WHERE id = x.analysis_id),
  (SELECT count(*) FROM filings_finding WHERE analysis_id = x.analysis_id),
  (SELECT count(*) FROM filings_plan WHERE submission_id = x.id)
FROM filings_submission x {_OF_FILING} ORDER BY 1, 2, 4
"""
_BATCHES = """
SELECT b.id, (SELECT count(*) FROM filings_batchfiling WHERE batch_id = b.id),
  (SELECT count(*) FROM filings_batchfile WHERE batch_id = b.id)
FROM filings_batch b
"""
_SORTED = 2, 5
"""Two filings; the zip and its four files."""
_MAIL = "SELECT url, mail_attempts, mail_due_at IS NOT NULL FROM reviews_notification"


def audit_errands(installation, office, patient):
    """What is wrong, in words. A patient audit waits for mail that is to be tried again."""
    yield from office.failures
    yield from _miscounts(installation, office)
    results, first = defaultdict(list), {}
    for issuer, *row in installation.query(_RESULTS):
        results[issuer].append(row)
    for errand in office.errands:
        own = results[errand.issuer]
        if not all(is_sent and is_current for _, _, _, is_sent, is_current, *_ in own):
            yield f"{errand} left a draft, or results that are out of date: {own}."
        if own != first.setdefault(type(errand), own):
            yield f"{errand} has the results {own}, not {first[type(errand)]}."
    for job in installation.jobs(f"status <> 'done' AND kind <> '{WORKBOOKS}'"):
        yield f"A job is not done: {job}."
    for batch, *found in installation.query(_BATCHES):
        if tuple(found) != _SORTED:
            yield f"Batch {batch} has {found} filings and files, not {_SORTED}."
    yield from _mail(installation, patient)


def audit_the_audit(installation, office):
    """Lose a row of each kind and repeat one, in turn, and see it noticed. All is rolled back."""
    for name, (table, _) in ROWS.items():
        last = f"(SELECT max(x.id) {_rows(name)} WHERE c.issuer_id <> '62560')"
        for harm, statement in (
            ("loss", f"DELETE FROM {table} WHERE id = {last}"),
            ("repeat", f"INSERT INTO {table} SELECT * FROM {table} WHERE id = {last}"),
        ):
            installation.query("BEGIN")
            try:
                # A copy without constraints, which hides the table from this connection alone.
                installation.query(f"CREATE TEMPORARY TABLE {table} AS SELECT * FROM {table}")
                installation.query(statement)
                if not any(f" {name}," in each for each in _miscounts(installation, office)):
                    yield f"The audit does not notice the {harm} of one of the {name}."
            finally:
                installation.query("ROLLBACK")


def _rows(name):
    table, way_to_carrier = ROWS[name]
    return f"FROM {table} x {way_to_carrier}"


def _miscounts(installation, office):
    for name in ROWS:
        found = dict(installation.query(f"SELECT c.issuer_id, count(*) {_rows(name)} GROUP BY 1"))
        for errand in office.errands:
            count, owed = found.get(errand.issuer, 0), errand.owed.get(name, 0)
            if count != owed:
                yield f"{errand} has {count} {name}, not {owed}."


def _mail(installation, patient):
    """A process that dies between sending a message and noting it must send it again.

    It is then the same message, by its Message-ID.
    """

    def settled():
        rows = installation.query(_MAIL)
        return not any(is_due and (patient or not tries) for _, tries, is_due in rows)

    wait_for(settled, "the mail", seconds=600)
    rows = installation.query(_MAIL)
    text = "".join(file.read_text() for file in (installation.site.folder / "mail").iterdir())
    sent = Counter(re.findall(rf"^{re.escape(installation.site.url)}(\S+)", text, re.MULTILINE))
    if len(ids := set(re.findall(r"^Message-ID:\s+(\S+)", text, re.MULTILINE))) != len(sent):
        yield f"The news of {len(sent)} submissions was mailed as {len(ids)} different messages."
    for url, tries, is_due in rows:
        if not (0 if is_due else 1) <= sent[url] <= tries:
            yield f"The news of {url} was mailed {sent[url]} times, in {tries} tries."
    for url in sent.keys() - {row[0] for row in rows}:
        yield f"News of {url} was mailed, but is not on record."
    print(f"{sent.total()} e-mails for {len(rows)} notifications.")
