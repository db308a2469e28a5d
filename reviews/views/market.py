"""The market view and the Peers tab, for the Department alone."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, re_path

from filings.models.filings import Submission
from filings.models.people import DEPARTMENT, Carrier
from filings.templatetags.numbers import ABSENT
from filings.web.access import SignedIn, roles
from filings.web.navigation import Group, filing_page, menu, tab
from ratecalc.core.units import DOLLARS, PERCENT
from ratecalc.market.benchmark import BENCHMARK_AGE
from ratecalc.market.peers import ASSUMPTIONS, FEWEST_PEERS, Spread
from ratecalc.market.profile import Profile
from ratecalc.market.totals import BALANCE_TOLERANCE
from ratecalc.templates.vocabulary import MARKET_NAMES
from reviews.market.charts import changes_chart
from reviews.market.counties import CountyMarket, county_markets, outlines, shades
from reviews.market.entries import Filed, Market, entries, filed_markets
from reviews.market.history import hindsight
from reviews.market.members import HARDEST, MemberImpact
from reviews.market.routes import market_route
from reviews.models.digests import digest_of
from reviews.templatetags.plain import plain_change

_COUNTIES_SHOWN = 8


class Layer(NamedTuple):
    label: str
    value: Callable[[CountyMarket], float | None]
    show: Callable[[Any], str]


LAYERS = {
    "issuers": Layer("Number of issuers", lambda county: len(county.issuers), str),
    "silver": Layer(
        "Second-lowest silver premium",
        lambda county: county.silver,
        lambda c: DOLLARS.show(c / 100),
    ),
    "change": Layer("Change in that premium", lambda county: county.change, plain_change),
}


@roles(*DEPARTMENT)
def latest(request: SignedIn) -> HttpResponse:
    for filed in filed_markets():
        return redirect("market", filed.year, filed.market)
    return render(request, "market/none.html")


@roles(*DEPARTMENT)
def overview(request: SignedIn, year: int, name: str) -> HttpResponse:
    market = Market(year, name)
    labelled = [(entry.filing.carrier.name, entry) for entry in market.issuers]
    context = _frame(market) | {
        "rows": [(entry, _marked(market.spreads, entry.profile)) for entry in market.issuers],
        "chart": changes_chart("Each issuer's rate change, first requested and latest", labelled),
        "unstated": [e for e in market.issuers if e.profile.annual_risk_adjustment is None],
        "tolerance": BALANCE_TOLERANCE,
        "fewest": FEWEST_PEERS,
    }
    return render(request, "market/overview.html", context)


@roles(*DEPARTMENT)
def counties(request: SignedIn, year: int, name: str) -> HttpResponse:
    market, last_year = Market(year, name), Market(year - 1, name)
    chosen = request.GET.get("show", "")
    layer = LAYERS.get(chosen, LAYERS["issuers"])
    rows = county_markets(market.issuers, last_year.in_force)
    values = [layer.value(row) for row in rows]
    labels = [ABSENT if value is None else layer.show(value) for value in values]
    context = _frame(market) | {
        "layers": LAYERS,
        "layer": layer,
        "map": outlines(),
        "rows": rows,
        "shapes": list(zip(rows, shades(values), labels, strict=True)),
        "bare": [row.county.name for row in rows if not row.issuers],
        "lone": [row.county.name for row in rows if len(row.issuers) == 1],
        "narrowed": [row.county.name for row in rows if row.is_narrowed],
        "age": BENCHMARK_AGE,
        "no_silver": [e for e in market.issuers if not any(e.silver.counties.values())],
        "no_metal": [e for e in (*market.issuers, *last_year.in_force) if e.silver.unknown_plans],
        "last_year": last_year,
    }
    return render(request, "market/counties.html", context)


@roles(*DEPARTMENT)
def members(request: SignedIn, year: int, name: str) -> HttpResponse:
    market = Market(year, name)
    rows = county_markets(market.issuers, Market(year - 1, name).in_force)
    rising = [row for row in rows if (row.change or 0) > 0]
    context = _frame(market) | {
        "impact": MemberImpact(market.issuers),
        "rising": sorted(rising, key=lambda row: -(row.change or 0))[:_COUNTIES_SHOWN],
        "falling": [row.county.name for row in rows if (row.change or 0) < 0],
        "age": BENCHMARK_AGE,
        "most": HARDEST,
        "percent": PERCENT,
    }
    return render(request, "market/members.html", context)


@roles(*DEPARTMENT)
def carrier(request: SignedIn, issuer_id: str) -> HttpResponse:
    carrier = get_object_or_404(Carrier, issuer_id=issuer_id)
    filed, markets = entries(carrier.filings.all()), []
    for market, name in MARKET_NAMES.items():
        if own := [entry for entry in filed if entry.filing.market == market]:
            dated = [(f"{e.filing.effective_date:%b %Y}", e) for e in own]
            chart = changes_chart(f"Rate changes in the {name.lower()} market", dated)
            markets.append((name, own, chart, hindsight(own)))
    return render(request, "market/carrier.html", {"carrier": carrier, "markets": markets})


@roles(*DEPARTMENT)
def peers(request: SignedIn, submission: Submission) -> HttpResponse:
    if submission.is_draft:
        raise Http404
    filing, own = submission.filing, digest_of(submission).profile
    assert filing.plan_year is not None
    market = Market(filing.plan_year, filing.market)
    others = [entry for entry in market.issuers if entry.filing.carrier_id != filing.carrier_id]
    profiles = [own, *(entry.profile for entry in others)]
    places = [_place(Spread(measure, profiles), own) for measure in ASSUMPTIONS]
    context = {
        "market": market,
        "others": others,
        "places": places,
        "fewest": FEWEST_PEERS,
        "may_object": filing.is_open and filing.latest_id == submission.pk,
    }
    return filing_page(request, submission, "market/peers.html", context)


def _frame(market: Market) -> dict[str, Any]:
    markets = filed_markets()
    if (market.year, market.market) not in [(each.year, each.market) for each in markets]:
        raise Http404
    nearest: dict[str, Filed] = {}
    for each in sorted(markets, key=lambda each: (each.market, abs(each.year - market.year))):
        nearest.setdefault(each.market, each)
    years = [each for each in reversed(markets) if each.market == market.market]
    return {"market": market, "years": years, "markets": nearest.values()}


def _marked(spreads: list[Spread], profile: Profile) -> list[tuple[Spread, float | None, str]]:
    values = [(spread, spread.measure.of(profile)) for spread in spreads]
    return [(spread, value, spread.mark(value)) for spread, value in values]


def _place(spread: Spread, own: Profile) -> dict[str, Any]:
    value = spread.measure.of(own)

    def along(point: float) -> int:
        low, high = spread.values[0], spread.values[-1]
        return round(100 * (point - low) / (high - low)) if high > low else 50

    return {
        "spread": spread,
        "value": value,
        "mark": spread.mark(value),
        "request": spread.measure.request(value)
        if value is not None and spread.mark(value)
        else "",
        "rank": None if value is None else spread.rank(value),
        "lowest": min(spread.values, default=None),
        "highest": max(spread.values, default=None),
        "dots": [along(point) for point in spread.values],
        "own_dot": None if value is None else along(value),
    }


menu("Market", "markets", order=30, roles=DEPARTMENT)
urlpatterns = [
    path("market/", latest, name="markets"),
    market_route("market", "", overview, "market"),
    market_route("market", "counties/", counties, "market-counties"),
    market_route("market", "members/", members, "market-members"),
    re_path(r"^market/carriers/(?P<issuer_id>[0-9]{5})/\Z", carrier, name="market-carrier"),
    tab(
        "peers",
        peers,
        "Peers",
        order=88,
        shown=lambda user, sent: user.in_department and not sent.is_draft,
        group=Group.REVIEW,
    ),
]
