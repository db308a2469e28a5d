"""A filing's released documents as one PDF. It holds their public versions and nothing else."""

import threading

from django.contrib.humanize.templatetags.humanize import ordinal

from filings.errors import Refused
from filings.kept import kept
from filings.sheets import one_child
from filings.stored import bytes_of
from filings.web.downloads import safe_name
from ratecalc.reading import kinds
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.errors import UnreadableFile
from reviews.public.binding import Enclosure, bound
from reviews.public.documents import Released

MOST_BYTES = 50 * 1024 * 1024
_ONE_AT_A_TIME = threading.Semaphore()
"""Anyone may ask, and must not take every child from the reviewers."""
_WAIT_SECONDS = 20
_ORDER = [*map(kinds.NAMES.get, (kinds.COVER_LETTER, kinds.MEMORANDUM, kinds.PART_II))]
_INSTEAD = "Download them one by one."


def public_packet(title: str, released: list[Released]) -> bytes:
    """Raises Refused."""
    if sum(each.version.size for each in released) > MOST_BYTES:
        raise Refused(f"The documents come to over {limits.megabytes(MOST_BYTES)}. {_INSTEAD}")

    def place(each: Released) -> tuple[int, int]:
        return each.number, _ORDER.index(each.kind_name) if each.kind_name in _ORDER else len(
            _ORDER
        )

    contents = tuple(
        (
            f"{ordinal(each.number - 1)} revision" if each.number > 1 else "First request",
            each.kind_name or "Document",
            safe_name(each.version.name),
            each.version.sha256,
        )
        for each in sorted(released, key=place)
    )
    return _bound(title, contents)


@kept
def _bound(title: str, contents: tuple[tuple[str, str, str, str], ...]) -> bytes:
    if not _ONE_AT_A_TIME.acquire(timeout=_WAIT_SECONDS):
        raise Refused("Other documents are being put together. Try again in a minute.")
    try:
        enclosures = [Enclosure(*each[:3], bytes_of(each[3])) for each in contents]
        with one_child() as sandbox:
            return sandbox.call(bound, title, enclosures)
    except UnreadableFile as error:
        raise Refused(f"The documents cannot be put into one PDF. {_INSTEAD}") from error
    finally:
        _ONE_AT_A_TIME.release()
