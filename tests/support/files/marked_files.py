"""Generated filings with words of the caller's choice inside their files."""

import io
import re
import zipfile
from functools import cache
from xml.sax.saxutils import escape

import pypdfium2

from ratecalc.generator import Market, uploads
from ratecalc.generator.workbook import SheetDraft, save
from ratecalc.reading.intake.uploads import Upload
from reviews import pdf

_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")


@cache
def generated(issuer_id, year, market, number):
    """The files by name, and the names of the plans."""
    drawn = Market(market=market, issuers=3, plans=2)
    (issuer,) = [each for each in drawn.issuers if each.id == issuer_id]
    files = dict(uploads(drawn.filing(issuer, year)[number - 1]))
    return files, [design.name for design in issuer.designs]


def with_words(workbook, changes):
    """An xlsx file with some text replaced, written as Excel writes what XML cannot hold."""
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, zipfile.ZipFile(saved, "w") as new:
        for entry in old.infolist():
            data = old.read(entry)
            if entry.filename == "xl/sharedStrings.xml":
                for was, text in changes.items():
                    text = _NOT_IN_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(text))
                    data = data.replace(was.encode(), text.encode())
            new.writestr(entry, data)
    return saved.getvalue()


def with_page(document, text):
    """A PDF with one more page."""
    joined, saved = pypdfium2.PdfDocument(document), io.BytesIO()
    joined.import_pages(pypdfium2.PdfDocument(pdf.document("Appendix", pdf.paragraphs(text))))
    joined.save(saved)
    return saved.getvalue()


def study(name, text):
    """A workbook of no known kind."""
    sheet = SheetDraft(re.sub(r"[\[\]:*?/\\'\x00-\x1f]", "", f"{text[:5]}<img src=x>&")[:31], {})
    sheet.put("A1", "Finding", text)
    return Upload(name, save([sheet]))
