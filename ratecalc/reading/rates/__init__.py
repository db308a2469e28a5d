"""The federal rates: the Rates Table Template, its finalized XML, or the Rate PUF's columns."""

from ratecalc.core.cells import as_text
from ratecalc.core.labels import Label
from ratecalc.core.wording import listing as in_words
from ratecalc.reading.intake.containers import Content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.values import parse_date
from ratecalc.reading.rates.inferring import infer_period, note_unlabelled
from ratecalc.reading.rates.listing import FAMILY_TIER, FAMILY_TIER_REFUSAL, Listing
from ratecalc.reading.rates.premiums import Period, Premiums, period_of, state_span
from ratecalc.reading.region import Region
from ratecalc.reading.result import Reading
from ratecalc.reading.tables import read_pairs
from ratecalc.templates import vocabulary
from ratecalc.templates.rates import RatesTable

_DATES = RatesTable.effective_date, RatesTable.expiration_date
_TITLE = Label("...Rates Table Template...")
_A_DATE = "a date (month/day/year)"


def recognizes(content: Content) -> bool:
    return any(Listing.find(grid) for grid in content.grids)


def read(content: Content, reading: Reading) -> None:
    # The template's hidden Master sheet has the headers but no rates.
    listings = [found for grid in content.grids if (found := Listing.find(grid)) and found.rows]
    if not listings:
        raise UnreadableFile("It is the Rates Table Template, but it holds no rates.")
    headings = [_read_sheet(reading, listing) for listing in listings]
    if len({heading.value(RatesTable.issuer_id.key()) for heading in headings} - {None}) > 1:
        raise UnreadableFile("Its sheets name different issuers. File one issuer's rates.")
    state_span(reading, headings, *_DATES)


def _read_sheet(reading: Reading, listing: Listing) -> Reading:
    """Add a sheet's rates to the reading, and return what it says of whose they are and when."""
    heading = Reading(reading.file)
    top = Region.of(listing.grid, listing.header_row)
    labels = read_pairs(heading, top, [RatesTable.issuer_id, *_DATES, RatesTable.method])
    if FAMILY_TIER.matches(heading.value(RatesTable.method.key())):
        raise UnreadableFile(FAMILY_TIER_REFUSAL)
    title = top.find(_TITLE)
    reading.note_version([str(top.cell(title) if title else listing.cells("version")[0])])
    if listing.has("start") and listing.has("end"):
        periods = _dated_rows(heading, listing)
    elif listing.has("start") != listing.has("end"):
        raise listing.lacks("end" if listing.has("start") else "start")
    else:
        infer_period(reading, heading, top, *_DATES)
        note_unlabelled(reading, listing.grid, {RatesTable.issuer_id} - labels.keys())
        periods = [period_of(heading, listing.grid, *_DATES)] * len(listing.rows)
    with Premiums(reading, listing.grid, RatesTable.rate, RatesTable.tobacco_rate) as premiums:
        listing.read(premiums, periods)
    return heading


def _dated_rows(heading: Reading, listing: Listing) -> list[Period]:
    """In the XML and the PUF, each row has its own issuer and dates."""
    starts, ends = (listing.parsed(name, parse_date, _A_DATE) for name in ("start", "end"))
    for name, plural in (("issuer", "issuers"), ("year", "plan years")):
        found = {as_text(cell) for cell in set(listing.cells(name))} - {""}
        found = set(map(vocabulary.issuer_id, found)) if name == "issuer" else found
        if len(found) > 1:
            named = in_words(sorted(found))
            raise UnreadableFile(
                f"It holds the rates of several {plural} ({named}). Send only this filing's rows, "
                "or load it as an earlier year."
            )
    for field, name, at in (
        (RatesTable.issuer_id, "issuer", 0),
        (RatesTable.effective_date, "start", starts.index(min(starts))),
        (RatesTable.expiration_date, "end", ends.index(max(ends))),
    ):
        if listing.has(name):
            heading.take(field, listing.grid, listing.rows[at], listing.columns[name])
    distinct = {pair: Period(*pair) for pair in set(zip(starts, ends, strict=True))}
    return [distinct[pair] for pair in zip(starts, ends, strict=True)]
