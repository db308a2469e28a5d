"""One side of a comparison: what is kept of a submission, with no workbook to read again."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from hashlib import sha256
from typing import Self

from ratecalc.comparison.pricing import Pricing, pricings
from ratecalc.core.figures import Figures
from ratecalc.core.plain_json import Json
from ratecalc.development.bundle import Bundle
from ratecalc.development.graph import Development
from ratecalc.development.plans import offered_plans
from ratecalc.rating.plans import Plan
from ratecalc.rating.rates import RateSet
from ratecalc.reading.intake.uploads import Upload
from ratecalc.templates.conditions import statements


@dataclass(frozen=True)
class ComparedFile:
    name: str
    kind: str
    sha256: str
    pages: Sequence[str] = ()
    read: Callable[[], bytes] | None = field(default=None, compare=False, repr=False)
    """Fetches the file. It is called only for one that was replaced and has no text."""


def in_packet(file: str, kind: str, printed: str, pages: Sequence[str]) -> ComparedFile:
    digest = sha256("".join(pages).encode()).hexdigest()
    return ComparedFile(f"{file}, {printed}", kind, digest, pages)


@dataclass(frozen=True, eq=False)
class Side:
    """From storage: `Side(load_figures(stored), rate_sets, report, documents)`."""

    figures: Figures = field(default_factory=Figures)
    rates: Sequence[RateSet] = ()
    report: Json = field(default_factory=dict)
    documents: Sequence[ComparedFile] = ()

    @classmethod
    def of(cls, bundle: Bundle, uploads: Iterable[Upload] = (), report: Json | None = None) -> Self:
        """Documents are compared only where their uploads are given."""
        files = dict(uploads)
        documents = [
            ComparedFile(d.file, d.kind, sha256(data).hexdigest(), d.pages, partial(bytes, data))
            for d in bundle.documents
            if not (d.printed or d.packet) and (data := files.get(d.file)) is not None
        ]
        documents += [
            in_packet(d.file, d.kind, d.printed, d.pages)
            for d in bundle.documents
            if d.printed and d.pages
        ]
        rates = bundle.rates.sets or bundle.pa_rates.sets
        return cls(bundle.figures, rates, report or {}, documents)

    @cached_property
    def development(self) -> Development:
        return Development(self.figures)

    @cached_property
    def unread(self) -> list[str]:
        """The files that could not be read."""
        return [each["file"] for each in self.report.get("documents", []) if each["error"]]

    @cached_property
    def is_printed(self) -> bool:
        """A packet need not print every table of every submission."""
        return any(each.get("packet") for each in self.report.get("documents", []))

    @cached_property
    def pricings(self) -> list[Pricing]:
        return list(pricings(self.development))

    @cached_property
    def plans(self) -> dict[str, Plan]:
        rated = list(dict.fromkeys(rates.plan for rates in self.rates))
        return {plan.id: plan for plan in offered_plans(self.development, rated)}

    @cached_property
    def plan_year(self) -> int | None:
        stated = (self.figures.date(f.key) for f in statements(self.figures, "effective_date"))
        days = [day for day in stated if day] or sorted(rates.effective for rates in self.rates)
        return days[0].year if days else None
