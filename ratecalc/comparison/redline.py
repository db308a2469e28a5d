"""A word-level redline of two texts, ignoring line breaks, page breaks, headers and footers."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal, NamedTuple

from ratecalc.comparison.alignment import gaps

_EDGE_LINES = 4
_CONTEXT_WORDS = 12
_PAGE_NUMBER = re.compile(r"\bpage \d+(?: ?(?:of|/) ?\d+)?|^\d+ of \d+$", re.IGNORECASE)
_NUMBER_AT_AN_END = re.compile(r"^[-– ]*(\d{1,4})(?![\d.,%/)])|(?<![\d.,$/])(\d{1,4})[-– ]*$")
_INNER_HYPHEN = re.compile(r"(?<=[^\W\d])-(?=[^\W\d])")
# PDF extraction leaves U+0002 or U+FFFE where a word was broken at the end of a line.
_SOFT_HYPHEN = re.compile("[\x02\ufffe\xad]\\s*|\u200b")
_TYPOGRAPHY = str.maketrans("\u2018\u2019“”\u2010\u2011–—−", "''\"\"-----")


class Passage(NamedTuple):
    kind: Literal["same", "removed", "added"]
    text: str


class Edit(NamedTuple):
    """One change with the words around it. Pages count from 1."""

    before: str
    removed: str
    added: str
    after: str
    old_page: int
    new_page: int


@dataclass(frozen=True)
class Redline:
    passages: list[Passage]
    """The whole text."""
    edits: list[Edit]

    def __bool__(self) -> bool:
        return bool(self.edits)

    @property
    def excerpts(self) -> list[tuple[int, list[Passage]]]:
        """The edits with the words around them, each with its page. Neighbours share one."""
        found: list[tuple[int, list[Passage]]] = []
        edits = iter(self.edits)
        lead: list[Passage] | None = []
        for is_same, run in groupby(self.passages, lambda passage: passage.kind == "same"):
            passages = list(run)
            words = passages[0].text.split()
            if not is_same:
                page = next(edits).new_page
                if lead is not None:
                    found.append((page, lead))
                found[-1][1].extend(passages)
                lead = None
            elif len(words) <= 2 * _CONTEXT_WORDS:
                (found[-1][1] if lead is None else lead).extend(passages)
            else:
                if found:
                    found[-1][1].append(Passage("same", " ".join(words[:_CONTEXT_WORDS]) + " …"))
                lead = [Passage("same", "… " + " ".join(words[-_CONTEXT_WORDS:]))]
        return found


class _Word(NamedTuple):
    text: str
    page: int


def redline(old_pages: Sequence[str], new_pages: Sequence[str]) -> Redline:
    documents = [[_lines(page) for page in pages] for pages in (old_pages, new_pages)]
    furniture = _furniture(documents[0]) | _furniture(documents[1])
    old, new = (_words(pages, furniture) for pages in documents)
    found = gaps(*([_plain(word.text) for word in words] for words in (old, new)))
    passages, edits, done = [], [], 0
    for gap in found:
        start, stop = gap.new.start, gap.new.stop
        removed, added = _joined(old[gap.old.start : gap.old.stop]), _joined(new[start:stop])
        passages += [
            Passage("same", _joined(new[done:start])),
            Passage("removed", removed),
            Passage("added", added),
        ]
        before = _joined(new[max(start - _CONTEXT_WORDS, 0) : start])
        after = _joined(new[stop : stop + _CONTEXT_WORDS])
        pages = _page(old, gap.old.start), _page(new, start)
        edits.append(Edit(before, removed, added, after, *pages))
        done = stop
    passages.append(Passage("same", _joined(new[done:])))
    return Redline([passage for passage in passages if passage.text], edits)


def _lines(page: str) -> list[str]:
    text = _SOFT_HYPHEN.sub("", unicodedata.normalize("NFKC", page))
    return [" ".join(words) for line in text.splitlines() if (words := line.split())]


def _forms(line: str, page: int) -> set[str]:
    """What a header or footer has in common from page to page. Only a number that keeps step
    with the page is overlooked, so that a table's rows are never taken for one.
    """
    return {
        _PAGE_NUMBER.sub("\0", line),
        _NUMBER_AT_AN_END.sub(lambda number: f"\0{int(number[1] or number[2]) - page}", line),
    }


def _furniture(pages: list[list[str]]) -> set[str]:
    counts = Counter(
        form
        for number, lines in enumerate(pages, 1)
        for form in {
            form
            for line in (*lines[:_EDGE_LINES], *lines[-_EDGE_LINES:])
            for form in _forms(line, number)
        }
    )
    repeated = {form for form, count in counts.items() if count >= max(2, len(pages) * 0.4)}
    # "Page 3 of 9", or a page's own number, needs no repeating to be known.
    return repeated | {"\0", "\0" + "0"}


def _words(pages: list[list[str]], furniture: set[str]) -> list[_Word]:
    words: list[_Word] = []
    for number, lines in enumerate(pages, 1):
        body = lines
        for _ in ("top", "bottom"):
            edge = (not _forms(line, number) & furniture for line in body[:_EDGE_LINES])
            skip = next((at for at, is_body in enumerate(edge) if is_body), _EDGE_LINES)
            body = body[skip:][::-1]
        for line in body:
            for at, word in enumerate(line.split()):
                # Within a line too, so that "short- and" reads the same wherever the line ends.
                if words and word[0].isalpha() and _is_broken(words[-1].text):
                    whole = words[-1].text + (" " if at else "") + word
                    words[-1] = words[-1]._replace(text=whole)
                else:
                    words.append(_Word(word, number))
    return words


def _is_broken(word: str) -> bool:
    return word.endswith("-") and word[-2:-1].isalpha()


def _plain(word: str) -> str:
    word = word if word.isascii() else word.translate(_TYPOGRAPHY)
    return _INNER_HYPHEN.sub("", word.replace(" ", "")) if "-" in word else word


def _joined(words: list[_Word]) -> str:
    return " ".join(word.text for word in words)


def _page(words: list[_Word], at: int) -> int:
    return words[min(at, len(words) - 1)].page if words else 1
