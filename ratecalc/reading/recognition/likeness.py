"""How alike two wordings are, and whether cells could be a field's."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from ratecalc.core.cells import Cell, CellError, Uncalculated
from ratecalc.core.labels import fold
from ratecalc.core.units import ACTUARIAL_VALUE, FACTOR, FINE_FACTOR, PMPM, Unit
from ratecalc.reading.intake.values import parse_date, parse_number

_ABBREVIATED = {
    "av": "actuarial value",
    "csr": "cost sharing reduction",
    "ehb": "essential health benefit",
    "ip": "inpatient",
    "mair": "market adjusted index rate",
    "mm": "member months",
    "op": "outpatient",
    "pair": "plan adjusted index rate",
    "ra": "risk adjustment",
    "rx": "prescription drug",
}
_FILLERS = {"a", "and", "as", "at", "by", "for", "from", "in", "of", "on", "or", "the", "to"}
# These say what kind of line it is, and little about which.
_COMMON = {"adjustment", "amount", "change", "factor", "load", "pmpm", "projected", "total"}
_SAME_WORD, _SAME_LABEL = 80, 88
_RANGES = {FACTOR: (0, 20), FINE_FACTOR: (0, 20), ACTUARIAL_VALUE: (0, 1), PMPM: (-1e5, 1e5)}


def words(text: str) -> list[str]:
    found = re.findall(r"[a-z]+[0-9]?|[0-9]+", text[:400].lower())
    spelled_out = " ".join(_ABBREVIATED.get(word, word) for word in found).split()
    return [word for word in dict.fromkeys(spelled_out) if word not in _FILLERS]


class Vocabulary:
    """The wordings of one list's lines. A word that many of them share counts for less."""

    def __init__(self, lines: Sequence[Iterable[str]]) -> None:
        self._lines = [[(fold(text), words(text)) for text in each] for each in lines]
        self._shared = Counter(
            word for each in self._lines for word in {w for _, own in each for w in own}
        )

    def likeness(self, text: str, line: int) -> float:
        """From 0, with nothing in common, to 1."""
        # Imported here, as a workbook in known words never needs it.
        from rapidfuzz.fuzz import ratio

        def is_same(a: str, b: str) -> bool:
            is_short_for = min(len(a), len(b)) >= 3 and (a.startswith(b) or b.startswith(a))
            return is_short_for or ratio(a, b) >= _SAME_WORD

        def cover(these: list[str], others: list[str]) -> float:
            met = (word for word in these if any(is_same(word, other) for other in others))
            return sum(map(self._weight, met)) / (sum(map(self._weight, these)) or 1)

        own, best = words(text), 0.0
        for folded, known in self._lines[line]:
            best = max(best, (cover(own, known) + cover(known, own)) / 2)
            if (near := ratio(fold(text), folded)) >= _SAME_LABEL:
                best = max(best, near / 100 - 0.1)
        return best

    def _weight(self, word: str) -> float:
        if word in _COMMON or word.isdigit():
            return 0.2
        return 1 / self._shared[word] ** 0.5 if self._shared[word] else 0.6


def could_be(cell: Cell, unit: Unit) -> bool:
    if isinstance(cell, CellError | Uncalculated):
        return True
    if unit.style == "date":
        return parse_date(cell) is not None
    number = parse_number(cell)
    if not unit.numeric:
        return number is None or number.is_integer()
    if number is None:
        return False
    low, high = _RANGES.get(unit, (-20, 20) if unit.style == "percent" else (-1e15, 1e15))
    return low <= number <= high
