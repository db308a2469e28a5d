"""Letters and memoranda: their text, and the figures that they state."""

from ratecalc.core.wording import listing
from ratecalc.reading import kinds
from ratecalc.reading.intake.containers import Content
from ratecalc.reading.prose.agreement import agreed
from ratecalc.reading.prose.letter import statements
from ratecalc.reading.prose.memorandum import memoranda
from ratecalc.reading.prose.parts import Text
from ratecalc.reading.result import Reading
from ratecalc.templates.letter import HEADLINE_FIGURES


def kind_of(content: Content) -> str:
    """That of the first document in the file."""
    parts = Text(content.file, content.pages).parts
    return parts[0].kind if parts else kinds.SUPPORTING


def read(content: Content, reading: Reading) -> None:
    text = Text(content.file, content.pages)
    own = [part for part in text.parts if part.kind == reading.kind]
    others = {p.kind: p for p in reversed(text.parts) if p.kind in kinds.PROSE and p not in own}
    if own and others:
        held = listing(
            f"“{kinds.NAMES[part.kind]}” from {text.source(part.start).cell}"
            for part in reversed(others.values())
        )
        reading.notes.append(f"It also holds {held}. Send each document as a file of its own.")
    if reading.kind == kinds.MEMORANDUM:
        reading.version = own[0].version if own else reading.version
        reading.memoranda = memoranda(text, own or [text.whole])
    if reading.kind == kinds.COVER_LETTER:
        letters = [statements(text, part) for part in own or [text.whole]]
        reading.figures, reading.disputed = agreed(letters)
        reading.notes += reading.disputed.values()
        for field in HEADLINE_FIGURES:
            if field.key() not in reading.disputed:
                reading.expect(field.label, field.key() in reading.figures)
