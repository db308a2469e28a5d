"""How every service begins."""

from django.core.exceptions import PermissionDenied

from filings.models.filings import Filing
from filings.models.people import Role, User


def require_role(user: User, *roles: Role) -> None:
    if user.role not in roles:
        raise PermissionDenied


def lock(filing_id: int) -> Filing:
    """The filing as it is now. All changes to a filing and its parts queue on this one row."""
    return Filing.objects.select_for_update(no_key=True).get(pk=filing_id)


def lock_for(user: User, filing_id: int, *roles: Role) -> Filing:
    require_role(user, *roles)
    filing = lock(filing_id)
    if not Filing.objects.visible_to(user).filter(pk=filing_id).exists():
        raise PermissionDenied
    return filing
