"""Hostile and oversized files are refused with their cause, and the next file is read."""

import json
import os
import struct
import sys
import time
import tracemalloc

import pytest

from ratecalc.reading.intake import limits
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.uploads import TooMuchInput, Upload, from_paths, unpack, zip_members
from ratecalc.reading.sandbox import Sandbox, start_spare
from ratedesk.cli import main
from tests.support.files.folders import ROOT, SAMPLES
from tests.support.files.hostile_files import HOSTILE, WORST, in_workbook
from tests.support.files.resaving import as_zip, read

URRT = Upload("urrt.xlsx", (SAMPLES / "khpc-2020/urrt.xlsx").read_bytes())


@pytest.fixture(scope="module")
def sandbox():
    with Sandbox() as started:
        yield started


@pytest.mark.parametrize("name", HOSTILE)
def test_a_hostile_file_is_kept_and_refused(sandbox, name):
    make, cause = HOSTILE[name]
    (upload,) = unpack([Upload("upload", make())])
    assert cause in sandbox.read(upload).error
    assert sandbox.read(URRT).kind == "urrt"


@pytest.mark.parametrize(
    ("function", "argument", "cause"),
    [
        (os._exit, 1, "It is damaged"),
        *[(bytearray, 1200 * limits.MB, "900 MB of memory")] * (sys.platform == "linux"),
    ],
)
def test_the_sandbox_outlives_its_child(sandbox, function, argument, cause):
    with pytest.raises(UnreadableFile, match=cause):
        sandbox.call(function, argument)
    assert sandbox.read(URRT).kind == "urrt"


def test_a_reader_that_hangs_is_stopped():
    with (
        Sandbox(seconds=0.3, patience=1) as sandbox,
        pytest.raises(UnreadableFile, match=r"0\.3 seconds"),
    ):
        sandbox.call(time.sleep, 60)


def test_the_limit_is_on_work_done_not_on_waiting_for_a_busy_host():
    with Sandbox(seconds=0.2, patience=1000) as sandbox:
        assert sandbox.call(time.sleep, 0.3) is None
        with pytest.raises(UnreadableFile, match=r"0\.2 seconds"):
            sandbox.call(sum, range(10**12))


def test_a_zip_that_understates_its_size_is_not_unpacked():
    size = 20 * limits.MB
    data = as_zip({"a": bytes(size)}).replace(struct.pack("<I", size), struct.pack("<I", 10))
    tracemalloc.start()
    try:
        with pytest.raises(UnreadableFile, match="damaged"):
            zip_members(data)
        assert tracemalloc.get_traced_memory()[1] < limits.MB
    finally:
        tracemalloc.stop()


def test_unclosed_tags_are_survived():
    cells = b'<c r="A1"><f>' * 50_000
    data = in_workbook("xl/worksheets/sheet1.xml", lambda xml: xml.replace(b"</row>", cells))
    assert "damaged" in read(data).error


def test_zips_count_together(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1500)
    with pytest.raises(TooMuchInput, match="A submission can hold at most"):
        unpack(Upload(f"{n}.zip", as_zip({"a": bytes(1000)})) for n in range(2))


def test_a_large_file_is_refused_unread(tmp_path):
    with (tmp_path / "rates.csv").open("wb") as file:
        file.truncate(101 * limits.MB)
    with pytest.raises(TooMuchInput, match="is 101 MB; the limit for one file is 100 MB"):
        from_paths([tmp_path])


def test_a_folder_loses_its_litter_and_keeps_namesakes_apart(tmp_path):
    for name in ("a/urrt.xlsx", "b/urrt.xlsx", "b/notes.txt", "a/~$urrt.xlsx", "Thumbs.db"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(b"x")
    assert [each.name for each in from_paths([tmp_path])] == [
        "a/urrt.xlsx",
        "notes.txt",
        "b/urrt.xlsx",
    ]


def test_the_command_refuses_each_and_reads_the_rest(tmp_path, capsys):
    (folder := tmp_path / "a/b").mkdir(parents=True)
    for name in WORST:
        (folder / name).write_bytes(HOSTILE[name][0]())
    (folder / URRT.name).write_bytes(URRT.data)
    assert main(["check", str(folder), "--json"]) == 2
    printed = capsys.readouterr()
    assert all(HOSTILE[name][1] in printed.err for name in WORST)
    assert json.loads(printed.out)["summary"]["plans"] == 2
    assert list(tmp_path.rglob(URRT.name)) == [folder / URRT.name]


def test_the_manual_states_the_limits_in_force():
    table = (ROOT / "docs/files.md").read_text().partition("## Limits")[2].partition("##")[0]
    for name, limit in vars(limits).items():
        if name.isupper() and name not in ("MB", "SHOWN_BYTES"):
            stated = (
                f"{limit:,}" if limit % limits.MB or "ROWS" in name else limits.megabytes(limit)
            )
            assert f" {stated}" in table, name


def test_a_spare_child_serves_one_sandbox_only():
    start_spare()
    with Sandbox() as first, Sandbox() as second:
        assert first.call(os.getpid) != second.call(os.getpid)
        assert first.read(URRT).kind == "urrt"
