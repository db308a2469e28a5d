import subprocess
import sys

import pytest

from tests.drill import small_disk
from tests.support.files.folders import ROOT
from tests.support.processes.servers import Postgres, Redis


def test_the_short_drill_loses_nothing():
    if missing := Postgres.missing or Redis.missing or small_disk.missing():
        pytest.skip(missing)
    command = [sys.executable, "-m", "tests.drill", "--short", "--only", "production"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.endswith("Nothing was lost.\n")
