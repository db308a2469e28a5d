"""The generator prices by its own arithmetic, so it says what the market view should show."""

import pytest

from filings.models.filings import Filing
from ratecalc import generator
from ratedesk.demo import market as demo
from reviews.public.listings import listings
from tests.support.application.app import pages_as

ISSUERS = 2


def test_the_market_loads_across_interruptions_and_shows_what_was_generated(
    supervisor, monkeypatch
):
    for step in ("_await_analysis", "submit", "approve", "order_release"):
        with monkeypatch.context() as patch:
            patch.setattr(demo, step, lambda *arguments: 1 / 0)
            with pytest.raises(ZeroDivisionError):
                demo.load(ISSUERS)
    demo.load(ISSUERS), demo.load(ISSUERS)
    statuses = list(Filing.objects.order_by("pk").values_list("status", flat=True))
    assert statuses == ["approved"] * 5 + ["submitted"]
    assert {each.state for each in listings(2026, "individual")} == {"approved"}
    assert {each.state for each in listings(2027, "individual")} == {"proposed"}

    made, pages = generator.Market(issuers=ISSUERS, plans=demo.PLANS), pages_as(supervisor)
    finals = {year: [rounds[-1] for rounds in made.filings(year)] for year in demo.YEARS}
    market = pages.get("/market/2026/individual/").context["market"]
    lives = [each.pricing.members.total for each in finals[2026]]
    for shown, name in zip(market.changes, ("initial_change", "average_change"), strict=True):
        expected = sum(getattr(s, name) * n for s, n in zip(finals[2026], lives, strict=True))
        assert shown == pytest.approx(expected / sum(lives), abs=1e-4)
    saved = sum(s.added_revenue * (s.initial_change / s.average_change - 1) for s in finals[2026])
    assert market.saved == pytest.approx(saved, rel=0.01)
    assert market.balance.near_zero
    assert market.balance.receipts > 1_000_000

    def second_silver(year, county):
        premiums = sorted(
            rate.non_tobacco[rate.ages.index("40")]
            for s in finals[year]
            if county in s.issuer.counties.get(county.rating_area, ())
            for design in s.issuer.designs
            if design.metal == "Silver" and design.on_exchange
            for rate in s.pricing.rate_sets()
            if (rate.plan, rate.area) == (s.issuer.plan_id(design, year), county.rating_area)
        )
        return premiums[1] if premiums else None

    counties = pages.get("/market/2026/individual/counties/", {"show": "change"}).context
    assert len(counties["bare"]) == 2
    for row in counties["rows"]:
        area = row.county.rating_area
        assert len(row.issuers) == sum(row.county in i.counties.get(area, ()) for i in made.issuers)
        assert row.silver == second_silver(2026, row.county)
        assert row.last_silver == second_silver(2025, row.county)

    ((_, _, _, (year,)),) = pages.get("/market/carriers/00101/").context["markets"]
    assert (year.projected.filing.plan_year, year.actual.filing.plan_year) == (2025, 2027)
    months = finals[2027][0].experience.claims.total.members
    assert year.actual.profile.actual_member_months == pytest.approx(months, abs=1)

    outlier = Filing.objects.get(status="submitted").latest
    ranks = {
        p["spread"].measure.name: p["rank"]
        for p in pages.get(outlier.url("peers")).context["places"]
    }
    assert (ranks["trend"], ranks["morbidity"], ranks["profit"]) == (1, 1, 1)
