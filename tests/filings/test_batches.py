"""Many filings, uploaded at once."""

import io
import zipfile
from datetime import date

import pytest

from filings.jobs.sorting import run_sorting
from filings.models.filings import Filing
from filings.services.batches import begin_batch, enter_batch, prospect_of
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.sorting import Labelled, sort_files
from tests.support.application.app import pages_as, run_jobs
from tests.support.engine.filings import uploads_of

UPMC, KHPC, DAY = "upmc-2019-initial", "khpc-2020", date(2028, 1, 1)


def zipped(name, files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for path, data in files:
            archive.writestr(path, data)
    return Upload(name, output.getvalue())


def sorted_batch(reviewer, uploads):
    batch = begin_batch(reviewer, uploads, date(2019, 5, 21))
    run_sorting(batch.pk)
    batch.refresh_from_db()
    return batch


def states(batch):
    return [prospect_of(row).state for row in batch.filings.all()]


def test_a_zip_of_serff_zips_is_sorted_confirmed_and_entered(reviewer):
    khpc = [(f"Supporting/{name}", data) for name, data in uploads_of(KHPC)]
    inner = [zipped("UPMC-131496004.zip", uploads_of(UPMC)), zipped("other.zip", khpc)]
    upload = zipped("May.zip", [*inner, ("list.txt", b"Two filings"), ("Thumbs.db", b"")])
    batch = sorted_batch(reviewer, [upload])
    first, second = batch.filings.all()
    assert (first.issuer_id, second.issuer_id) == ("53789", "62560")
    assert {file.name for file in first.files.all()} == {name for name, _ in uploads_of(KHPC)}
    assert [file["path"] for file in batch.unplaced] == ["May.zip/list.txt"]
    assert not Filing.objects.exists()

    chosen = {first.pk: {}, second.pk: {"received_on": date(2018, 5, 21)}}
    enter_batch(reviewer, batch, chosen)
    enter_batch(reviewer, batch, chosen)
    assert "Entered 0 of 2" in pages_as(reviewer).get(batch.get_absolute_url()).text
    run_jobs()
    assert states(batch) == ["entered"] * 2
    entered = Filing.objects.values_list("review__received_on", "status", "latest__number")
    assert set(entered) == {(date(year, 5, 21), "submitted", 1) for year in (2018, 2019)}
    assert Filing.objects.get(carrier__issuer_id="62560").serff_number == "UPMC-131496004"

    assert states(sorted_batch(reviewer, [upload])) == ["blocked"] * 2
    revised = sorted_batch(reviewer, uploads_of("upmc-2019-revised"))
    assert states(revised) == ["revision"]
    enter_batch(reviewer, revised, {revised.filings.get().pk: {}})
    run_jobs()
    assert revised.filings.get().submission.day_received == date(2019, 5, 21)


def test_a_filing_with_an_unreadable_file_is_held_as_a_draft(reviewer):
    batch = sorted_batch(reviewer, [*uploads_of(UPMC), Upload("more.xlsx", b"PK\x03\x04 cut")])
    enter_batch(reviewer, batch, {batch.filings.get().pk: {}})
    run_jobs()
    prospect = prospect_of(batch.filings.get())
    assert (prospect.state, prospect.filing.status) == ("held", "draft")
    assert "more.xlsx could not be read" in prospect.note


def file(path, kind="", issuer="", market="", day=DAY, plans=""):
    return Labelled(path, kind, issuer, market, day if issuer else None, plans=frozenset(plans))


@pytest.mark.parametrize(
    ("files", "sets", "strays"),
    [
        (  # Loose, or in folders by kind: a rates table is known by its plans.
            [
                file("u/1", "urrt", "A", "individual", plans="x"),
                file("u/2", "urrt", "A", "small_group", plans="y"),
                file("e/3", "pa-exhibits", "A", "small_group"),
                file("r/4", "rates", "A", plans="y"),
                file("5"),
            ],
            ["1", "234"],
            "5",
        ),
        (  # Two submissions of one filing stay apart.
            [
                *(file(path, "urrt", "A", "individual") for path in ("a/1", "b/s/2")),
                *map(file, ("a/3", "b/t/4")),
            ],
            ["13", "24"],
            "",
        ),
        (  # A misdated workbook is a finding, not a second filing.
            [
                file("1", "urrt", "A", "individual"),
                file("2", "pa-exhibits", "A", "individual", date(2027, 1, 1)),
            ],
            ["12"],
            "",
        ),
        (  # Another issuer's files never join the only complete filing.
            [
                file("a/1", "urrt", "A", "individual"),
                file("b/2", "cover-letter", "B", "individual"),
                file("b/3"),
            ],
            ["1", "23"],
            "",
        ),
    ],
)
def test_files_are_sorted_by_what_they_say_and_where_they_lie(files, sets, strays):
    found, left = sort_files(files)
    assert ["".join(sorted(f.path[-1] for f in each.files)) for each in found] == sets
    assert "".join(each.path[-1] for each in left) == strays


def test_a_packet_of_another_year_is_a_filing_of_its_own():
    files = [
        file("a/1", "urrt", "A", "individual"),
        file("a/2", "packet", "A", "individual"),
        file("b/3", "packet", "A", "individual", date(2026, 1, 1)),
        file("4", "packet", "A", "individual", date(2027, 1, 1)),
    ]
    found, left = sort_files(files)
    assert ({"".join(f.path[-1] for f in each.files) for each in found}, left) == (
        {"12", "3", "4"},
        [],
    )
