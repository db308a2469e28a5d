"""A packet as a person sees it. Call these through `Sandbox.call`."""

import io
from contextlib import closing

from ratecalc.reading.intake.containers import open_content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.text import decode
from ratecalc.reading.packets.lines import text_lines

_LONGER_SIDE = 2600
"""In pixels: enough to read the 4-point type of a printed URRT."""


def page_picture(data: bytes, number: int, quarters: int = 0) -> bytes:
    """A PNG of one page of a PDF, turned clockwise."""
    import pypdfium2

    try:
        with closing(pypdfium2.PdfDocument(data)) as pdf, closing(pdf[number - 1]) as page:
            drawn = page.render(scale=_LONGER_SIDE / max(page.get_size()), rotation=90 * quarters)
            drawn.to_pil().save(picture := io.BytesIO(), "PNG", compress_level=3)
    except pypdfium2.PdfiumError as error:
        raise UnreadableFile(f"Its page {number} cannot be drawn.") from error
    return picture.getvalue()


def numbered_lines(data: bytes) -> list[str]:
    """Of a text or Word packet, as its figures cite them, with tabs between the items."""
    content = open_content("", data)
    text = "\n".join(content.pages) if content.container == "docx" else decode(data) or ""
    return [line.text for line in text_lines(text, [])]
