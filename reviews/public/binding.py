"""Binding files into one bookmarked PDF. It parses them, so call it through `Sandbox.call`."""

import io
from collections.abc import Sequence
from typing import NamedTuple

from pypdf import PdfReader, PdfWriter
from reportlab.platypus import Flowable

from ratecalc.reading.intake.text import decode
from reviews import pdf

_LONGEST_SET = 100_000
"""In bytes: a letter or a memorandum, which is set in a second or two."""


class Enclosure(NamedTuple):
    section: str
    title: str
    name: str
    data: bytes


def bound(title: str, enclosures: Sequence[Enclosure]) -> bytes:
    """Contents first. A file that is no PDF, or cannot be opened, is attached as it is."""
    opened = [_opened(each.data) for each in enclosures]
    readers = [
        reader or _stand_in(title, each) for reader, each in zip(opened, enclosures, strict=True)
    ]
    # The contents' own length moves every page after them.
    length = len(_contents(title, enclosures, readers, 1).pages)
    writer = PdfWriter()
    writer.append(_contents(title, enclosures, readers, length), "Contents")
    sections = {}
    for number, (each, reader) in enumerate(zip(enclosures, readers, strict=True), 1):
        start = len(writer.pages)
        # Annotations stay, since an issuer may have redacted with them.
        writer.append(reader, import_outline=False, excluded_fields=["/AA", "/B"])
        if each.section not in sections:
            sections[each.section] = writer.add_outline_item(title=each.section, page_number=start)
        mark = f"{each.title}: {each.name}"
        writer.add_outline_item(title=mark, page_number=start, parent=sections[each.section])
        if opened[number - 1] is None:
            writer.add_attachment(f"{number} {each.name}", each.data)
    writer.add_metadata({"/Title": pdf.printable(title), "/Author": pdf.DEPARTMENT})
    writer.page_mode = "/UseOutlines"
    writer.write(whole := io.BytesIO())
    return whole.getvalue()


def _opened(data: bytes) -> PdfReader | None:
    if b"%PDF-" not in data[:1024]:
        return None
    try:
        reader = PdfReader(io.BytesIO(data))
        # Without its list of layers, a page would show what a hidden layer holds.
        if "/OCProperties" in reader.root_object or not reader.pages:
            return None
        PdfWriter().append(reader, import_outline=False)
    except Exception:  # A damaged PDF can fail in any way.
        return None
    return reader


def _stand_in(title: str, enclosure: Enclosure) -> PdfReader:
    """Plain text is set out as well. A Word file is not, as that could show text that it hides."""
    where = "Open it from your reader's attachments, or download it from the filing's page."
    story: list[Flowable] = [pdf.paragraph(f"{enclosure.name} is attached to this PDF. {where}")]
    if enclosure.name.lower().endswith(".txt") and len(enclosure.data) <= _LONGEST_SET:
        lines = (decode(enclosure.data) or "").splitlines()
        story += (pdf.paragraph(line) for line in lines if line.strip())
    return PdfReader(io.BytesIO(pdf.document(enclosure.title, story, footer=title, numbered=False)))


def _contents(
    title: str, enclosures: Sequence[Enclosure], readers: Sequence[PdfReader], length: int
) -> PdfReader:
    rows, page = [], length + 1
    for each, reader in zip(enclosures, readers, strict=True):
        rows.append([each.section, each.title, each.name, page])
        page += len(reader.pages)
    header = ["Sent with", "Document", "File", "Page"]
    table = pdf.table(header, rows, widths=[3, 4, 5, 1], numeric=[3])
    return PdfReader(io.BytesIO(pdf.document(title, [table])))
