"""Reading an issuer's answers to the standard questions, and its completeness checklist."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ratecalc.reading.prose.responses import lines_of, sections, words_of

_MOST_QUESTIONS, _MOST_LINES, _FULL_LINE = 40, 1500, 60
_HEADING = re.compile(r"standard(?:ized)?\s+questions", re.I)
_CHECKLIST = re.compile(r"completeness\s+(?:and|&)\s+redaction", re.I)
_REQUEST = re.compile(
    r"\?$|\bplease,? (?:also )?(?:provide|confirm|explain|identify|complete|describe|support"
    r"|clarify|demonstrate|show|state|list|give|say|submit|indicate|discuss)\b"
    r"|^(?:provide|confirm|explain|identify|describe|demonstrate|show|state|list|give)\b",
    re.I,
)
_PART = re.compile(r"^(?:\(?(?:[a-z]|[ivx]{1,4})[.)]\s+)+")
_LABEL = re.compile(r"^(?:\w+ )?(?:answer|response)(?: \d+\w?)?\s*[:.]\s*", re.I)
_REFERENCE = re.compile(
    r"([A-Z](?:\.\d+)?(?:\.[A-Z])?)\.?(?=\s)(?<=[.\d])|([A-Z]\.\d+\.[A-Z])(?=\s)"
)
_MARKS = re.compile(
    r"\s(?P<completed>[Xx✓✔☒])(?:\s+(?P<redacted>Y|N|Yes|No)(?!\S))?"
    r"(?:\s+(?P<pages>\d[\d ,–-]*?))?(?:\s+(?P<justified>Y|Yes|N/?A|N|No))?$"
)


class Answer(NamedTuple):
    text: str
    """Empty where the question is repeated and nothing follows."""
    page: int


class Ticked(NamedTuple):
    completed: bool = False
    redacted: bool | None = None
    pages: str = ""
    justified: bool | None = None


def has_standard_questions(pages: Sequence[str]) -> bool:
    return any(_HEADING.search(page) for page in pages)


def standard_answers(pages: Sequence[str], titles: Sequence[str]) -> dict[int, Answer]:
    """By position in `titles`. A section is known by its topic, and failing that by its number."""
    lines = [(at, line) for at, page in enumerate(pages, 1) for line in lines_of(page)]
    starts = [at for at, (_, line) in enumerate(lines) if _HEADING.search(line)]
    # The heading may stand in a table of contents too, or the file may be the answers alone.
    readings = [_read(lines[at : at + _MOST_LINES], titles) for at in starts[-5:] or [0]]
    on_topic, found = max(reversed(readings), key=lambda each: each[0])
    is_sure = on_topic >= min(2, len(titles)) if starts else on_topic > 0.7 * len(titles)
    return found if is_sure else {}


def _read(lines: list[tuple[int, str]], titles: Sequence[str]) -> tuple[int, dict[int, Answer]]:
    """With how many of them were known by their topic."""
    texts = [line for _, line in lines]
    texts = texts[: next((at for at, t in enumerate(texts) if at and _CHECKLIST.search(t)), None)]
    asked = dict.fromkeys(range(1, _MOST_QUESTIONS), "") | dict(enumerate(titles, 1))
    by_topic: dict[int, Answer] = {}
    by_number: dict[int, Answer] = {}
    for section in sections(texts, asked):
        answer = Answer(" ".join(_statements(section.lines)), lines[section.line][0])
        own = section.number - 1
        if (at := _topic(section.lines, titles, own)) is not None:
            by_topic.setdefault(at, answer)
        elif own < len(titles):
            by_number[own] = answer
    # Numbers are trusted only in a document that numbers the topics as the Department does.
    return len(by_topic), (by_number if len(by_topic) * 2 >= len(titles) else {}) | by_topic


def _topic(lines: list[str], titles: Sequence[str], own: int) -> int | None:
    for opening in (lines[0][:80], " ".join(lines)[:250]):
        said = _stems(opening)
        shares = [len(said & _stems(title)) / max(len(_stems(title)), 1) for title in titles]
        best = max(range(len(titles)), key=lambda at: (shares[at], at == own), default=None)
        if best is not None and shares[best] >= (0.5 if best == own else 0.6):
            return best
    return None


def _stems(text: str) -> set[str]:
    return {word.rstrip("s")[:6] for word in words_of(text)} - {"and", "of", "the", "in", "a"}


def _statements(lines: list[str]) -> Iterator[str]:
    """All but the heading and the sentences that ask."""
    is_headed = len(lines) > 1 and len(lines[0]) < _FULL_LINE and not lines[0].endswith(".")
    for paragraph in _unwrapped(lines[is_headed:]):
        for sentence in re.split(r"(?<=[a-z0-9%)A-Z]{2}[.?])\s+(?=[A-Z])", paragraph):
            said = _LABEL.sub("", _PART.sub("", sentence))
            if said and not _REQUEST.search(said):
                yield said


def _unwrapped(lines: list[str]) -> list[str]:
    paragraphs: list[str] = []
    runs_on = False
    for line in filter(None, lines):
        if runs_on and not _LABEL.match(line):
            paragraphs[-1] += f" {line}"
        else:
            paragraphs.append(line)
        runs_on = len(line) > _FULL_LINE and line[-1] not in '.?:"”' and "\t" not in line
    return paragraphs


def filed_checklist(
    pages: Sequence[str], items: Mapping[str, tuple[str, str]]
) -> dict[str, Ticked]:
    """`items` gives each row's reference ("D.1.A") and title. One not found is left out."""
    lines = [line for page in pages for line in lines_of(page)]
    starts = [at for at, line in enumerate(lines) if _CHECKLIST.search(line)]
    rows: dict[str, list[str]] = {}
    reference = ""
    for line in lines[starts[0] :][:_MOST_LINES] if starts else ():
        if match := _REFERENCE.match(line):
            reference = match[1] or match[2]
        rows.setdefault(reference, []).append(" ".join(line.split())[:300])
    found = {}
    for key, (reference, title) in items.items():
        wanted, theirs = _stems(title), rows.get(reference.rstrip("."), [])
        row = max(theirs, key=lambda line: len(wanted & _stems(line)), default="")
        if wanted & _stems(row) and (marks := _MARKS.search(row)):
            redacted, justified = (_yes(marks[name]) for name in ("redacted", "justified"))
            found[key] = Ticked(True, redacted, marks["pages"] or "", justified)
    return found


def _yes(mark: str | None) -> bool | None:
    return {"Y": True, "Yes": True, "N": False, "No": False}.get(mark or "")
