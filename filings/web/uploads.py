"""What is said of an upload that is refused before it is read."""

from django.conf import settings

from ratecalc.reading.intake import limits

TOO_LARGE = (
    f"Nothing was uploaded. One upload can hold at most {limits.megabytes(limits.UNPACKED_BYTES)}."
)
TOO_MANY_FILES = (
    f"Nothing was uploaded. A submission can hold at most {limits.FILES} files, and one upload of "
    f"several filings {settings.DATA_UPLOAD_MAX_NUMBER_FILES}."
)
