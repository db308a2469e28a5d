"""Our samples, as the files of a fictional issuer. Each errand has issuers of its own."""

import io
import zipfile
from functools import cache

from tests.support.engine.relabelled import EXHIBITS, with_new_factor
from tests.support.files.printed import letter, small_packet
from tests.support.files.resaving import as_xlsx, sheets_of

_MONTHS = ("June", "July", "August", "September", "October")


def packet(issuer, year, versions):
    later = (letter(f"{month} 19, {year - 1}", "3.1%") for month in _MONTHS[: versions - 1])
    return ("".join(later) + small_packet(issuer, year)).encode()


def workbooks(issuer):
    """Of 2019: one plan, in four rating areas."""
    return {name: _reissued(data, "62560", issuer) for name, data in _upmc().items()}


def exhibits_with_a_new_label(issuer):
    """Of 2020."""
    return {EXHIBITS: _reissued(_relabelled(), "53789", issuer)}


def zipped(files):
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return saved.getvalue()


def in_folder(folder, files):
    return {f"{folder}/{name}": data for name, data in files.items()}


@cache
def _upmc():
    names = ("urrt.xlsx", EXHIBITS, "rates.xls")
    return {
        f"{name.partition('.')[0]}.xlsx": as_xlsx(sheets_of(f"upmc-2019-initial/{name}"))
        for name in names
    }


@cache
def _relabelled():
    return as_xlsx(with_new_factor())


def _reissued(workbook, old, new):
    """Only where a cell begins with the id, so that no figure changes."""
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for end in ("<", "PA"):
        was, now = f">{old}{end}".encode(), f">{new}{end}".encode()
        parts = {name: part.replace(was, now) for name, part in parts.items()}
    return zipped(parts)
