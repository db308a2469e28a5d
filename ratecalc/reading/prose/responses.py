"""Splitting an issuer's response letter by question number. A person confirms the result."""

import re
from collections.abc import Mapping
from typing import NamedTuple

_MOST_MARKS = 1500
_ASKED = r"(?:question|objection|item|request|inquiry|comment|q)"
_NUMBER = r" ?(?:no\.? ?|number |# ?)?(?P<number>\d{1,3})(?![\d%]|[.,]\d)"
_END = r"(?P<part>\.?\(?[a-z]\)?(?=[.:)\s]|$))?(?:\s*[.:)–—-]+\s*|\t|\s*$)"
_ANSWERED = r"(?:(?:[\w&.'’]+ ){0,3}(?:answer|response|reply))"
_QUESTION = re.compile(
    rf"(?:(?:PID|Department) )?{_ASKED}{_NUMBER}(?:{_END}|\s+(?=(?-i:[A-Z])))", re.I
)
_NUMBERED_ANSWER = re.compile(rf"(?:{_ANSWERED}(?: to {_ASKED})?|a){_NUMBER}{_END}", re.I)
_ANSWER = re.compile(rf"(?:{_ANSWERED}\s*(?::|$)|(?:answer|response)\s*[.–—-]|(?-i:A:))\s*", re.I)
_BARE = re.compile(r"\(?(?P<number>\d{1,3})(?:[.):](?:\s+|$)|\t)")
_MARKUP = re.compile(r"\*\*|</?[uib]>|^\s*(?:#+|[-•])\s+")
_PAGE_NUMBER = re.compile(r"page \d+(?: of \d+)?", re.I)
_FAREWELL = re.compile(
    r"(?:sincerely|respectfully|(?:best |kind )?regards|(?:very )?truly yours)\b.{0,12}", re.I
)


class Section(NamedTuple):
    number: int
    lines: list[str]
    """From just after the number."""
    line: int


class _Mark(NamedTuple):
    line: int
    number: int
    rest: str


def split_answers(text: str, questions: Mapping[int, str]) -> dict[int, str]:
    """By number, without the question where the letter repeats it. One not found is left out."""
    found = sections(lines_of(text), questions)
    answers = {number: _answer(lines, questions[number]) for number, lines, _ in found}
    return {number: answer for number, answer in answers.items() if answer}


def lines_of(text: str) -> list[str]:
    lines = (_MARKUP.sub("", line).strip() for line in text.splitlines())
    return [line for line in lines if not _PAGE_NUMBER.fullmatch(line)]


def words_of(text: str) -> list[str]:
    return re.findall(r"[a-z0-9]+", text.lower())


def sections(lines: list[str], questions: Mapping[int, str]) -> list[Section]:
    """A number that is not among `questions` ends the section before it, and is left out."""
    asked, answered, bare = (_marks(lines, each) for each in (_QUESTION, _NUMBERED_ANSWER, _BARE))
    named, numbered = _rising(asked, lines, questions), _rising(answered, lines, questions)
    plain = _rising([mark for mark in bare if mark.number in questions], lines, questions)
    marks = named if len(named) >= len(numbered) else numbered
    # A stray "Question 3b" over an exhibit must not displace a plainly numbered letter.
    if len(plain) > 2 * len(marks) and not _repeats_questions(marks, lines, questions):
        marks = plain
    elif marks is numbered and {m.number for m in plain} >= {m.number for m in numbered}:
        ahead = zip(plain, numbered, strict=False)
        marks = plain if all(a.line < b.line for a, b in ahead) else numbered
    ends = [*(mark.line for mark in marks[1:]), len(lines)]
    return [
        Section(mark.number, _before_farewell([mark.rest, *lines[mark.line + 1 : end]]), mark.line)
        for mark, end in zip(marks, ends, strict=False)
        if mark.number in questions
    ]


def _marks(lines: list[str], pattern: re.Pattern[str]) -> list[_Mark]:
    marks = []
    for at, line in enumerate(lines):
        if match := pattern.match(line):
            part = (match.groupdict().get("part") or "").strip(".()")
            rest = f"{part}. " * bool(part) + line[match.end() :]
            marks.append(_Mark(at, int(match["number"]), rest))
    return marks[:_MOST_MARKS]


def _rising(marks: list[_Mark], lines: list[str], questions: Mapping[int, str]) -> list[_Mark]:
    """The run of rising numbers that best repeats the questions: an answer has lists of its own."""
    best: list[tuple[float, list[_Mark]]] = []
    for mark in marks:
        earlier = (each for each in best if each[1][-1].number < mark.number)
        score, run = max(earlier, key=lambda each: each[0], default=(0.0, []))
        best.append((score + 1 + 3 * _likeness(mark, lines, questions), [*run, mark]))
    return max(best, key=lambda each: each[0], default=(0.0, []))[1]


def _likeness(mark: _Mark, lines: list[str], questions: Mapping[int, str]) -> float:
    start = words_of(mark.rest or " ".join(lines[mark.line + 1 : mark.line + 3]))[:25]
    telling = {word for word in start if len(word) > 3}
    asked = set(words_of(questions.get(mark.number, "")))
    return round(len(telling & asked) / max(len(telling), 1), 1)


def _repeats_questions(marks: list[_Mark], lines: list[str], questions: Mapping[int, str]) -> bool:
    return any(_likeness(mark, lines, questions) > 0.7 for mark in marks)


def _before_farewell(lines: list[str]) -> list[str]:
    return lines[: next((at for at, line in enumerate(lines) if _FAREWELL.fullmatch(line)), None)]


def _answer(lines: list[str], question: str) -> str:
    if "\t" in lines[0].strip():
        # A table's row: the question, then the answer.
        lines = [lines[0].split("\t", 1)[1], *lines[1:]]
    labels = [_NUMBERED_ANSWER.match(line) or _ANSWER.match(line) for line in lines]
    start = next((at for at, label in enumerate(labels) if label), 0)
    asked = f" {' '.join(words_of(question))} "
    kept = []
    in_question = not any(labels)
    for line, label in zip(lines[start:], labels[start:], strict=True):
        words = words_of(line)
        is_repeated = f" {' '.join(words)} " in asked and (in_question or len(words) > 4)
        if label:
            kept.append(line[label.end() :])
        elif not (words and is_repeated):
            kept.append(line)
        in_question = is_repeated or (in_question and not words)
    return re.sub(r"\n{3,}", "\n\n", "\n".join(kept)).strip()
