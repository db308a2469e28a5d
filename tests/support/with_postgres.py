"""Run pytest with a private PostgreSQL as its database: python -m tests.support.with_postgres"""

import os
import subprocess
import sys

from tests.support.processes.servers import Postgres

if __name__ == "__main__":
    if Postgres.missing:
        print(f"SKIPPED the pass on PostgreSQL: {Postgres.missing}")
        sys.exit(1 if os.environ.get("RATEDESK_NO_SKIPS") else 0)
    with Postgres() as server:
        environment = os.environ | {"RATEDESK_TEST_DATABASE_URL": server.url}
        status = subprocess.call([sys.executable, "-m", "pytest", *sys.argv[1:]], env=environment)
    sys.exit(status)
