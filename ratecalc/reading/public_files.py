"""An exchange's public use files, federal or state, cut into the files of each filing."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from ratecalc.core.labels import Label, fold
from ratecalc.reading import plan_attributes, service_area
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.streamed import StreamedTable
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.rates import puf
from ratecalc.templates import vocabulary
from ratecalc.templates.service_area import ServiceAreas

_AREA_COLUMNS = {"area": service_area.AREA_ID, "issuer": service_area.OWNERS["issuer"]}
_YEAR = {"year": service_area.OWNERS["year"]}
_CROSSWALK = {"level": Label("Crosswalk Level"), "county": Label("FIPS Code")}
_PLAN_OF_YEAR = re.compile(r"planid(20[0-9]{2})")
_COVERAGE = {"county": ServiceAreas.county.printed, "statewide": ServiceAreas.statewide.printed}


class PublicFiling(NamedTuple):
    rates: puf.PufPart
    plans: Upload | None
    service_areas: Upload | None
    crosswalk: Upload | None = None


class PublicFiles(NamedTuple):
    filings: list[PublicFiling]
    left_out: dict[str, str]
    """Plans that are in no filing, each with the reason."""
    unused: list[str]
    """The names of files that hold no rates, plans or service areas."""


def is_public_file(table: StreamedTable) -> bool:
    """Each of them says on every row whose it is and for which year."""
    return table.has({"issuer": service_area.OWNERS["issuer"], **_YEAR}) or bool(_mapped(table))


def _mapped(table: StreamedTable) -> list[tuple[int, int]]:
    """Of a crosswalk, the year and the column of last year's plan and of this year's."""
    found = (_PLAN_OF_YEAR.fullmatch(fold(cell)) for cell in table.header(_CROSSWALK))
    plans = sorted((int(match[1]), at) for at, match in enumerate(found) if match)
    return plans if len(plans) == 2 and table.has(_CROSSWALK) else []


def split_public_files(tables: Sequence[StreamedTable], state: str) -> PublicFiles:
    """Each file is known by its columns. Raises UnreadableFile."""
    rates, plans, areas, unused = [], _Plans(state), _Areas(state), []
    crosswalks = _Crosswalks(state)
    for table in tables:
        with _naming(table):
            if table.has(puf.ATTRIBUTE_COLUMNS):
                plans.add(table)
            elif _mapped(table):
                crosswalks.add(table)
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
        found.filings.extend(
            PublicFiling(p, plans.of(p), areas.of(p), crosswalks.of(p, split.parts, plans.markets))
            for p in split.parts
        )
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
        self._rows: dict[tuple[str, str, str], list[list[str]]] = defaultdict(list)

    def add(self, table: StreamedTable) -> None:
        kept = plan_attributes.COLUMNS
        columns, rows = table.records(puf.ATTRIBUTE_COLUMNS, kept | _YEAR)
        for _, row in rows:
            plan, market = puf.plan_market(row, columns)
            if plan[5:7] == self._state:
                self.markets[plan] = market
                if columns["ServiceAreaId"] >= 0:
                    whose = plan[:5], _year(row[columns["year"]]), market
                    self._rows[whose].append([row[columns[name]] for name in kept])

    def of(self, part: puf.PufPart) -> Upload | None:
        issuer, market = part.issuer_id, part.market
        rows = self._rows[issuer, str(part.year), market] or self._rows[issuer, "", market]
        header = list(plan_attributes.COLUMNS)
        return _file("plans", part, map(StreamedTable([]).line, [header, *rows])) if rows else None


class _Crosswalks:
    def __init__(self, state: str) -> None:
        self._state = state
        self._headers: dict[int, str] = {}
        self._lines: dict[tuple[str, int], list[tuple[str, str, str]]] = defaultdict(list)

    def add(self, table: StreamedTable) -> None:
        (_, before), (year, after) = _mapped(table)
        header = table.line(table.header(_CROSSWALK))
        if self._headers.setdefault(year, header) != header:
            raise UnreadableFile(f"Another crosswalk for {year} has other columns. Send one.")
        columns, rows = table.records(_CROSSWALK, {"dental": Label("Dental Plan")})
        for _, row in rows:
            old, new = vocabulary.plan_id(row[before]), vocabulary.plan_id(row[after])
            if old[5:7] == self._state and not vocabulary.yes(row[columns["dental"]]):
                self._lines[old[:5], year].append((old, new, table.line(row)))

    def of(
        self, part: puf.PufPart, parts: list[puf.PufPart], markets: dict[str, str]
    ) -> Upload | None:
        """The file names no market. A plan's is that of its successor, or of its product."""
        rows = self._lines[part.issuer_id, part.year]
        if sum((each.issuer_id, each.year) == (part.issuer_id, part.year) for each in parts) > 1:
            known = {plan[:10]: market for plan, market in markets.items()}
            known |= {old: markets[new] for old, new, _ in rows if new in markets}
            rows = [
                row
                for row in rows
                if known.get(row[0], known.get(row[0][:10], vocabulary.INDIVIDUAL)) == part.market
            ]
        lines = [line for *_, line in rows]
        return _file("crosswalk", part, iter([self._headers[part.year], *lines])) if rows else None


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
