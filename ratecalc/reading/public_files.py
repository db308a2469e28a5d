"""An exchange's public use files, federal or state, cut into the files of each filing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from ratecalc.core.labels import Label, fold
from ratecalc.reading import service_area
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.streamed import StreamedTable
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.rates import puf
from ratecalc.templates import vocabulary
from ratecalc.templates.benefits import BenefitPlans
from ratecalc.templates.service_area import ServiceAreas

_AREA_COLUMNS = {"area": service_area.AREA_ID, "issuer": service_area.OWNERS["issuer"]}
_YEAR = {"year": service_area.OWNERS["year"]}
_PLAN_DETAILS = {
    BenefitPlans.plan_name: BenefitPlans.plan_name.printed,
    BenefitPlans.service_area: service_area.AREA_ID,
    BenefitPlans.plan_type: BenefitPlans.plan_type.printed,
    BenefitPlans.metal: Label("Metal Level"),
    BenefitPlans.exchange: Label("QHP NonQHP Type ID"),
}
_COVERAGE = {"county": ServiceAreas.county.printed, "statewide": ServiceAreas.statewide.printed}


class PublicFiling(NamedTuple):
    rates: puf.PufPart
    plans: Upload | None
    """In the columns of the Plans & Benefits Template."""
    service_areas: Upload | None


class PublicFiles(NamedTuple):
    filings: list[PublicFiling]
    left_out: dict[str, str]
    """Plans that are in no filing, each with the reason."""
    unused: list[str]
    """The names of files that hold no rates, plans or service areas."""


def is_public_file(table: StreamedTable) -> bool:
    """Each of them says on every row whose it is and for which year."""
    return table.has({"issuer": service_area.OWNERS["issuer"], **_YEAR})


def split_public_files(tables: Sequence[StreamedTable], state: str) -> PublicFiles:
    """Each file is known by its columns. Raises UnreadableFile."""
    rates, plans, areas, unused = [], _Plans(state), _Areas(state), []
    for table in tables:
        with _naming(table):
            if table.has(puf.ATTRIBUTE_COLUMNS):
                plans.add(table)
            elif table.has(_AREA_COLUMNS) and len(table.lacking(_COVERAGE)) < len(_COVERAGE):
                areas.add(table)
            elif len(table.lacking(puf.RATE_COLUMNS)) <= 2:
                rates.append(table)
            else:
                unused.append(table)
    if not rates and not any(map(is_public_file, unused)) and len(unused) == len(tables):
        rates = unused[:1]  # which then says what it lacks
    if not rates:
        raise UnreadableFile(
            "None of these files holds rates. Send the rates file with them: "
            "plans and service areas are loaded with their rates."
        )
    found = PublicFiles([], {}, [table.name for table in unused])
    for table in rates:
        with _naming(table):
            split = puf.split_puf(table, state, plans.markets, areas.dental_issuers)
        found.filings.extend(PublicFiling(p, plans.of(p), areas.of(p)) for p in split.parts)
        found.left_out.update(split.left_out)
    return found


@contextmanager
def _naming(table: StreamedTable) -> Iterator[None]:
    try:
        yield
    except UnreadableFile as error:
        raise UnreadableFile(f"{table.name}: {error}".removeprefix(": ")) from error


class _Plans:
    def __init__(self, state: str) -> None:
        self.markets: dict[str, str] = {}
        self._state = state
        self._details: dict[tuple[str, str], dict[str, list[str]]] = defaultdict(dict)

    def add(self, table: StreamedTable) -> None:
        details = {field.label: label for field, label in _PLAN_DETAILS.items()}
        columns, rows = table.records(puf.ATTRIBUTE_COLUMNS, details | _YEAR)
        for _, row in rows:
            plan, market = puf.plan_market(row, columns)
            if plan[5:7] == self._state:
                self.markets[plan] = market
                stated = [plan, *(row[columns[name]] for name in details)]
                if columns[BenefitPlans.service_area.label] >= 0:
                    self._details[_year(row[columns["year"]]), market].setdefault(plan, stated)

    def of(self, part: puf.PufPart) -> Upload | None:
        known = self._details["", part.market] | self._details[str(part.year), part.market]
        rows = [row for plan, row in known.items() if plan.startswith(part.issuer_id)]
        header = [field.label for field in (BenefitPlans.plan_id, *_PLAN_DETAILS)]
        return _file("plans", part, map(StreamedTable([]).line, [header, *rows])) if rows else None


class _Areas:
    def __init__(self, state: str) -> None:
        self._state = state
        self._dental: set[str] = set()
        self._medical: set[str] = set()
        self._lines: dict[tuple[str, str, str], list[str]] = {}

    @property
    def dental_issuers(self) -> set[str]:
        return self._dental - self._medical

    def add(self, table: StreamedTable) -> None:
        columns, rows = table.records(_AREA_COLUMNS, service_area.OWNERS)
        header = table.line(table.header(_AREA_COLUMNS))
        for _, row in rows:
            said = {name: row[at].strip() for name, at in columns.items()}
            if fold(said["state"]) not in ("", fold(self._state)):
                continue
            issuer, dental = vocabulary.issuer_id(said["issuer"]), vocabulary.yes(said["dental"])
            (self._dental if dental else self._medical).add(issuer)
            if not dental:
                whose = issuer, _year(said["year"]), vocabulary.market(said["market"])
                self._lines.setdefault(whose, [header]).append(table.line(row))

    def of(self, part: puf.PufPart) -> Upload | None:
        for year in (str(part.year), ""):
            for market in (part.market, ""):
                if lines := self._lines.get((part.issuer_id, year, market)):
                    return _file("service-areas", part, iter(lines))
        return None


def _year(text: str) -> str:
    return text.strip().replace(",", "")[:4]


def _file(holds: str, part: puf.PufPart, lines: Iterator[str]) -> Upload:
    name = f"{holds}-{part.issuer_id}-{part.year}-{part.market}.csv"
    return Upload(name, "".join(lines).encode())
