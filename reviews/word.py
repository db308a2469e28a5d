"""Plain Word documents on the Department's letterhead."""

import io
from collections.abc import Iterable

from reviews.pdf import DEPARTMENT, printable
from reviews.rounds.letter_word import blank_document


class WordDocument:
    def __init__(self, title: str) -> None:
        self._document = blank_document(title)
        self._document.core_properties.title = title
        self._add(DEPARTMENT, "Title")
        self._add(title, "Heading 1")

    def facts(self, facts: Iterable[tuple[str, str]]) -> None:
        for label, value in facts:
            self._add(f"{label}\t{value}", "Fact")

    def paragraphs(self, texts: Iterable[str]) -> None:
        for text in texts:
            self._add(text, "Opening")

    def save(self) -> bytes:
        output = io.BytesIO()
        self._document.save(output)
        return output.getvalue()

    def _add(self, text: str, style: str) -> None:
        self._document.add_paragraph(printable(text), style)
