"""Matching printed labels whatever their case, spacing and punctuation."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cached_property, lru_cache

_NOISE = re.compile(r"[^a-z0-9]+")
_FOOTNOTE = re.compile(
    r"(?:[⁰¹²³⁴-⁹]+|[(\[](?:(?:see )?(?:foot)?note )?(?:[0-9]{1,2}|[a-z])[)\]])[\s:*]*$", re.I
)


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text[:400]).lower().replace("&", "and")
    return _NOISE.sub("", plain)


def without_footnote(text: str) -> str:
    """Less a closing mark such as (1), [a] or ². `fold` drops stars and daggers."""
    return text if len(text) > 400 else _FOOTNOTE.sub("", text)


class Label:
    """The known spellings of one label. In a spelling, `...` stands for any text."""

    def __init__(self, text: str, *spellings: str) -> None:
        self.text = text.replace("...", "").strip()
        self.spellings = (text, *spellings)

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        patterns = (".*".join(map(fold, each.split("..."))) for each in self.spellings)
        return re.compile("|".join(patterns))

    def matches(self, cell: object) -> bool:
        return isinstance(cell, str) and self._pattern.fullmatch(fold(cell)) is not None

    def count_among(self, folded: Iterable[str]) -> int:
        return sum(map(bool, map(self._pattern.fullmatch, folded)))

    def is_among(self, folded: Iterable[str]) -> bool:
        return any(map(self._pattern.fullmatch, folded))
