"""Holding the database and the stored files against what the uploader was told."""

from collections import defaultdict

from tests.support.processes.pipeline import FILED_CHANGE

_RESULTS = """
SELECT s.filing_id, s.analysis_id = a.id, a.average_rate_change,
  (SELECT count(*) FROM filings_finding f WHERE f.analysis_id = a.id),
  (SELECT count(*) FROM filings_plan p WHERE p.submission_id = s.id),
  (SELECT count(*) FROM filings_filedrate r WHERE r.submission_id = s.id)
FROM filings_analysis a JOIN filings_submission s ON s.id = a.submission_id
"""
_DOCUMENTS = """
SELECT s.filing_id, d.name, d.sha256
FROM filings_submission s LEFT JOIN filings_document d ON d.submission_id = s.id
  JOIN filings_filing f ON f.id = s.filing_id JOIN filings_carrier c ON c.id = f.carrier_id
WHERE c.issuer_id = '62560'
"""


def audit(installation, sent, undisturbed, poisoned):
    """What is wrong, in words. `undisturbed` was uploaded and analysed before any fault."""
    jobs, stored = defaultdict(list), _stored_files(installation)
    for job in installation.jobs():
        jobs[job.filing].append(job)
    results = {filing: tuple(row) for filing, *row in installation.query(_RESULTS)}
    expected = results[undisturbed.filing]
    if expected[:2] != (True, FILED_CHANGE) or not all(expected[2:]):
        yield f"The undisturbed upload gave {expected}."
    for filing in stored.keys() - {upload.filing for upload in sent}:
        yield f"Filing {filing} has a submission from a refused upload."
    for upload in sent:
        filing = upload.filing
        if upload.status not in (201, 503, 507, None):
            yield f"An upload was answered with {upload.status}: {upload.text}"
        if filing not in stored:
            if upload.is_acknowledged:
                yield f"The acknowledged upload to filing {filing} is lost."
            continue
        # An upload whose answer was lost may be there too, but then it must be whole.
        if upload.status == 507:
            yield f"Filing {filing} has a submission, though the disk was said to be full."
        if stored[filing] != sorted(upload.files.items()):
            yield f"The files of filing {filing} are not those that were sent."
        states = [job.status for job in jobs[filing]]
        if states != ["failed" if filing in poisoned else "done"]:
            yield f"Filing {filing} has the jobs {jobs[filing]}."
        elif filing in poisoned and jobs[filing][0].attempts != 3:
            yield f"The file that kills its worker was tried again: {jobs[filing]}."
        elif filing not in poisoned and results[filing] != expected:
            yield f"Filing {filing} has the results {results[filing]}, not {expected}."


def _stored_files(installation):
    files = defaultdict(list)
    for filing, name, sha256 in installation.query(_DOCUMENTS):
        path = sha256 and installation.site.folder / "documents" / sha256[:2] / sha256
        files[filing].append((name, path.read_bytes() if path and path.exists() else None))
    return {filing: sorted(found) for filing, found in files.items()}
