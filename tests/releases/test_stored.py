import re
import tarfile
from pathlib import Path

import pytest

from tests.support.processes.site import Site

RELEASES = sorted(Path(__file__).parent.glob("*.tar.xz"))
_VERIFY = "from tests.releases.contents import verify; verify()"


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_database_of_each_release_migrates_and_opens(release, tmp_path):
    with tarfile.open(release) as archive:
        for member in archive:
            if member.isfile():
                (tmp_path / member.name).parent.mkdir(parents=True, exist_ok=True)
                (tmp_path / member.name).write_bytes(archive.extractfile(member).read())
    site = Site(tmp_path)
    site.run("manage", "migrate")
    site.run("verify")
    said = site.run("manage", "shell", "--no-imports", "-c", _VERIFY)
    assert int(re.search(r"(\d+) pages opened", said)[1]) > 50
