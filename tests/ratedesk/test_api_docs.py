"""docs/api.md, followed from top to bottom against a running site."""

import os
import re
import subprocess
import sys

from tests.support.files.folders import ROOT

EXAMPLE = re.compile(r"^```(sh|python)\n(.*?)^```\n(?:```text\n(.*?)^```\n)?", re.S | re.M)
RUNNERS = {"sh": ["bash", "-euo", "pipefail", "-c"], "python": [sys.executable, "-c"]}
TOKENS = {"ACTUARY": "actuary-53789", "SUPERVISOR": "supervisor", "EXCHANGE": "api-client"}


def test_each_example_prints_what_the_page_says(site):
    environment = os.environ | {"API": f"{site.url}/api/v1", "no_proxy": "127.0.0.1"}
    environment |= {f"{name}_TOKEN": site.accounts[who]["token"] for name, who in TOKENS.items()}
    page = (ROOT / "docs" / "api.md").read_text()
    examples = EXAMPLE.findall(page)
    assert 2 * len(examples) == len(re.findall("^```$", page, re.M)) > 0
    for language, code, printed in examples:
        done = subprocess.run(
            [*RUNNERS[language], code], env=environment, cwd=ROOT, capture_output=True, text=True
        )
        assert (done.returncode, done.stdout) == (0, printed), f"{code}\n{done.stderr}"
