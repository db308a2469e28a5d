"""Documents added, replaced or withdrawn, and what changed inside those that were replaced."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from enum import StrEnum
from functools import cached_property
from pathlib import PurePosixPath

from ratecalc.comparison.cells import CellChanges, changed_cells
from ratecalc.comparison.redline import Redline, redline
from ratecalc.comparison.side import ComparedFile
from ratecalc.reading import kinds
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.sandbox import Sandbox


class DocumentEvent(StrEnum):
    ADDED = "added"
    REPLACED = "replaced"
    WITHDRAWN = "withdrawn"
    UNCHANGED = "unchanged"


@dataclass(frozen=True)
class DocumentChange:
    event: DocumentEvent
    document: ComparedFile
    """The new one, unless it was withdrawn."""
    previous: ComparedFile | None = None
    """What it replaced; or, for a letter or memorandum added beside an older one, that one."""

    @cached_property
    def redline(self) -> Redline | None:
        """None where there are not two texts to compare."""
        if self.event is DocumentEvent.UNCHANGED or not self.previous:
            return None
        old, new = self.previous.pages, self.document.pages
        return redline(old, new) if all("".join(pages).strip() for pages in (old, new)) else None

    def cells(self, sandbox: Sandbox, skip: Collection[str] = ()) -> CellChanges:
        old, new = self.previous, self.document
        if not (old and old.read and new.read):
            return CellChanges(not_compared="The files are not at hand.")
        try:
            uploads = Upload(old.name, old.read()), Upload(new.name, new.read())
            return sandbox.call(changed_cells, *uploads, set(skip))
        except UnreadableFile as error:
            return CellChanges(not_compared=str(error))


def compare_documents(
    old: Sequence[ComparedFile], new: Sequence[ComparedFile]
) -> list[DocumentChange]:
    """Every document of either side, once."""
    left, right, changes = list(old), list(new), []
    for likeness in _LIKENESSES:
        scored = [(likeness(a, b), a, b) for a in left for b in right]
        for _, a, b in sorted((each for each in scored if each[0]), key=lambda each: -each[0]):
            if a in left and b in right:
                left.remove(a)
                right.remove(b)
                event = DocumentEvent.UNCHANGED if a.sha256 == b.sha256 else DocumentEvent.REPLACED
                changes.append(DocumentChange(event, b, a))
    for added in right:
        elders = (d for d in old if d.kind == added.kind and d.kind in kinds.PROSE)
        elder = max(elders, key=lambda d: _name_likeness(d, added), default=None)
        changes.append(DocumentChange(DocumentEvent.ADDED, added, elder))
    changes += [DocumentChange(DocumentEvent.WITHDRAWN, gone) for gone in left]
    return sorted(changes, key=lambda c: (list(DocumentEvent).index(c.event), c.document.name))


def _name_likeness(old: ComparedFile, new: ComparedFile) -> float:
    first, second = (PurePosixPath(each.name.lower()).stem for each in (old, new))
    return SequenceMatcher(None, first, second).ratio()


def _same_kind(old: ComparedFile, new: ComparedFile) -> float:
    known = old.kind == new.kind != kinds.SUPPORTING
    return 1 + _name_likeness(old, new) if known else 0.0


def _name_extended(old: ComparedFile, new: ComparedFile) -> float:
    """'Trend study' and 'Trend study (revised)', but not 'Exhibit 1' and 'Exhibit 12'."""
    paths = (PurePosixPath(each.name.lower()) for each in (old, new))
    short, long = sorted((path.stem for path in paths), key=len)
    extends = long.startswith(short) and not long[len(short) :][:1].isalnum()
    return _name_likeness(old, new) if extends and old.kind == new.kind else 0.0


# From the surest evidence down that two files are one document.
_LIKENESSES: tuple[Callable[[ComparedFile, ComparedFile], float], ...] = (
    lambda old, new: (old.sha256 == new.sha256) * (1 + (old.name == new.name)),
    lambda old, new: old.name == new.name and old.kind == new.kind,
    _same_kind,
    lambda old, new: old.name == new.name,
    _name_extended,
)
