"""Matching printed labels whatever their case, spacing and punctuation."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_NOISE = re.compile(r"[^a-z0-9]+")


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text[:400]).lower().replace("&", "and")
    return _NOISE.sub("", plain)


class Label:
    """The known spellings of one label. In a spelling, `...` stands for any text."""

    def __init__(self, text: str, *spellings: str) -> None:
        self.text = text.replace("...", "").strip()
        patterns = (".*".join(map(fold, each.split("..."))) for each in (text, *spellings))
        self._pattern = re.compile("|".join(patterns))

    def matches(self, cell: object) -> bool:
        return isinstance(cell, str) and self._pattern.fullmatch(fold(cell)) is not None

    def is_among(self, folded: Iterable[str]) -> bool:
        return any(map(self._pattern.fullmatch, folded))
