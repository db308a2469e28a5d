"""The questions and answers in a packet's correspondence."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from ratecalc.reading.packet import (
    CORRESPONDENCE,
    OBJECTION_LETTER,
    RESPONSE,
    STANDARD_QUESTIONS,
    Exchange,
    PacketPart,
)
from ratecalc.reading.packets.lines import PacketLine

_NAMED = re.compile(r"(?i)(?:question|objection|request|q) ?#? ?(\d{1,2})\b[.:)]?\s*(?![a-z]$)")
_NUMBERED = re.compile(r"(\d{1,2})[.)]+\s+")
_ANSWER = re.compile(
    r"(?i)(?:(?:company )?(?:answer|response)(?: ?#? ?\d{1,2}\b[.:]?|:|$)|a\d+[.:]"
    r"|(?-i:(?:[A-Z][\w&'’]* ){1,3})(?:answer|response):)\s*"
)
_ITEM = re.compile(r"(?:- )?(?:[a-z]|[ivx]{1,4})[.)] ")
_ASKS = re.compile(r"(?i)\bplease (?!see|note|refer|find)|\?")
_END = re.compile(
    r"(?i)sincerely|conclusion:|(?:q&a )?exhibit \w{1,3}(?::|$)"
    r"|please be advised that there|related objection \d|changed items:"
)
_SERFF_FORM = re.compile(
    r"^(?:SERFF Tracking #|State: .*Filing Company|TOI/Sub-TOI|Product Name|Project Name/Number"
    r"|PDF Pipeline for SERFF).*|^- .*\((?:Supporting Document|Rate|Form)\)$|^Comments:\s*"
)
"""What SERFF prints on each page of a letter, and before each comment."""


@dataclass
class _Asked:
    number: str
    place: int
    question: list[str] = field(default_factory=list)
    answer: list[str] = field(default_factory=list)


def exchanges(
    parts: Iterable[tuple[PacketPart, Sequence[PacketLine]]], paged: bool
) -> list[Exchange]:
    found: list[Exchange] = []
    rounds, unanswered = 0, list[Exchange]()
    for part, lines in parts:
        if part.kind not in CORRESPONDENCE:
            continue
        lines = [line._replace(text=_SERFF_FORM.sub("", line.text)) for line in lines]
        asked = list(_in_table(lines, paged)) or list(_in_prose(lines, paged, part.kind))
        if part.kind == RESPONSE and asked and unanswered:
            # The response repeats the letter's questions, or only their numbers.
            open_ = {each.number: each for each in unanswered}
            for each in (each for each in asked if each.number in open_):
                at = found.index(open_.pop(each.number))
                found[at] = found[at]._replace(answer="\n".join(each.answer or each.question))
            unanswered = []
            continue
        is_round = part.kind != STANDARD_QUESTIONS
        rounds += bool(asked and is_round)
        new = [
            Exchange(
                rounds * is_round,
                each.number,
                "\n".join(each.question),
                "\n".join(each.answer),
                each.place,
                part.dated,
            )
            for each in asked
        ]
        found += new
        if part.kind == OBJECTION_LETTER:
            unanswered = new
    return found


def _in_table(lines: Sequence[PacketLine], paged: bool) -> Iterator[_Asked]:
    """Rows of a number, a request and a response."""
    rows = [(line, line.text.split("\t")) for line in lines if line.text]
    is_header = re.compile(r"(?i)[^\t]*\t[^\t]*(?:comment|request|question)[^\t]*\tresponse").match
    top = next((at for at, (line, _) in enumerate(rows) if is_header(line.text)), len(rows))
    current, count = None, 0
    for line, cells in rows[top + 1 :]:
        if len(cells) < 3:
            break
        number, question, answer = cells[:3]
        if is_header(line.text):
            continue
        # A number centred in its cell may be printed below the question's first row.
        follows_on = not number.isdigit() or number == str(count)
        if current is None or (question and not (follows_on and _ITEM.match(question))):
            count = int(number) if number.isdigit() else count + 1
            if current:
                yield current
            current = _Asked(str(count), line.page if paged else line.number)
        current.question += filter(None, [question])
        current.answer += filter(None, [answer])
    if current:
        yield current


def _in_prose(lines: Sequence[PacketLine], paged: bool, kind: str) -> Iterator[_Asked]:
    texts = [line.text.strip() for line in lines]
    opening = _NAMED if sum(bool(_NAMED.match(text)) for text in texts) else _NUMBERED
    marked = any(map(_ANSWER.match, texts))
    current, answering, last = None, False, 0
    for line, text in zip(lines, texts, strict=True):
        start = opening.match(text) or (None if current and not answering else _ANSWER.match(text))
        number = re.search(r"\d+", start[0]) if start else None
        if start and number and (int(number[0]) == last + 1 or (not last and opening is _NAMED)):
            if current:
                yield current
            last, answering = int(number[0]), start.re is _ANSWER
            current = _Asked(str(last), line.page if paged else line.number)
            text = text[start.end() :]
        elif current and _END.match(text):
            yield current
            current = None
        elif answer := _ANSWER.match(text):
            answering, text = True, text[answer.end() :]
        elif current and not marked and kind != OBJECTION_LETTER:
            finished = answering or "".join(current.question).endswith((".", "?", ":"))
            is_table = "\t" in text
            answering = is_table or (finished and not (_ITEM.match(text) or _ASKS.search(text)))
        if current and text:
            (current.answer if answering else current.question).append(text)
    if current:
        yield current
