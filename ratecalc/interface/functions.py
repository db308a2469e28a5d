"""`check` and `diff`. The engine is imported inside them, while a child process reads the files."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from typing import TYPE_CHECKING

from ratecalc.core.collector import collector_paused
from ratecalc.core.wording import listing
from ratecalc.interface.inputs import (
    CannotRead,
    Paths,
    as_paths,
    at_submission,
    load_files,
    load_mappings,
    read_files,
    read_prior,
)
from ratecalc.parameters import DEFINITIONS, InvalidValue, Override, Parameters
from ratecalc.reading import kinds

if TYPE_CHECKING:
    from ratecalc.development.bundle import Identity
    from ratecalc.interface.results import CheckResult, DiffResult


def check(
    paths: Paths,
    *,
    prior: Paths | None = None,
    parameters: Parameters | Mapping[str, float | str] | None = None,
    partial: bool = False,
    submission: int | None = None,
    labels: str | PathLike[str] | None = None,
    progress: Callable[[str], None] | None = None,
) -> "CheckResult":
    """Review one submission: recompute its rates and run every rule.

    paths: a file, a folder or a zip, or a list of them.
    prior: last year's approved filing, or its rates.
    parameters: values in place of the shipped ones, by name: `{"mlr_standard": "85%"}`.
    partial: accept files that cannot be read, with no warning or exception; see `problems`.
    submission: of a packet that holds several, the one to review in place of the latest, from 1.
    labels: the file to which the Department exported what new labels mean.
    progress: is given a line for each scanned page, as its text is recognized.

    Raises CannotRead where a path is missing or no part of a filing can be read, and warns where
    only some files cannot. Raises InvalidValue for a parameter that is unknown or out of range.
    """
    with collector_paused():
        uploads = load_files(as_paths(paths))
        readings = at_submission(read_files(uploads, load_mappings(labels), progress), submission)
        last_year = None if prior is None else read_prior(prior)

        from ratecalc.analysis import analyse_bundle
        from ratecalc.development.bundle import Bundle
        from ratecalc.interface.results import CheckResult

        bundle = Bundle(readings)
        if isinstance(parameters, Mapping):
            parameters = _overridden(parameters, bundle.identity)
        result = CheckResult(analyse_bundle(bundle, parameters, last_year), uploads)
    if result.problems and not partial:
        if all(each.error or each.kind == kinds.SUPPORTING for each in bundle.documents):
            raise CannotRead(*result.problems)
        warnings.warn(f"Reviewed without {' '.join(result.problems)}", stacklevel=2)
    return result


def diff(old: "Paths | CheckResult", new: "Paths | CheckResult | None" = None) -> "DiffResult":
    """Compare two submissions: what changed, and what each change did to the rate.

    Each is given as to `check`, or as its result. Raises CannotRead unless every file is read.
    Warns where the two are of different issuers, states or markets.
    A packet given alone has its last two submissions compared.
    """
    sides = [_checked("old", old)]
    if new is None:
        sides.insert(0, (sides[0][0], sides[0][1]._submission_before()))
    else:
        sides.append(_checked("new", new))

    from ratecalc.interface.results import DiffResult

    for name, result in sides:
        # Figures that could not be read would look like figures that were taken out.
        if result.problems:
            raise CannotRead(*(f"{name}: {problem}" for problem in result.problems))
    compared = DiffResult(*(result for _, result in sides))
    for warning in compared.warnings:
        warnings.warn(warning, stacklevel=2)
    return compared


def _checked(name: str, side: "Paths | CheckResult") -> tuple[str, "CheckResult"]:
    """One side of a comparison, and what to call it in a message."""
    if isinstance(side, PathLike | Iterable):
        paths = as_paths(side)
        return listing(map(str, paths)), check(paths, partial=True)

    from ratecalc.interface.results import CheckResult

    if not isinstance(side, CheckResult):
        raise TypeError(f"{name} must be a path or a result of check, not {type(side).__name__}")
    return name, side


def _overridden(values: Mapping[str, float | str], filing: "Identity") -> Parameters:
    """The shipped parameters, with these values for the filing's year and issuer."""
    overrides = []
    for name, value in values.items():
        if name not in DEFINITIONS:
            raise InvalidValue(f"There is no parameter named {name}.")
        if filing.plan_year is None:
            raise InvalidValue(f"{name} is set by plan year, which no document states.")
        definition = DEFINITIONS[name]
        try:
            number = definition.parse(value) if isinstance(value, str) else definition.check(value)
        except InvalidValue as error:
            raise InvalidValue(f"{name}: {error}") from None
        issuer = filing.issuer_id if definition.per_issuer else ""
        overrides.append(Override(filing.plan_year, name, number, "the caller", issuer=issuer))
    parameters = Parameters.from_overrides(overrides)
    in_force = parameters.for_filing(filing.state, filing.plan_year, filing.issuer_id)
    for name in values:
        if not ((setting := in_force.setting(name)) and setting.overridden):
            raise InvalidValue(f"{name} can be set for Pennsylvania filings only.")
    return parameters
