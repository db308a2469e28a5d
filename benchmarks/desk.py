"""CPU time of the queue and search, up to 1,000 filings: python -m benchmarks.desk"""

import statistics
import tempfile
import time
from datetime import date
from pathlib import Path

from ratedesk.startup import start_django

PAGE = "The projected claims are trended, and adjusted for morbidity and network. " * 40


def main(folder: Path) -> None:
    start_django(folder)
    from django.core.management import call_command
    from django.db import connection, transaction
    from django.test.utils import CaptureQueriesContext

    from tests.support.app import pages_as, user
    from tests.support.decisions import filed

    call_command("migrate", verbosity=0)
    reviewer = user("reviewer", "reviewer")
    client, made = pages_as(reviewer), 0
    for size in (10, 25, 1000):
        with transaction.atomic():
            for number in range(made, size):
                latest = filed(str(10_000 + number % 50), date(2010 + number // 50, 1, 1)).latest
                latest.analysis = latest.analyses.create(status="done", report={"text": PAGE * 10})
                latest.save()
                memorandum = {"name": "memorandum.pdf", "kind": "memorandum", "pages": [PAGE] * 20}
                latest.documents.create(**memorandum, size=1, uploaded_by=reviewer)
        made = size
        for url in ("/", "/?sort=-change", "/search/?q=morbidity", "/search/?q=absent"):
            times = []
            for _ in range(9):
                with CaptureQueriesContext(connection) as queries:
                    start = time.process_time()
                    assert client.get(url, headers={"host": "localhost"}).status_code == 200
                    times.append(1000 * (time.process_time() - start))
            print(
                f"{size:>5} {url:<22} {len(queries):>2} queries {statistics.median(times):4.0f} ms"
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
