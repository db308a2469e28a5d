"""Memoranda written for a test, in the name of khpc-2020 unless told otherwise."""

from ratecalc.reading import kinds
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload

FILE = "memorandum.txt"


def memorandum(body, issuer="53789", market="Individual", year=2020, file=FILE):
    heading = f"HIOS Issuer ID: {issuer}\nMarket: {market}\nEffective Date: 1/1/{year}"
    return as_memorandum(f"Actuarial Memorandum\n{heading}\nRates\n{body}\n".encode(), file)


def as_memorandum(text, file=FILE):
    return read_document(Upload(file, text), kinds.MEMORANDUM)


def instead(*memoranda):
    def edit(readings):
        readings[:] = [each for each in readings if each.kind != kinds.MEMORANDUM] + [*memoranda]

    return edit


def memorandum_saying(body, **identity):
    return lambda readings: instead(memorandum(body, **identity))(readings)
