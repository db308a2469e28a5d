"""What makes the generated filings one market, and one history."""

from collections import Counter

import pytest

from ratecalc.development.bundle import Bundle
from ratecalc.generator import Market, OutOfRange, large_filing, uploads
from ratecalc.pennsylvania.counties import COUNTIES
from ratecalc.reading.documents import read_document
from ratecalc.templates.dimensions import EXPERIENCE
from ratecalc.templates.pa_data import T4
from ratecalc.templates.vocabulary import INDIVIDUAL, SMALL_GROUP

SEEDS = pytest.mark.parametrize("seed", range(4))


def final(market, year):
    return [filing[-1] for filing in market.filings(year)]


@SEEDS
def test_risk_adjustment_sums_to_zero(seed):
    submissions = final(Market(seed), 2026)
    projected = [s.pricing.risk_adjustment * s.pricing.member_months for s in submissions]
    settled = [s.experience.risk_adjustment for s in submissions]
    for transfers in (projected, settled):
        assert max(transfers) > 100_000
        assert sum(transfers) == pytest.approx(0, abs=0.05)


@SEEDS
def test_counties_have_several_issuers_one_or_none(seed):
    issuers, silver_plans = Counter(), Counter()
    for issuer in Market(seed).issuers:
        silver = sum(d.on_exchange and d.metal == "Silver" for d in issuer.designs)
        for county in (county for served in issuer.counties.values() for county in served):
            issuers[county] += 1
            silver_plans[county] += silver
    counts = Counter(min(issuers[county], 2) for county in COUNTIES)
    assert counts[0] == 2
    assert 0 < counts[1] < counts[2]
    assert min(silver_plans.values()) >= 2


@SEEDS
def test_one_issuer_stands_out(seed):
    submissions = final(Market(seed), 2027)
    for measure, gap in (
        (lambda s: s.pricing.annual_trend, 0.03),
        (lambda s: s.pricing.actual.morbidity, 0.04),
        (lambda s: s.pricing.retention.profit, 0.01),
    ):
        *_, second, first = sorted(submissions, key=measure)
        assert first.issuer.outlier
        assert measure(first) - measure(second) > gap


def test_some_issuers_are_granted_less_than_they_asked():
    filings = Market().filings(2027)
    assert {len(filing) for filing in filings} == {1, 2}
    for initial, revised in (filing for filing in filings if len(filing) == 2):
        assert initial.average_change > revised.average_change + 0.01
        assert revised.initial_change == initial.average_change


def test_plans_change_by_different_amounts():
    for submission in final(Market(), 2027):
        changes = submission.changes.values()
        assert min(changes) + 0.002 < submission.average_change < max(changes) - 0.002


def test_the_largest_increase_comes_with_its_justification():
    market = Market()
    names = [{u.name for u in uploads(market.filing(market.issuers[n], 2027)[0])} for n in (2, 3)]
    assert names[0] - names[1] == {"part-ii.pdf"}


def test_next_years_history_repeats_this_years():
    def history(year):
        market = Market(plans=2)
        exhibits = uploads(market.filing(market.issuers[3], year)[-1])[1]
        figures = Bundle([read_document(exhibits)]).figures
        return [
            figures.number(field.key(EXPERIENCE, "2023-12"))
            for field in (T4.premium, T4.ultimate, T4.members, T4.allowed)
        ]

    assert all(history(2025))
    assert history(2025) == history(2026)


def test_the_seed_alone_decides_the_bytes():
    def files(seed, *earlier):
        market = Market(seed, plans=2)
        for year in earlier:
            market.filings(year)
        return uploads(market.filing(market.issuers[3], 2026)[0])

    assert files(5) == files(5, 2030, 2021)
    # A crosswalk holds nothing that is drawn.
    assert [a.name for a, b in zip(files(5), files(6), strict=True) if a == b] == ["crosswalk.xlsx"]


def test_issuers_are_plainly_fictional_and_distinct():
    issuers = Market(issuers=30, plans=1).issuers
    assert len({issuer.name for issuer in issuers}) == len({issuer.id for issuer in issuers}) == 30
    assert all(i.name.endswith("(fictional)") and i.id.startswith("00") for i in issuers)


def test_the_large_filing_has_the_benchmarks_size():
    assert sum(len(each.ages) for each in large_filing().pricing.rate_sets()) == 45_900


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"issuers": 0}, "issuers must be from 1 to 30, not 0"),
        ({"plans": 501, "market": SMALL_GROUP}, "plans must be from 1 to 500, not 501"),
        ({"market": "large_group"}, f"must be {INDIVIDUAL} or {SMALL_GROUP}"),
    ],
)
def test_what_is_out_of_range_is_refused(options, message):
    with pytest.raises(OutOfRange, match=message):
        Market(**options)
