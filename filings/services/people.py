"""A supervisor's management of people and carriers."""

from collections.abc import Collection

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from filings.errors import Refused
from filings.models.people import Carrier, Role, User
from filings.models.sign_in import Invitation, TwoFactorRole
from filings.services.guards import require_role
from filings.services.invitations import new_link, pending_link, record_access
from ratecalc.core.wording import listing


@transaction.atomic
def invite(
    actor: User, email: str, role: Role, carriers: Collection[Carrier] = ()
) -> tuple[User, str]:
    """The new account, and the link that opens it."""
    _lock_supervisors(actor)
    email = email.lower()
    if _accounts_of(email).exists():
        raise Refused("That address has an account already. Open it from the list.")
    person = User.objects.create_user(email, email, role=role)
    record_access(actor, f"Invited {email} as {_assign(person, role, carriers)}")
    return person, new_link(person)


def already_invited(email: str, role: Role, carriers: Collection[Carrier] = ()) -> User | None:
    """Whoever has this very invitation, and has yet to use it."""
    person = _accounts_of(email.lower()).filter(role=role).first()
    is_same = person and set(person.carriers.all()) == set(carriers) and pending_link(person)
    return person if is_same else None


@transaction.atomic
def change_details(actor: User, person: User, first_name: str, last_name: str, email: str) -> str:
    """A link that went to the old address stops working. Returns any that takes its place."""
    _lock_supervisors(actor)
    person = User.objects.select_for_update(no_key=True).get(pk=person.pk)
    was, email, link = _described(person), email.lower(), ""
    person.first_name, person.last_name = first_name, last_name
    if email != person.email.lower():
        if person == actor:
            raise Refused("Ask another supervisor to change your own address.")
        if not email:
            raise Refused("Give the address.")
        if _accounts_of(email).exclude(pk=person.pk).exists():
            raise Refused("That address has an account already.")
        if person.username == person.email:
            person.username = email
        person.email = email
        # Password resets and single sign-on would still find the account by the old address.
        EmailAddress.objects.filter(user=person).delete()
        SocialAccount.objects.filter(user=person).delete()
        link = new_link(person) if Invitation.objects.filter(user=person).exists() else ""
    person.save()
    if _described(person) != was:
        record_access(actor, f"Changed {was} to {_described(person)}")
    return link


@transaction.atomic
def change_role(actor: User, person: User, role: Role, carriers: Collection[Carrier] = ()) -> None:
    person = _another(actor, person)
    if role != person.role:
        # Their scopes were granted to the former role.
        _revoke_tokens(person)
    record_access(actor, f"Made {person.username} {_assign(person, role, carriers)}")


@transaction.atomic
def remove(actor: User, person: User) -> None:
    """The account stays, as the record names it."""
    person = _another(actor, person)
    person.is_active = False
    _shut_out(person)
    record_access(actor, f"Removed {person.username}")


@transaction.atomic
def invite_again(actor: User, person: User) -> str:
    """For someone who was removed, missed their link or lost their authenticator."""
    return start_afresh(_another(actor, person), actor)


@transaction.atomic
def start_afresh(person: User, actor: User | None = None) -> str:
    """Without an actor, it is the operator's doing, from the command line."""
    person.is_active = True
    _shut_out(person)
    record_access(actor, f"Reset the sign-in of {person.username}, with a new invitation")
    return new_link(person)


@transaction.atomic
def require_two_factor(actor: User, roles: Collection[Role]) -> None:
    _lock_supervisors(actor)
    TwoFactorRole.objects.all().delete()
    TwoFactorRole.objects.bulk_create(TwoFactorRole(role=role) for role in roles)
    whom = listing(f"{role.label}s" for role in roles) if roles else "nobody"
    record_access(actor, f"Required an authenticator app of: {whom}")


@transaction.atomic
def add_carrier(actor: User, issuer_id: str, name: str) -> Carrier:
    _lock_supervisors(actor)
    carrier, is_new = Carrier.objects.get_or_create(issuer_id=issuer_id, defaults={"name": name})
    if not is_new:
        raise Refused(f"Issuer {issuer_id} is {carrier}.")
    record_access(actor, f"Added carrier {name} ({issuer_id})")
    return carrier


@transaction.atomic
def change_carrier(actor: User, carrier: Carrier, issuer_id: str, name: str) -> None:
    _lock_supervisors(actor)
    was = Carrier.objects.get(pk=carrier.pk)
    if issuer_id != was.issuer_id and was.filings.exists():
        raise Refused("The issuer id is fixed once a carrier has a filing.")
    if rival := Carrier.objects.filter(issuer_id=issuer_id).exclude(pk=was.pk).first():
        raise Refused(f"Issuer {issuer_id} is {rival}.")
    Carrier.objects.filter(pk=was.pk).update(issuer_id=issuer_id, name=name)
    record_access(actor, f"Changed carrier {was} ({was.issuer_id}) to {name} ({issuer_id})")


def _accounts_of(email: str) -> QuerySet[User]:
    return User.objects.filter(Q(email__iexact=email) | Q(username=email))


def _described(person: User) -> str:
    return f"{person} ({person.email})"


def _lock_supervisors(actor: User) -> None:
    """Two supervisors who remove each other at the same moment must not both succeed."""
    require_role(actor, Role.SUPERVISOR)
    supervisors = User.objects.filter(role=Role.SUPERVISOR, is_active=True).order_by("pk")
    if actor not in list(supervisors.select_for_update(no_key=True)):
        raise Refused("You are no longer a supervisor.")


def _another(actor: User, person: User) -> User:
    _lock_supervisors(actor)
    if person == actor:
        raise Refused("Ask another supervisor to change your own account.")
    return User.objects.select_for_update(no_key=True).get(pk=person.pk)


def _assign(person: User, role: Role, carriers: Collection[Carrier]) -> str:
    """Returns what they now are, in words."""
    if role == Role.ACTUARY and not carriers:
        raise Refused("Choose at least one carrier for an actuary.")
    if role != Role.ACTUARY and carriers:
        raise Refused("Only an actuary acts for carriers.")
    person.role = role
    person.save(update_fields=["role"])
    person.carriers.set(carriers)
    return f"{role.label} for {listing(map(str, carriers))}" if carriers else role.label


def _shut_out(person: User) -> None:
    # A session holds a hash of the password, so every one of theirs ends here.
    person.set_unusable_password()
    person.save()
    _revoke_tokens(person)
    Invitation.objects.filter(user=person).delete()
    Authenticator.objects.filter(user=person).delete()
    SocialAccount.objects.filter(user=person).delete()


def _revoke_tokens(person: User) -> None:
    person.tokens.filter(revoked_at=None).update(revoked_at=timezone.now())
