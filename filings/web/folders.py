from collections.abc import Iterator

from django.core.files.uploadedfile import UploadedFile

from filings.errors import Refused
from ratecalc.reading.intake.uploads import TooMuchInput, Upload, check_size


def uploads_with_paths(files: list[UploadedFile], paths: str = "") -> Iterator[Upload]:
    """Django keeps only a file's own name, so the page sends the paths too, one to a line."""
    names = paths.splitlines()
    if len(names) != len(files):
        names = [str(file.name) for file in files]
    try:
        for file in files:
            check_size(str(file.name), file.size or 0)
    except TooMuchInput as error:
        raise Refused(f"Nothing was uploaded. {error} Choose the folder itself instead.") from error
    return (
        Upload("".join(filter(str.isprintable, name))[-1000:], file.read())
        for name, file in zip(names, files, strict=True)
    )
