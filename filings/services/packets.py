"""Settling print against its pages: the split, figures in doubt, and the rates."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone

from filings.errors import Refused
from filings.fingerprints import Shown, require_unchanged
from filings.jobs.queue import analysis_obstacle, request_analysis
from filings.models.documents import Document
from filings.models.events import Audience, EventKind
from filings.models.filings import Filing
from filings.models.packets import RATES, PrintCheck, Split, part_from
from filings.models.people import REVIEWERS, Role, User
from filings.printed import (
    checks_of,
    figures_in,
    parse_correction,
    printout_of,
    typable_tables,
    unread_figures,
)
from filings.printed_rates import RATE, RateRow, parse_rates
from filings.services.events import record
from filings.services.guards import lock_for
from filings.stored import rate_sets
from filings.unread import NOT_READ
from ratecalc.core.keys import Key
from ratecalc.core.plain_json import Json, plain
from ratecalc.core.wording import counted, listing
from ratecalc.rating.age_curve import federal_curve
from ratecalc.reading.packet import PART_NAMES, PacketPart

MOST_PARTS = 100
_CHANGED = "The file has been read anew since you saw it. Look again."


def may_settle(user: User, filing: Filing) -> bool:
    """A decided filing keeps what it was decided on. Nothing was decided here on one loaded."""
    if filing.is_closed:
        return user.role == Role.SUPERVISOR and filing.stands_as_loaded
    return user.reviews


@transaction.atomic
def check_figures(
    user: User, document: Document, said: Mapping[str, str | None], place: int = 0
) -> int:
    """By each figure's id: '' confirms it, a text corrects it, and None takes a check back.

    `place` is the page or line of those that were not read. Returns how many that changed.
    """
    document = _lock(user, document, *REVIEWERS)
    figures = {figure.id: figure for figure in figures_in(printout_of(document))}
    if said.keys() - figures.keys():
        unread = unread_figures(document, figures.values(), typable_tables(document, place, place))
        figures |= {figure.id: figure for figure in unread}
    if said.keys() - figures.keys():
        raise Refused(_CHANGED)
    checks, told = checks_of(document), []
    for id, text in said.items():
        figure, before = figures[id], checks.get(figures[id].identity)
        if text == (before.correction if before else None):
            continue
        if text:
            parse_correction(Key.parse(figure.key), text)
        elif text == "" and not figure.legible:
            raise Refused(f"{figure.label} could not be made out. Type what the page prints.")
        if before:
            _undo(before)
        if text is not None:
            _add(user, document, *figure.identity, text)
        done = {None: "is no longer checked", "": "is confirmed"}.get(
            text, f"is corrected to {text}"
        )
        read = NOT_READ if figure.read == NOT_READ else f"read as {figure.read or 'empty'}"
        told.append(f"{figure.label}, {read} at {figure.cell}, {done}")
    if told:
        count = counted(len(told), "figure")
        text = f"Checked {count} against the pages of {document}: {listing(told, 5)}."
        _settled(user, document, EventKind.PRINT_CHECKED, text, figures=told)
    return len(told)


@transaction.atomic
def confirm_rates(user: User, document: Document, digest: str) -> None:
    """`digest` names the rates that the supervisor compared with the pages."""
    document = _lock(user, document, Role.SUPERVISOR)
    rates = _rates_of(document)
    if rates["digest"] != digest:
        raise Refused(_CHANGED)
    if (RATES, "", digest) not in checks_of(document):
        # A correction that is still being applied would change them.
        if waiting := analysis_obstacle(document.submission):
            raise Refused(f"{waiting} The rates can be confirmed after it.")
        _add(user, document, RATES, "", digest)
        text = f"Confirmed the rates read from {document}, {rates['printed']}"
        _settled(user, document, EventKind.PRINTED_RATES_CONFIRMED, text)


@transaction.atomic
def withdraw_confirmation(user: User, document: Document) -> None:
    """Of the rates. Those of a filing that was loaded as history go out of force."""
    document = _lock(user, document, Role.SUPERVISOR)
    rates = _rates_of(document)
    if check := checks_of(document).get((RATES, "", rates["digest"])):
        _undo(check)
        text = f"Took back the confirmation of the rates read from {document}"
        _settled(user, document, EventKind.PRINT_CHECKED, text)


@transaction.atomic
def correct_rate(user: User, document: Document, row: RateRow, text: str | None) -> None:
    """`text` is as for `parse_rates`, and None takes a correction back.

    Rates that change must be confirmed again.
    """
    document = _lock(user, document, *REVIEWERS)
    identity = RATE, row.cell, _rates_of(document)["printed"]
    before = checks_of(document).get(identity)
    if text == (before.correction if before else None):
        return
    if before:
        _undo(before)
    if text is not None:
        cents = parse_rates(text)
        known = document.submission.rates.filter(plan_id=row.plan, effective_date=row.effective)
        if not known.exists() or row.age not in federal_curve(row.effective.year):
            raise Refused("Name a plan, a period and an age that the Rates Table has.")
        if len(cents) == 1 and any(any(each.tobacco or ()) for each in rate_sets(known)):
            raise Refused("This plan has tobacco rates. Type both, with a space between them.")
        _add(user, document, *identity, text)
    done = "is as it was read" if text is None else f"is corrected to {text}"
    _settled(user, document, EventKind.PRINT_CHECKED, f"In {document}, the rate of {row} {done}")


def _rates_of(document: Document) -> Json:
    rates: Json | None = printout_of(document).rates
    if rates is None:
        raise Refused("No rates are read from this file's print.")
    return rates


def parts_of(document: Document) -> list[PacketPart]:
    """As last corrected, even while that waits to be analysed. Empty unless it is a packet."""
    packet, split = document.reading.get("packet"), _split_of(document)
    return list(map(part_from, split.parts if split else packet["parts"])) if packet else []


def split_shown(document: Document) -> Shown:
    return {"The split": repr(parts_of(document)).ljust(100)}


@transaction.atomic
def correct_split(
    user: User, document: Document, parts: Sequence[PacketPart] | None, seen: str | None = None
) -> None:
    """None goes back to the split that was found."""
    document = _lock(user, document, *REVIEWERS)
    if not (packet := document.reading.get("packet")):
        raise Refused(f"{document} was not read as a packet.")
    filing_id, unit = document.submission.filing_id, packet["unit"]
    split = _split_of(document) or Split(
        filing_id=filing_id, sha256=document.sha256, found=packet["parts"]
    )
    found = list(map(part_from, split.found))
    parts = found if parts is None else sorted(parts, key=lambda part: (part.first, part.skip))
    if parts == parts_of(document):
        return  # The button was pressed twice.
    require_unchanged(seen, split_shown(document))
    _require_sound(parts, unit, max(part.last for part in found))
    entered = _same_file(document).aggregate(most=Max("packet_version"))["most"]
    if entered and entered != max(part.submission for part in parts):
        raise Refused(f"Its {entered} submissions are on record, so the split must have as many.")
    split.parts = list(map(_stored, parts))
    split.save()
    text = f"Split {document} into {counted(len(parts), 'part')}"
    _settled(user, document, EventKind.SPLIT_CORRECTED, text, parts=split.parts)


def _require_sound(parts: Sequence[PacketPart], unit: str, end: int) -> None:
    if not 0 < len(parts) <= MOST_PARTS:
        raise Refused(f"A split has from 1 to {MOST_PARTS} parts.")
    for part in parts:
        if not 1 <= part.first <= part.last <= end:
            raise Refused(
                f"“{PART_NAMES[part.kind]}” cannot run from {unit} {part.first} to {part.last}. "
                f"The packet has {counted(end, unit)}."
            )
        if part.skip and unit != "page":
            raise Refused("Only a PDF's parts can begin some lines down a page.")
    for before, part in pairwise(parts):
        shares_a_page = before.last == part.first and part.skip
        is_twice = (before.first, before.skip) == (part.first, part.skip)
        if is_twice or (before.last >= part.first and not shares_a_page):
            names = f"“{PART_NAMES[before.kind]}” and “{PART_NAMES[part.kind]}”"
            raise Refused(f"{names} both hold {unit} {part.first}.")
    numbers = sorted({part.submission for part in parts})
    if numbers != list(range(1, len(numbers) + 1)):
        raise Refused("Number the submissions from 1, and leave none out.")


def _stored(part: PacketPart) -> Json:
    return {**part._asdict(), "dated": plain(part.dated)}


def _split_of(document: Document) -> Split | None:
    filing_id = document.submission.filing_id
    return Split.objects.filter(filing=filing_id, sha256=document.sha256).first()


def _same_file(document: Document) -> QuerySet[Document]:
    filing_id = document.submission.filing_id
    return Document.objects.current().filter(submission__filing=filing_id, sha256=document.sha256)


def _lock(user: User, document: Document, *roles: Role) -> Document:
    filing = lock_for(user, document.submission.filing_id, *roles)
    if not may_settle(user, filing):
        if filing.stands_as_loaded:
            raise PermissionDenied
        raise Refused("This filing is decided, and keeps the reading that it was decided on.")
    locked = Document.objects.defer("pages").select_related("submission").get(pk=document.pk)
    if locked.set_aside:
        raise Refused(f"{locked} is no longer part of the submission.")
    return locked


def _add(user: User, document: Document, key: str, cell: str, read: str, text: str = "") -> None:
    PrintCheck.objects.create(
        filing_id=document.submission.filing_id,
        sha256=document.sha256,
        key=key,
        cell=cell,
        read=read,
        correction=text,
        made_by=user,
    )


def _undo(check: PrintCheck) -> None:
    check.undone_at = timezone.now()
    check.save(update_fields=["undone_at"])


def _settled(user: User, document: Document, kind: EventKind, text: str, **data: object) -> None:
    submission = document.submission
    audience = Audience.preparing(submission) if submission.is_draft else Audience.BOTH
    record(submission.filing, user, kind, text, audience=audience, document=document.pk, **data)
    for each in _same_file(document).select_related("submission").defer("pages", "reading"):
        request_analysis(each.submission)
