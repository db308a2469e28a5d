"""`ratedesk generate`."""

import json

import pytest

from ratedesk.cli import main

SMALL = ["--issuers", "2", "--plans", "1"]


def test_it_writes_folders_that_check_accepts(tmp_path, capsys):
    assert main(["generate", str(tmp_path), *SMALL, "--year", "2025", "--years", "2"]) == 0
    folders = sorted(file.parent.relative_to(tmp_path) for file in tmp_path.rglob("urrt.xlsx"))
    assert [folder.as_posix() for folder in folders] == [
        f"{year}/individual/{each}"
        for year in (2024, 2025)
        for each in ("00101/1", "00102/1", "00102/2")
    ]
    assert capsys.readouterr().out.count("Example Mutual (fictional)") == 2

    assert main(["check", str(tmp_path / folders[-1]), "--json"]) == 0
    filing = json.loads(capsys.readouterr().out)["filing"]
    assert (filing["issuer_id"], filing["plan_year"]) == ("00102", 2025)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--year", "2020", "--years", "2"], "year must be from 2020 to 2060, not 2019"),
        (["--quarter", "3"], "Only small-group rates"),
        (["--years", "0"], "at least 1"),
        (["--plans", "5000"], "plans must be from 1 to 2000"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(tmp_path, capsys, options, message):
    assert main(["generate", str(tmp_path), *options]) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_it_does_not_write_among_earlier_files(tmp_path, capsys):
    (tmp_path / "2027" / "individual").mkdir(parents=True)
    assert main(["generate", str(tmp_path), *SMALL]) == 2
    assert "already exists" in capsys.readouterr().err


def test_a_file_in_place_of_the_folder_is_named(tmp_path, capsys):
    (tmp_path / "notes").touch()
    assert main(["generate", str(tmp_path / "notes"), *SMALL]) == 2
    assert "Not a directory" in capsys.readouterr().err
