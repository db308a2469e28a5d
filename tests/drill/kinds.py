"""The kinds of job that faults aim at, and how often each was cut short."""

import json
from collections import Counter, defaultdict
from datetime import datetime

from tests.drill.errands import BulkEntry, History, Mapping, Packet

WORKBOOKS, OTHER = "analysis of workbooks", "other analysis"
VERSIONS, SORTING, ENTRY = "versions of a packet", "bulk sorting", "bulk entry"
CHECKING, LOADING, REANALYSIS = "history check", "history load", "reanalysis after a mapping"
ERRAND_OF = {
    VERSIONS: Packet,
    SORTING: BulkEntry,
    ENTRY: BulkEntry,
    CHECKING: History,
    LOADING: History,
    REANALYSIS: Mapping,
}
ANALYSE, SORT, LOAD = "filings.analyse", "filings.sort_batch", "reviews.load_history"

_STATE = "j.status, j.attempts, j.worker, j.failure"
# The last column says that the job is under way, and has stored a part if it works in parts.
JOBS = f"""
SELECT j.id, s.filing_id AS filing, {_STATE}, '{ANALYSE}' AS task,
  CASE
    WHEN c.issuer_id = '62560' THEN '{WORKBOOKS}'
    WHEN c.issuer_id LIKE '{BulkEntry.digit}%' AND first.id = j.id THEN '{ENTRY}'
    WHEN first.id = j.id THEN '{OTHER}'
    WHEN c.issuer_id LIKE '{Packet.digit}%' THEN '{VERSIONS}'
    WHEN c.issuer_id LIKE '{Mapping.digit}%' THEN '{REANALYSIS}'
    ELSE '{OTHER}'
  END AS kind,
  j.progress <> ''
    AND EXISTS (SELECT 1 FROM filings_submission WHERE filing_id = f.id AND number = 1) AS is_midway
FROM filings_analysis j
  JOIN filings_submission s ON s.id = j.submission_id
  JOIN filings_filing f ON f.id = s.filing_id
  JOIN filings_carrier c ON c.id = f.carrier_id
  JOIN filings_analysis first
    ON first.id = (SELECT min(id) FROM filings_analysis WHERE submission_id = s.id)
UNION ALL
SELECT j.id, NULL, {_STATE}, '{SORT}', '{SORTING}', progress LIKE 'Reading%' FROM filings_batch j
UNION ALL
SELECT j.id, NULL, {_STATE}, '{LOAD}',
  CASE WHEN stage LIKE 'check%' THEN '{CHECKING}' ELSE '{LOADING}' END,
  CAST(results AS text) <> '[]'
FROM reviews_historyload j
"""
_TASKS = {"Analysis": ANALYSE, "Batch": SORT, "History load": LOAD}


def tries(installation):
    """When each job was started, and how often finished, by its task, id and kind.

    From the log, since a job's row does not count a try that an outage ended.
    """
    kinds = {(job.task, job.id): job.kind for job in installation.jobs()}
    started, finished, first_requests = defaultdict(list), Counter(), {}
    for line in installation.site.log.splitlines():
        if not (line.startswith("{") and line.endswith("}") and '"attempt": ' in line):
            continue
        entry = json.loads(line)
        name, _, step = entry["message"].rpartition(" ")
        if step in ("started", "finished"):
            job = _TASKS[name], entry["job"]
            # One row serves both stages of a load, and each stage is another request's.
            first_request = first_requests.setdefault(job, entry["request_id"])
            is_check = job[0] == LOAD and entry["request_id"] == first_request
            key = *job, CHECKING if is_check else kinds[job]
            if step == "started":
                started[key].append(datetime.fromisoformat(entry["time"]).timestamp())
            else:
                finished[key] += 1
    return started, finished
