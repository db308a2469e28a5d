"""What a reader could not be sure of, and which figures that puts in doubt."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ratecalc.core.keys import Index, Key

if TYPE_CHECKING:
    from ratecalc.core.figures import Source


@dataclass(frozen=True)
class Doubt:
    """Something that was not understood, or was read but is unconfirmed.

    A figure in doubt never takes a default, nothing is recomputed from it, and no rule uses it.
    Where it was read, it is still shown as filed.
    """

    source: Source
    reason: str
    """A whole sentence: 'Table 5 has a row that was not understood: “Wellness”.'"""
    figures: tuple[Key, ...] = ()
    """A key with fewer members than its field has stands for all that begin with them."""
    text: str = ""
    """The label that was not understood, as printed."""
    place: str = ""
    """The list of labels that it stands in, where the Department can say what it means."""
    guesses: tuple[str, ...] = ()
    """What it may mean, the likeliest first."""
    arithmetic: tuple[str, ...] = ()
    """The ids of tables whose formulas it may be part of. Their filed results still stand."""
    printed: str = ""
    """The name of a printed table whose figures only wait to be compared with the page."""


class InDoubt(Exception):
    """A check asked for a figure that is in doubt."""

    def __init__(self, doubt: Doubt) -> None:
        super().__init__(doubt.reason)
        self.doubt = doubt


class Doubts:
    """A submission's doubts, by the figures that they concern."""

    def __init__(self, doubts: Iterable[Doubt] = ()) -> None:
        self._all = list(doubts)
        self._by_field: dict[str, dict[Index, Doubt]] = defaultdict(dict)
        for doubt in self._all:
            for key in doubt.figures:
                self._by_field[key.field].setdefault(key.members, doubt)
        self.by_table = {table: d for d in reversed(self._all) for table in d.arithmetic}

    def __iter__(self) -> Iterator[Doubt]:
        return iter(self._all)

    def __len__(self) -> int:
        return len(self._all)

    def about(self, key: Key) -> Doubt | None:
        if not (doubts := self._by_field.get(key.field)):
            return None
        found = (doubts.get(key.members[:length]) for length in range(len(key.members) + 1))
        return next(filter(None, found), None)

    def within(self, field: str) -> dict[Index, Doubt]:
        """Those on one field, by the members that they name."""
        return self._by_field.get(field, {})
