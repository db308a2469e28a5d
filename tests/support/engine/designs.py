"""A small generated filing whose workbooks a test retypes, cell by cell."""

from functools import cache

from ratecalc import generator
from ratecalc.core.cells import position
from ratecalc.development.bundle import Bundle
from ratecalc.development.prior import PriorFiling
from ratecalc.generator.benefits import plans_and_benefits
from ratecalc.generator.crosswalk import crosswalk
from ratecalc.generator.workbook import save
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload

YEAR = 2024
BENEFITS, CROSSWALK = "plans-and-benefits.xlsx", "crosswalk.xlsx"
STEADY, OVERHAULED = 0, 1
"""The first issuer renews its eight plans as they were. The second overhauls its own."""


@cache
def _market():
    return generator.Market(issuers=2, overhaul=YEAR)


@cache
def submission(issuer=STEADY, year=YEAR):
    return _market().filing(_market().issuers[issuer], year)[-1]


@cache
def readings(issuer=STEADY, year=YEAR):
    """Shared: do not change them."""
    files = generator.uploads(submission(issuer, year))
    return [read_document(file) for file in files if not file.name.endswith(".pdf")]


@cache
def last_year(issuer=STEADY):
    return PriorFiling.of(Bundle(readings(issuer, YEAR - 1)))


def generated(issuer=STEADY):
    """An edit that puts this filing in the sample's place."""

    def edit(documents):
        documents[:] = [
            type(each)(**vars(each) | {"figures": dict(each.figures)}) for each in readings(issuer)
        ]

    return edit


def retyped(file=BENEFITS, sheet=-1, **cells):
    """An edit of the steady issuer's workbook, as in `retyped(C8="72.90%")`. None clears."""

    def edit(documents):
        sheets = {BENEFITS: plans_and_benefits, CROSSWALK: crosswalk}[file](submission())
        for cell, value in cells.items():
            sheets[sheet].cells[position(cell)] = value or ""
        others = [each for each in documents if each.file != file]
        documents[:] = [*others, read_document(Upload(file, save(sheets)))]

    return edit
