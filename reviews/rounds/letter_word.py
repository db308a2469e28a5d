"""An objection letter as a Word document."""

import io

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Pt, RGBColor

from reviews.models.rounds import ObjectionRound
from reviews.pdf import DEPARTMENT, printable
from reviews.rounds.layout import blocks
from reviews.rounds.letter_pdf import objections_of, references_of, running_title
from reviews.rounds.wording import paragraphs_of, wording_of

_NAVY, _MUTED, _INK = RGBColor(0x17, 0x32, 0x4D), RGBColor(0x55, 0x61, 0x6E), RGBColor(0, 0, 0)
# Size, colour, left indent and hanging indent in inches, and the space before and after.
_STYLES = {
    "Normal": (11, _INK, 0, 0, 0, 6),
    "Title": (16, _NAVY, 0, 0, 0, 10),
    "Heading 1": (13, _INK, 0, 0, 0, 6),
    "Heading 2": (11, _NAVY, 0.35, 0.35, 12, 3),
    "Fact": (10, _INK, 1.3, 1.3, 0, 1),
    "Opening": (11, _INK, 0, 0, 12, 6),
    "Objection": (11, _INK, 0.35, 0, 0, 6),
    "Part": (11, _INK, 0.7, 0.35, 0, 6),
    "References": (8.5, _MUTED, 0.35, 0, 0, 4),
    "Footer": (8.5, _MUTED, 0, 0, 0, 0),
}


def letter_docx(letter: ObjectionRound) -> bytes:
    wording, document = wording_of(letter), blank_document(running_title(letter))
    document.core_properties.title = wording.title

    def add(text: str, style: str = "Normal") -> None:
        document.add_paragraph(printable(text), style)

    add(DEPARTMENT, "Title")
    add(wording.title, "Heading 1")
    for label, value in wording.facts:
        add(f"{label}\t{value}", "Fact")
    for text in paragraphs_of(wording.opening):
        add(text, "Opening")
    for block in blocks(letter.introduction):
        add(f"{block.label} {block.text}".strip())
    for objection in objections_of(letter):
        add(f"{objection.number}.\t{objection.title or 'Objection'}", "Heading 2")
        for label, text in blocks(objection.text):
            add(f"{label}\t{text}" if label else text, "Part" if label else "Objection")
        if references := references_of(objection):
            add(references, "References")
    for text in (*wording.closing, wording.signature):
        add(text, "Opening")
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def blank_document(footer: str) -> Document:
    document = docx.Document()
    properties = document.core_properties
    properties.author, properties.comments = DEPARTMENT, ""
    for name, (size, colour, left, hanging, before, after) in _STYLES.items():
        styles = document.styles
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        font, layout = styles[name].font, styles[name].paragraph_format
        font.name, font.size, font.color.rgb = "Calibri", Pt(size), colour
        layout.left_indent, layout.first_line_indent = Inches(left), Inches(-hanging)
        layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1.05
    stops = document.styles["Footer"].paragraph_format.tab_stops
    stops.clear_all()
    stops.add_tab_stop(Inches(6.5), WD_TAB_ALIGNMENT.RIGHT)
    section = document.sections[0]
    section.left_margin = section.right_margin = Inches(1)
    line = section.footer.paragraphs[0]
    line.add_run(f"{printable(footer)}\tPage ")
    line._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))
    return document
