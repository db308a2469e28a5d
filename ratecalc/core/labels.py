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
    def _whole(self) -> frozenset[str]:
        return frozenset(fold(each) for each in self.spellings if "..." not in each)

    @cached_property
    def _pattern(self) -> re.Pattern[str] | None:
        """Most labels need none, and compiling one takes longer than all its matches."""
        parts = (each.split("...") for each in self.spellings if "..." in each)
        patterns = [".*".join(map(fold, each)) for each in parts]
        return re.compile("|".join(patterns)) if patterns else None

    def matches(self, cell: object) -> bool:
        if not isinstance(cell, str):
            return False
        folded, pattern = fold(cell), self._pattern
        return folded in self._whole or (pattern is not None and bool(pattern.fullmatch(folded)))

    def count_among(self, folded: set[str]) -> int:
        others = folded - self._whole if self._pattern else ()
        return len(folded & self._whole) + sum(self.is_among([each]) for each in others)

    def is_among(self, folded: Iterable[str]) -> bool:
        if self._pattern is None:
            return not self._whole.isdisjoint(folded)
        texts = list(folded)
        return not self._whole.isdisjoint(texts) or any(map(self._pattern.fullmatch, texts))
