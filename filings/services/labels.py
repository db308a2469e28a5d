"""Teaching the readers what a label means. Open filings are analysed again; decided ones stay."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from filings import storage
from filings.errors import Refused
from filings.jobs.queue import request_analysis
from filings.labels import new_labels, require_valid
from filings.models.events import Audience, EventKind
from filings.models.filings import Filing, FilingQuerySet
from filings.models.labels import BlankTemplate, Mapping, Reach
from filings.models.people import REVIEWERS, Role, User
from filings.services.events import record
from filings.services.guards import lock_all, lock_for, require_role
from filings.services.packets import may_settle
from filings.services.reanalysis import analyse_again
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.mappings import LabelMapping, label_key


@transaction.atomic
def map_label(user: User, said: LabelMapping, reach: Reach, filing: Filing | None) -> Mapping:
    """In place of any that this label has with the same reach. Saying it twice changes nothing."""
    require_role(user, *REVIEWERS)
    if reach != Reach.ALL and filing is None:
        raise Refused("Say which filing it is for, or whose issuer.")
    mapping = Mapping(**said._asdict(), made_by=user)
    if filing and reach == Reach.FILING:
        mapping.filing = filing
    elif filing and reach == Reach.ISSUER:
        mapping.carrier = filing.carrier
    affected = _locked(user, mapping)
    require_valid(said)
    for other in _of_label(
        Mapping.objects.filter(filing=mapping.filing, carrier=mapping.carrier), said
    ):
        if other.meaning == said.meaning:
            return other
        _end(user, other)
    mapping.save()
    _log(user, mapping, EventKind.LABEL_MAPPED, f"Read {mapping}.")
    # Or the filing from which it was made would go on reading the label in its own way.
    for other in _of_label(Mapping.objects.reaching(filing), said) if filing else ():
        if Reach.values.index(other.reach) > Reach.values.index(reach) and not _is_decided(other):
            _end(user, other)
    _read_anew(mapping, affected)
    return mapping


@transaction.atomic
def undo_mapping(user: User, mapping: Mapping) -> None:
    affected = _locked(user, mapping)
    mapping.refresh_from_db()
    if mapping.undone_at:
        raise Refused("That mapping has been undone already.")
    _end(user, mapping)
    _read_anew(mapping, affected)


def add_template(user: User, upload: Upload) -> BlankTemplate:
    require_role(user, Role.SUPERVISOR)
    if len(upload.data) > limits.FILE_BYTES:
        raise Refused(f"{upload.name} is over the limit of {limits.megabytes(limits.FILE_BYTES)}.")
    template = BlankTemplate(name=upload.name[:255], sha256=storage.store(upload.data))
    new_labels(template)
    defaults = {"name": template.name, "uploaded_by": user}
    return BlankTemplate.objects.get_or_create(sha256=template.sha256, defaults=defaults)[0]


def _locked(user: User, mapping: Mapping) -> FilingQuerySet:
    """The filings that a mapping reaches."""
    if mapping.filing_id:
        if not may_settle(user, lock_for(user, mapping.filing_id, *REVIEWERS)):
            raise Refused("This filing is decided, and keeps the reading that it was decided on.")
        return Filing.objects.filter(pk=mapping.filing_id)
    require_role(user, Role.SUPERVISOR)
    filings = Filing.objects.undecided()
    filings = filings.filter(carrier=mapping.carrier_id) if mapping.carrier_id else filings
    lock_all(filings)
    return filings


def _read_anew(mapping: Mapping, affected: FilingQuerySet) -> None:
    """An earlier year that was loaded changes only by a mapping made for it."""
    analyse_again(affected)
    if mapping.filing and mapping.filing.is_closed and mapping.filing.approved:
        request_analysis(mapping.filing.approved)


def _of_label(mappings: QuerySet[Mapping], said: LabelMapping) -> list[Mapping]:
    candidates = mappings.filter(place=said.place, undone_at=None)
    return [each for each in candidates if label_key(each.label) == label_key(said.label)]


def _is_decided(mapping: Mapping) -> bool:
    return mapping.filing is not None and mapping.filing.is_closed


def _end(user: User, mapping: Mapping) -> None:
    mapping.undone_by, mapping.undone_at = user, timezone.now()
    mapping.save(update_fields=["undone_by", "undone_at"])
    _log(user, mapping, EventKind.LABEL_UNMAPPED, f"No longer read {mapping}.")


def _log(user: User, mapping: Mapping, kind: EventKind, text: str) -> None:
    record(mapping.filing, user, kind, text, audience=Audience.DEPARTMENT, mapping=mapping.pk)
