"""LibreOffice opens each kind of Word file. It is slow to start, so all share one run."""

import shutil
import subprocess

import pytest

from filings.services.parameters import set_parameter
from reviews.decisions.determination import explanation_docx
from reviews.public.bulletin import notice_docx, notice_of
from reviews.rounds.letter_word import letter_docx
from tests.support.application.app import sent
from tests.support.application.decisions import approve, objected

TYPED = "Trend <b> & “quotes”"


def word_files(supervisor):
    """By name: the file, and words that it must show. Add each new kind here."""
    set_parameter(supervisor, 2019, "review_threshold", 0.10, "The earlier threshold")
    submission = sent("upmc-2019-revised")
    letter = objected(submission.filing, TYPED)
    decision = approve(submission, unreasonable=False, explanation=TYPED)
    return {
        "letter": (letter_docx(letter), TYPED),
        "notice": (notice_docx(notice_of(2019, "individual")), "average rate change of +12.1%"),
        "determination": (explanation_docx(decision.determination), TYPED),
    }


@pytest.mark.slow
@pytest.mark.django_db
@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_opens_each_word_file(supervisor, tmp_path):
    files = word_files(supervisor)
    for name, (content, _) in files.items():
        (tmp_path / f"{name}.docx").write_bytes(content)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "txt:Text (encoded):UTF8"]
    names = [f"{name}.docx" for name in files]
    subprocess.run([*command, *names], cwd=tmp_path, check=True, capture_output=True, timeout=240)
    for name, (_, words) in files.items():
        assert words in (tmp_path / f"{name}.txt").read_text(encoding="utf-8"), name
