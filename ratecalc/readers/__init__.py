"""Readers turn a file into figures. A document is recognized by its content alone."""

from typing import Protocol

from ratecalc.intake.containers import Content, open_content
from ratecalc.intake.errors import UnreadableFile
from ratecalc.intake.uploads import Upload, zip_members
from ratecalc.readers import exhibits, kinds, rates_table, urrt
from ratecalc.readers.reading import Reading


class Reader(Protocol):
    def recognizes(self, content: Content) -> bool: ...

    def read(self, content: Content, reading: Reading) -> None:
        """Fill the reading, or raise UnreadableFile."""


READERS: dict[str, Reader] = {
    kinds.RATES: rates_table,
    kinds.URRT: urrt,
    kinds.PA_EXHIBITS: exhibits,
}


def read_document(upload: Upload) -> Reading:
    """Read one file in this process. `ratecalc.sandbox` does the same for untrusted ones."""
    reading = Reading(upload.name)
    try:
        content = open_content(*upload)
        if content.container == "zip":
            zip_members(upload.data)
            raise UnreadableFile("It is a zip inside a zip. Upload it by itself.")
        found = (kind for kind, reader in READERS.items() if reader.recognizes(content))
        reading.kind = next(found, kinds.SUPPORTING)
        if reading.kind == kinds.SUPPORTING:
            reading.notes.append("No figures are read from it. It is kept with the filing.")
            return reading
        READERS[reading.kind].read(content, reading)
    except UnreadableFile as error:
        return Reading(upload.name, reading.kind, error=str(error))
    if content.stale:
        reading.notes.append(
            "It was saved without calculating its formulas. Its typed inputs were read, "
            "and the results that it lacks were recomputed."
        )
    return reading
