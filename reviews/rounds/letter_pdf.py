"""Objection letters and their answers, as PDF."""

from collections.abc import Iterator

from reportlab.platypus import Flowable, KeepTogether, Spacer

from filings.errors import Refused
from reviews import pdf
from reviews.dates import long_date
from reviews.models.rounds import Objection, ObjectionRound
from reviews.rounds.disclosures import changed_groups
from reviews.rounds.layout import blocks, places
from reviews.rounds.wording import follows_line, wording_of


def letter_pdf(letter: ObjectionRound) -> bytes:
    wording = wording_of(letter)
    story = [pdf.facts(wording.facts), *pdf.paragraphs(wording.opening)]
    story += pdf.paragraphs(letter.introduction)
    sections = [_objection(objection) for objection in objections_of(letter)] or [[]]
    # The closing goes with the last objection, so that it never has a page to itself.
    sections[-1] += [Spacer(0, 10), *map(pdf.paragraph, (*wording.closing, wording.signature))]
    story += map(KeepTogether, sections)
    return pdf.document(wording.title, story, footer=running_title(letter))


def answers_pdf(letter: ObjectionRound) -> bytes:
    """Until the answers are sent they are the issuer's own, and this holds none of them."""
    filing, title = letter.filing, f"Answers to objection letter {letter.number}"
    if letter.answered_at:
        facts = [
            ("Date", long_date(letter.answers_received_on or letter.answered_at)),
            ("Recorded by" if letter.answers_received_on else "Sent by", str(letter.answered_by)),
            ("Filing", str(filing)),
            ("SERFF number", filing.serff_number),
            ("Revision", str(letter.revision or "None was sent with these answers")),
            ("Note", filing.notice),
        ]
        story = [pdf.facts(fact for fact in facts if fact[1]), *_answers(letter), *_changes(letter)]
    else:
        story = [pdf.paragraph("The issuer has sent no answers to this letter.")]
    return pdf.document(title, story, footer=f"{filing} · {title}", author=str(filing.carrier))


def objections_of(letter: ObjectionRound) -> list[Objection]:
    objections = letter.objections.select_related("follows__round", "response", "resolved_by")
    return list(objections.prefetch_related("response__attachments"))


def references_of(objection: Objection) -> str:
    """The small print below an objection."""
    return "\n".join(filter(None, (follows_line(objection), *map(str, places(objection.cells)))))


def running_title(letter: ObjectionRound) -> str:
    draft = " · DRAFT" if letter.is_draft else ""
    return f"{letter.filing} · Objection letter {letter.number}{draft}"


def _objection(objection: Objection) -> list[Flowable]:
    references = pdf.paragraphs(references_of(objection), pdf.SMALL, indent=1)
    return [_heading(objection), *_text(objection.text), *references]


def _heading(objection: Objection) -> Flowable:
    return pdf.heading(objection.title or "Objection", label=f"{objection.number}.")


def _text(text: str, *, quoted: bool = False) -> list[Flowable]:
    style = pdf.QUOTED if quoted else pdf.BODY
    return [pdf.paragraph(block.text, style, label=block.label, indent=1) for block in blocks(text)]


def _answers(letter: ObjectionRound) -> Iterator[Flowable]:
    for objection in objections_of(letter):
        yield from (_heading(objection), *_text(objection.text, quoted=True))
        yield pdf.paragraph("Answer", pdf.LEAD, indent=1)
        yield from _text(objection.response.text)
        files = [file.name for file in objection.response.attachments.all() if not file.set_aside]
        if files:
            yield pdf.paragraph(f"Attached: {'; '.join(files)}", pdf.SMALL, indent=1)


def _changes(letter: ObjectionRound) -> Iterator[Flowable]:
    if letter.revision and (groups := changed_groups(letter.revision)):
        yield pdf.heading(f"Changes in submission {letter.revision.number}")
        rows = [(group.label, len(group.changes), group.explanation) for group in groups]
        yield pdf.table(("Driver", "Changes", "Why"), rows, widths=(3, 1.2, 7), numeric=[1])


def letter_name(letter: ObjectionRound, extension: str) -> str:
    return f"{letter}, {letter.filing}.{extension}"


def answers_file(letter: ObjectionRound) -> tuple[bytes, str]:
    """With its file name."""
    if not letter.answered_at:
        raise Refused(f"{letter} has not been answered.")
    return answers_pdf(letter), f"Answers to letter {letter.number}, {letter.filing}.pdf"
