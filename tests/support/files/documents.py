"""Reading back the documents that Ratedesk writes."""

import pypdfium2


def pdf_text(content):
    """All its text, on one line."""
    pages = (page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(content))
    return " ".join(" ".join(pages).split())
