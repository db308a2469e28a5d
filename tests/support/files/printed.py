"""Workbooks and letters as a packet prints them."""

import io
from datetime import date

import pypdfium2
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from ratecalc.rating.age_curve import federal_curve
from tests.support.files.resaving import sheets_of

_SIZE, _PITCH, _MARGIN = 6, 9, 20


def letter(day, change):
    return (
        f"{day}\nDear Director:\nThis rate filing is for our individual plans.\n"
        f"Average Rate Change Requested: {change}\nCovered Lives: 1,376\nSincerely,\nThe actuary\n"
    )


def small_packet(issuer, year, question="Please support the trend.", answer="It is as last year."):
    """A letter, one round of objections, a table that nothing confirms, and one plan's rates."""
    start = f"1/1/{year}"
    rates = (
        f"{issuer}PA0010001\tRating Area 1\tNo Preference\t{age}\t{300 * factor:.2f}"
        for age, factor in zip(
            ["0-14", *range(15, 64), "64 and over"], federal_curve(year).values(), strict=True
        )
    )
    lines = [
        *(f"May 21, {year - 1}", "Dear Director:", "This rate filing is for our plans."),
        *("Market: Individual", f"Effective Date: {start}", f"HIOS Issuer ID: {issuer}"),
        *(
            "Average Rate Change Requested: 2.8%",
            "Covered Lives: 1,376",
            "Sincerely,",
            "An actuary",
        ),
        *("Responses to Objections", f"Question 1: {question}", f"Response: {answer}"),
        *("PA Rate Template Part I", "Table 0. Identifying Information"),
        *("Market Segment:\tIndividual", f"Rate Effective Date:\t{start}"),
        *("Table 6. Retention", "Administrative Expenses\t9.00%", "Profit/Contingency\t2.00%"),
        *(f"{year} Rates Table Template v9.0", f"HIOS Issuer ID*\t{issuer}"),
        *(f"Rate Effective Date*\t{start}", f"Rate Expiration Date*\t12/31/{year}"),
        "Plan ID*\tRating Area ID*\tTobacco*\tAge*\tIndividual Rate*",
        *rates,
    ]
    return "\n".join(lines) + "\n"


def printed_rows(path):
    """The rows of each sheet of a sample, as text."""

    def shown(cell):
        if isinstance(cell, date):
            return f"{cell.month}/{cell.day}/{cell.year}"
        return f"{cell:.12g}" if isinstance(cell, float) else " ".join(str(cell).split())

    return [[list(map(shown, row)) for row in sheet.rows] for sheet in sheets_of(path)]


def as_tabbed(sheets):
    return "".join("\t".join(row) + "\n" for rows in sheets for row in rows if any(row))


def as_pdf(sheets, rows_on_a_page=200, repeated=0, sideways=False):
    """Each sheet as wide as it needs. Its first `repeated` rows head each of its pages."""
    file = io.BytesIO()
    canvas = Canvas(file)
    for rows in sheets:
        widths = [
            8 + max(stringWidth(cell, "Helvetica", _SIZE) for cell in column)
            for column in zip(*rows, strict=True)
        ]
        for top in range(repeated, len(rows), rows_on_a_page):
            shown = rows[:repeated] + rows[top : top + rows_on_a_page]
            width = sum(widths) + 2 * _MARGIN
            height = min(rows_on_a_page + repeated, len(rows)) * _PITCH + 2 * _MARGIN
            canvas.setPageSize((height, width) if sideways else (width, height))
            if sideways:
                canvas.translate(height, 0)
                canvas.rotate(90)
            canvas.setFont("Helvetica", _SIZE)
            for at, row in enumerate(shown):
                for column, cell in enumerate(row):
                    middle = _MARGIN + sum(widths[:column]) + widths[column] / 2
                    canvas.drawCentredString(middle, height - _MARGIN - at * _PITCH, cell)
            canvas.showPage()
    canvas.save()
    return file.getvalue()


def as_scan(text, turned=0):
    file = io.BytesIO()
    canvas = Canvas(file, pagesize=(340, 160))
    for at, line in enumerate(text.splitlines()):
        canvas.drawString(20, 140 - 18 * at, line)
    canvas.save()
    picture = pypdfium2.PdfDocument(file.getvalue())[0].render(scale=300 / 72).to_pil()
    picture.rotate(turned, expand=True).save(scan := io.BytesIO(), "PDF", resolution=300)
    return scan.getvalue()
