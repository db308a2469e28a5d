"""Making sure that what is sent, approved or released is what its author saw.

A service describes what it acts on as `Shown`. The page or the API hands out its `fingerprint`,
and the service gives that to `require_unchanged` once it holds its lock.
"""

import hashlib
from collections.abc import Iterator, Mapping

from django.core.signing import BadSignature, Signer
from django.http import HttpRequest

from filings.errors import Refused
from ratecalc.core.wording import counted

Shown = Mapping[str, str]
"""Each thing's state, by its name in the user's words: `{"Status": "Under review"}`.

The user can read a fingerprint, so put in nothing that they may not see.
"""

_UNQUOTED = "#"
_LONGEST_QUOTED = 80
_MOST_NAMED = 8


class Changed(Refused):
    def __init__(self, differences: list[str]) -> None:
        self.differences = differences
        named, more = differences[:_MOST_NAMED], len(differences) - _MOST_NAMED
        rest = [f"There is more: {counted(more, 'change')}."] if more > 0 else []
        super().__init__(" ".join(["This has changed since you saw it.", *named, *rest]))


def unquoted(*state: object) -> str:
    """A state that means nothing to a reader, such as a file's hash: it only "has changed"."""
    return _UNQUOTED + hashlib.sha256(repr(state).encode()).hexdigest()[:16]


def fingerprint(shown: Shown) -> str:
    # Signed, as a refusal quotes from it.
    return _signer().sign_object(_shortened(shown), compress=True)


def posted_fingerprint(request: HttpRequest) -> str | None:
    """Of a form that includes `forms/fingerprint.html`, once for each part that saves itself."""
    return " ".join(request.POST.getlist("fingerprint")).strip() or None


def require_unchanged(seen: str | None, shown: Shown) -> None:
    """Raises Changed, which names the differences. A caller that gives none is not checked."""
    if seen is None:
        return
    before: dict[str, str] = {}
    try:
        for part in seen.split(" "):
            before |= _signer().unsign_object(part)
    except BadSignature:
        raise Refused("That fingerprint is not known. Look again, and send the new one.") from None
    if differences := list(_differences(before, _shortened(shown))):
        raise Changed(differences)


def _signer() -> Signer:
    return Signer(salt=__name__)


def _shortened(shown: Shown) -> dict[str, str]:
    return {
        name: state if len(state) <= _LONGEST_QUOTED else unquoted(state)
        for name, state in shown.items()
    }


def _differences(before: Shown, now: Shown) -> Iterator[str]:
    for name in {**before, **now}:
        old, new = before.get(name), now.get(name)
        if old is None:
            yield f"{name} is new."
        elif new is None:
            yield f"{name} is gone."
        elif old != new:
            quotable = all(state and not state.startswith(_UNQUOTED) for state in (old, new))
            yield f"{name} was “{old}”, and is now “{new}”." if quotable else f"{name} has changed."
