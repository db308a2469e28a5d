"""Sorting the files of many filings into one set for each, by what they say and where they lie."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from ratecalc.reading import kinds
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.archives import open_zip, unzip
from ratecalc.reading.intake.containers import sniff
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.uploads import Upload, check_size, is_litter

MOST_FILES = 10 * limits.FILES
_DEEPEST_ZIP = 2
_ONE_TO_A_FILING = (kinds.URRT, kinds.PA_EXHIBITS)
_SERFF_NUMBER = re.compile(r"(?<![A-Za-z0-9])[A-Z][A-Z0-9]{3}-G?[0-9]{9}(?![0-9])")


class Labelled(NamedTuple):
    """What one file says of itself. What it does not say is empty."""

    path: str
    kind: str = ""
    issuer_id: str = ""
    market: str = ""
    effective_date: date | None = None
    carrier: str = ""
    serff_number: str = ""
    plans: frozenset[str] = frozenset()

    @property
    def names_a_filing(self) -> bool:
        return bool(self.issuer_id and self.market and self.effective_date)


@dataclass
class FileSet:
    """The files of one filing. The first names it."""

    files: list[Labelled] = field(default_factory=list)

    @property
    def head(self) -> Labelled:
        return self.files[0]

    @property
    def carrier(self) -> str:
        return next((file.carrier for file in self.files if file.carrier), "")

    @property
    def serff_number(self) -> str:
        """SERFF names its zip for the filing. A letter may cite last year's number instead."""
        named = {number for file in self.files for number in _SERFF_NUMBER.findall(file.path)}
        stated = {file.serff_number for file in self.files if file.serff_number}
        return next((found.pop() for found in (named, stated) if len(found) == 1), "")

    def may_hold(self, file: Labelled) -> bool:
        """A workbook may be misdated. A packet of another plan year is a whole other filing."""
        ours, its = self.head.effective_date, file.effective_date
        return not (file.kind == kinds.PACKET and ours and its and ours.year != its.year)

    def can_join(self, other: "FileSet") -> bool:
        ours, theirs = ({file.kind for file in each.files} for each in (self, other))
        clash = ours & theirs & set(_ONE_TO_A_FILING)
        return not clash and _market(self.head) == _market(other.head)


def unzipped(upload: Upload, depth: int = 0) -> Iterator[Upload]:
    """Each file under its whole path, a zip counting as a folder. Raises TooMuchInput.

    A zip that cannot be opened stays as it is, so that its reader says why.
    """
    if is_litter(upload.name):
        return
    try:
        is_zip = depth < _DEEPEST_ZIP and sniff(upload.data) == "zip"
    except UnreadableFile:
        is_zip = False
    if not is_zip:
        yield upload
        return
    archive = open_zip(upload.data)
    for entry in archive.infolist():
        if not entry.is_dir():
            path = f"{upload.name}/{entry.filename}".replace("\\", "/")
            check_size(path, entry.file_size)
            yield from unzipped(Upload(path, unzip(archive, entry)), depth + 1)


def sort_files(files: Iterable[Labelled]) -> tuple[list[FileSet], list[Labelled]]:
    """By issuer and market; and the files that could belong to several filings, or to none."""
    sets, strays = _sort(list(files), 0)
    # A filing with neither a URRT nor exhibits is still a filing.
    named = [
        file
        for file in strays
        if file.names_a_filing
        and not any(_market(file) == _market(each.head) and each.may_hold(file) for each in sets)
    ]
    if more := _joined([FileSet([file]) for file in named], same_date=True):
        rest = [file for file in strays if file not in named]
        sets += more
        strays = _place([file for file in rest if file.issuer_id], sets)
        strays += [file for file in rest if not file.issuer_id]
    return sorted(sets, key=lambda each: (*_market(each.head), each.head.path)), strays


def _sort(files: list[Labelled], depth: int) -> tuple[list[FileSet], list[Labelled]]:
    here, folders = [], defaultdict(list)
    for file in files:
        parts = file.path.split("/")
        if len(parts) > depth + 1:
            folders[parts[depth]].append(file)
        else:
            here.append(file)
    heads = [file for file in here if file.kind in _ONE_TO_A_FILING and file.names_a_filing]
    strays = [file for file in here if file not in heads]
    # Side by side, a filing's only URRT and exhibits belong together though one is misdated.
    repeats = max(Counter((_market(file), file.kind) for file in heads).values(), default=0) > 1
    sets = _joined([FileSet([file]) for file in heads], same_date=repeats)
    for inside in folders.values():
        found, left = _sort(inside, depth + 1)
        if not found and not any(file.issuer_id for file in left):
            strays += left
            continue
        sets += found
        # What lies with another issuer's files is not this folder's to give away.
        strays += [file if file.issuer_id else _with_neighbours(file, left) for file in left]
    sets = _joined(sets, same_date=True)
    return sets, _place(strays, sets)


def _with_neighbours(file: Labelled, neighbours: list[Labelled]) -> Labelled:
    issuers = {each.issuer_id for each in neighbours if each.issuer_id}
    return file._replace(issuer_id=issuers.pop()) if len(issuers) == 1 else file


def _joined(sets: list[FileSet], *, same_date: bool) -> list[FileSet]:
    joined: list[FileSet] = []
    for each in sets:
        day = each.head.effective_date
        dated = (other for other in joined if not same_date or other.head.effective_date == day)
        if other := next((other for other in dated if other.can_join(each)), None):
            other.files += each.files
        else:
            joined.append(each)
    return joined


def _place(files: list[Labelled], sets: list[FileSet]) -> list[Labelled]:
    """Returns those that fit no set, or several."""
    left = []
    for file in files:
        fits = [each for each in sets if file.issuer_id in ("", each.head.issuer_id)]
        fits = [
            each for each in fits if file.market in ("", each.head.market) and each.may_hold(file)
        ]
        if len(fits) > 1 and file.plans:
            fits = [each for each in fits if any(file.plans & own.plans for own in each.files)]
        if len(fits) > 1 and file.effective_date:
            fits = [each for each in fits if each.head.effective_date == file.effective_date]
        if len(fits) == 1:
            fits[0].files.append(file)
        else:
            left.append(file)
    return left


def _market(file: Labelled) -> tuple[str, str]:
    return file.issuer_id, file.market
