"""The shipped values with a supervisor's overrides laid over them."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from typing import Any, Self

from ratecalc.parameters.catalogue import DEFINITIONS
from ratecalc.parameters.definition import InvalidValue, Scope, ValueKind
from ratecalc.parameters.shipped import shipped
from ratecalc.parameters.thresholds import DEFAULTS, Thresholds
from ratecalc.parameters.values import HOME_STATE, Override, Setting


@dataclass(frozen=True, kw_only=True)
class Parameters(Thresholds):
    """Build it from the overrides of all years; `for_filing` then picks those that apply.

    Thresholds are attributes. What the law sets may have no value in a year, so it is looked
    up by `setting`.
    """

    overrides: tuple[Override, ...] = ()
    state: str = ""
    year: int | None = None
    issuer: str = ""

    @classmethod
    def from_overrides(cls, overrides: Iterable[Override]) -> Self:
        """Of two for one value, the later counts. Raises InvalidValue."""
        return cls(overrides=tuple(map(_checked, overrides)))

    def for_filing(self, state: str, year: int | None, issuer: str = "") -> Self:
        """The parameters of one state, plan year and issuer."""
        changed: dict[str, Any] = {}
        for name in {each.name for each in self.overrides if each.name in DEFAULTS}:
            value = (self._override(name, year) or DEFAULTS[name]).value
            is_whole = DEFINITIONS[name].unit in (ValueKind.WHOLE, ValueKind.YES_NO)
            changed[name] = int(value) if is_whole else value
        return replace(self, state=state, year=year, issuer=issuer, **changed)

    def setting(self, name: str) -> Setting | None:
        """The value with its source, or None where this state, year or issuer has none."""
        definition = DEFINITIONS[name]
        if name in DEFAULTS:
            usual: Setting | None = replace(DEFAULTS[name], value=getattr(self, name))
        else:
            usual = shipped(name, self.state, self.year) if self.year else None
        if self.state != HOME_STATE and definition.scope not in (Scope.FEDERAL, Scope.DEPARTMENT):
            return usual
        own = self._override(name, self.year, self.issuer if definition.per_issuer else "")
        # A shipped change in the law ends what a supervisor set for the years before it.
        if own is None or (usual and usual.since and usual.since > own.year):
            return usual
        since = own.year if own.onward else None
        return Setting(own.value, own.source, own.confirmed, overridden=True, since=since)

    def _override(self, name: str, year: int | None, issuer: str = "") -> Override | None:
        """The year's own, or else the latest that holds onward from an earlier year."""
        by_year = {o.year: o for o in self.overrides if (o.name, o.issuer) == (name, issuer)}
        holding = (
            each
            for each in by_year.values()
            if year and (each.year == year or (each.onward and each.year < year))
        )
        return max(holding, key=lambda each: each.year, default=None)

    def to_json(self) -> dict[str, Any]:
        """Every value in force. Equal for two analyses exactly when they ran under the same."""
        settings = {name: self.setting(name) for name in DEFINITIONS}
        values = {name: asdict(setting) for name, setting in settings.items() if setting}
        return {"state": self.state, "year": self.year, "issuer": self.issuer, "values": values}


def _checked(override: Override) -> Override:
    definition = DEFINITIONS.get(override.name)
    if definition is None:
        raise InvalidValue(f"There is no parameter named {override.name}.")
    if definition.per_issuer != bool(override.issuer):
        needs = "needs an issuer" if definition.per_issuer else "is not set by issuer"
        raise InvalidValue(f"{definition.label} {needs}.")
    if override.onward and not definition.carries_forward:
        raise InvalidValue(f"{definition.label} is set for one plan year at a time.")
    return replace(override, value=definition.check(float(override.value)))
