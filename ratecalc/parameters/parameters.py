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
        changed: dict[str, Any] = {
            each.name: int(each.value)
            if DEFINITIONS[each.name].unit is ValueKind.WHOLE
            else each.value
            for each in self.overrides
            if each.name in DEFAULTS and each.year == year
        }
        of_other_years = {o.name for o in self.overrides if o.name in DEFAULTS} - set(changed)
        changed |= {name: DEFAULTS[name].value for name in of_other_years}
        return replace(self, state=state, year=year, issuer=issuer, **changed)

    def setting(self, name: str) -> Setting | None:
        """The value with its source, or None where this state, year or issuer has none."""
        definition = DEFINITIONS[name]
        if self.state == HOME_STATE or definition.scope in (Scope.FEDERAL, Scope.DEPARTMENT):
            wanted = (self.year, name, self.issuer if definition.per_issuer else "")
            for each in reversed(self.overrides):
                if (each.year, each.name, each.issuer) == wanted:
                    return Setting(each.value, each.source, each.confirmed, overridden=True)
        if name in DEFAULTS:
            return replace(DEFAULTS[name], value=getattr(self, name))
        return shipped(name, self.state, self.year) if self.year else None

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
    return replace(override, value=definition.check(float(override.value)))
