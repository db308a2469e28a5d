"""What the Department has said that labels mean, and the file that carries it."""

import json
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ratecalc.core.labels import fold

FORMAT = "ratedesk-labels-1"


class LabelMapping(NamedTuple):
    place: str
    """A list of labels: the rows of Table 5, the columns of Table 10."""
    label: str
    meaning: str
    """One of that list's `meanings`."""


class LabelMappings:
    """Of two for one label, the later holds."""

    def __init__(self, mappings: Iterable[LabelMapping] = (), *, blank: bool = False) -> None:
        """blank: the file is a template that nobody has filled in."""
        self._by_label = {(each.place, label_key(each.label)): each for each in mappings}
        self.blank = blank

    def __iter__(self) -> Iterator[LabelMapping]:
        return iter(self._by_label.values())

    def __len__(self) -> int:
        return len(self._by_label)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LabelMappings) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((frozenset(self), self.blank))

    def get(self, place: str, label: str) -> LabelMapping | None:
        return self._by_label.get((place, label_key(label))) if self._by_label else None

    def to_json(self) -> str:
        content = {"format": FORMAT, "labels": [each._asdict() for each in self]}
        return json.dumps(content, indent=2, ensure_ascii=False) + "\n"


def label_key(label: str) -> str:
    """The same whatever its case, spacing and punctuation, unless it is all punctuation."""
    return fold(label) or label.strip()[:400]


NO_MAPPINGS = LabelMappings()
