"""Cutting what a supervisor sent into one set of files for each filing."""

from collections import defaultdict
from pathlib import PurePosixPath
from posixpath import commonpath, dirname
from typing import NamedTuple

from ratecalc.core.wording import counted, listing
from ratecalc.parameters import HOME_STATE
from ratecalc.reading.intake.containers import sniff
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.uploads import Upload, unpack, zip_members
from ratecalc.reading.rates.puf import PufSource, plan_markets, split_puf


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


def from_puf(rates: PufSource, attributes: PufSource | None = None) -> list[Source]:
    """One for each of Pennsylvania's issuers, years and markets. Raises UnreadableFile."""
    split = split_puf(rates, HOME_STATE, plan_markets(attributes) if attributes else None)
    guessed = "The Rate PUF names no market, so it was taken from the dates of the rates."
    sources = [
        Source(part.upload.name, [part.upload], part.market, guessed * part.market_inferred)
        for part in sorted(split.parts, key=lambda part: part.year)
    ]
    plans = defaultdict(list)
    for plan, reason in split.left_out.items():
        plans[reason].append(plan)
    return sources + [
        Source(f"{counted(len(ids), 'plan')}: {listing(ids, 3)}", [], left_out=reason)
        for reason, ids in plans.items()
    ]
