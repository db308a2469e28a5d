"""A letter as plain text, for pasting into SERFF."""

from reviews.models.rounds import Objection, ObjectionRound
from reviews.pdf import printable
from reviews.rounds.letter_pdf import objections_of, references_of
from reviews.rounds.wording import wording_of

# Typographic marks come out of older web forms as question marks.
_PLAIN = str.maketrans(
    {"\u2018": "'", "’": "'", "“": '"', "”": '"', "–": "-", "—": "-", "−": "-", "×": "x", "÷": "/"}
    | {"≤": "<=", "≥": ">=", "…": "...", "·": "-", "²": "^2", "\N{NO-BREAK SPACE}": " "}
)


def plain_objection(objection: Objection) -> str:
    title = f"{objection.number}. {objection.title or 'Objection'}"
    return _plain(title, objection.text, references_of(objection))


def letter_parts(letter: ObjectionRound) -> list[tuple[str, str]]:
    """Each with its name."""
    wording = wording_of(letter)
    facts = "\n".join(f"{label}: {value}" for label, value in wording.facts)
    return [
        ("Opening", _plain(wording.title, facts, wording.opening, letter.introduction)),
        *((f"Objection {each.number}", plain_objection(each)) for each in objections_of(letter)),
        ("Closing", _plain(*wording.closing, wording.signature)),
    ]


def letter_text(letter: ObjectionRound) -> str:
    return "\n\n".join(text for _, text in letter_parts(letter)) + "\n"


def _plain(*paragraphs: str) -> str:
    return printable("\n\n".join(filter(None, paragraphs))).translate(_PLAIN)
