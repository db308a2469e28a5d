"""Cutting what a supervisor sent into one set of files for each filing."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import PurePosixPath
from posixpath import commonpath, dirname
from typing import NamedTuple

from ratecalc.core.wording import counted, listing
from ratecalc.parameters import HOME_STATE
from ratecalc.reading.intake.containers import sniff
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.streamed import StreamedTable
from ratecalc.reading.intake.uploads import Upload, unpack, zip_members
from ratecalc.reading.public_files import PublicFiling, is_public_file, split_public_files
from ratecalc.reading.rates.puf import PufSource

_HEAD_BYTES = 20_000


class Source(NamedTuple):
    name: str
    files: list[Upload]
    market: str = ""
    """For files that state none."""
    caution: str = ""
    left_out: str = ""
    """Why there is nothing to load."""


def from_zip(archive: Upload) -> list[Source]:
    """One for each folder at the first level where the zip branches. Raises UnreadableFile."""
    if sniff(archive.data) != "zip":
        raise UnreadableFile(f"{archive.name} is not a zip.")
    members = zip_members(archive.data)
    depth = len(PurePosixPath(commonpath([dirname(file.name) for file in members])).parts) + 1
    folders = defaultdict(list)
    for file in members:
        folders["/".join(file.name.split("/")[:-1][:depth]) or archive.name].append(file)
    return [Source(name, unpack(files)) for name, files in sorted(folders.items())]


def from_packets(uploads: Sequence[Upload]) -> list[Source]:
    """One for each file, given singly or zipped. Raises TooMuchInput."""
    return [Source(file.name, [file]) for file in unpack(uploads)]


def from_puf(rates: PufSource, attributes: PufSource | None = None) -> list[Source]:
    """One for each of Pennsylvania's issuers, years and markets. Raises UnreadableFile."""
    return from_tables([StreamedTable(each) for each in (rates, attributes) if each])


def holds_public_files(archive: Upload) -> bool:
    """Whether a zip is an exchange's, and not one of filings. Raises UnreadableFile."""
    files = zip_members(archive.data) if sniff(archive.data) == "zip" else []
    heads = [StreamedTable(Upload(name, data[:_HEAD_BYTES])) for name, data in files]
    return are_public_files(heads)


def are_public_files(tables: Sequence[StreamedTable]) -> bool:
    """An exchange may add a note or a data dictionary."""
    return 2 * sum(map(is_public_file, tables)) > len(tables)


def from_uploads(uploads: list[Upload]) -> list[Source]:
    """From public use files, singly or zipped. Raises UnreadableFile and TooMuchInput."""
    opened = [zip_members(each.data) if sniff(each.data) == "zip" else [each] for each in uploads]
    return from_tables([StreamedTable(file) for files in opened for file in unpack(files)])


def from_tables(tables: Sequence[StreamedTable]) -> list[Source]:
    """From an exchange's rates, with its plans and service areas. Raises UnreadableFile."""
    found = split_public_files(tables, HOME_STATE)
    if not (found.filings or found.left_out):
        raise UnreadableFile("It has no rates for Pennsylvania.")
    plans = defaultdict(list)
    for plan, reason in found.left_out.items():
        plans[reason].append(plan)
    unused = "It is not needed: it holds no rates, plans or service areas."
    return [
        *map(_source, sorted(found.filings, key=lambda filing: filing.rates.year)),
        *(
            Source(f"{counted(len(ids), 'plan')}: {listing(ids, 3)}", [], left_out=reason)
            for reason, ids in plans.items()
        ),
        *(Source(name, [], left_out=unused) for name in found.unused),
    ]


def _source(filing: PublicFiling) -> Source:
    rates, plans, areas, crosswalk = filing
    cautions = {
        "The Rate PUF names no market, so it was taken from the dates of the rates.": (
            rates.market_inferred
        ),
        "If it has several service areas, only the plans file says which plan is sold in which.": (
            areas and not plans
        ),
    }
    files = [file for file in (rates.upload, plans, areas, crosswalk) if file]
    caution = " ".join(text for text, applies in cautions.items() if applies)
    return Source(rates.upload.name, files, rates.market, caution)
