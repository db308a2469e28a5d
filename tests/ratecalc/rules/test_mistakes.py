"""Mistakes that issuers make, typed into real workbooks and put through `ratedesk check`."""

import json
from datetime import date
from functools import cache

import pytest

from ratecalc.analysis import analyse
from ratecalc.development.bundle import Bundle
from ratecalc.development.prior import PriorFiling
from ratecalc.exports.rates_writer import write_rates
from ratecalc.generator import Market, uploads
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload
from ratecalc.templates.pa_development import T5
from ratecalc.templates.pa_plans import T10, T12
from ratecalc.templates.urrt import Heading, Plans, Projection
from ratecalc.templates.vocabulary import SMALL_GROUP
from ratedesk.cli import main
from tests.support.engine.filings import analysis_of, findings_of, uploads_of, with_cells
from tests.support.engine.rule_cases import BRONZE, CATASTROPHIC, KHPC


@pytest.fixture
def new_findings(tmp_path, capsys):
    """What `check` raises on these files that it did not on the sound filing."""

    def run(sound, files):
        for upload in files:
            (tmp_path / upload.name).write_bytes(upload.data)
        status = main(["check", str(tmp_path), "--json"])
        known = {(finding.rule, finding.subject) for finding in sound.findings}
        found = json.loads(capsys.readouterr().out)["findings"]
        found = [each for each in found if (each["rule"], each["subject"]) not in known]
        assert status == 1
        assert len({each["cause"] for each in found}) == 1, found
        return found

    return run


def with_rates(files, sets):
    others = [upload for upload in files if not upload.name.startswith("rates.")]
    return [*others, Upload("rates.xlsx", write_rates(sets))]


def times(rates, factor):
    return rates._replace(
        non_tobacco=[round(cents * factor) for cents in rates.non_tobacco],
        tobacco=rates.tobacco and [round(cents * factor) for cents in rates.tobacco],
    )


def rules_of(found):
    return {finding["rule"] for finding in found}


@pytest.mark.parametrize(
    ("key", "typed", "rules"),
    [
        (T12.age.key("40"), 1.287, {"law.age-curve", "tie.consumer-factors"}),
        (T12.tobacco.key("55"), 1.6, {"law.tobacco", "tie.consumer-factors"}),
        (Plans.metal_av.key(BRONZE), 0.66, {"law.av-range", "tie.plan-factors"}),
        (Plans.change.key(BRONZE), 0.0711, {"arithmetic", "tie.rate-change"}),
        (Projection.risk_adjustment.key(), -111.62, {"arithmetic", "tie.index-rate"}),
        (T10.prior_rate.key(BRONZE), 312.22, {"arithmetic"}),
        (T5.paid_to_allowed.key(), "see memo", {"unreadable-value"}),
        (Heading.effective_date.key(), date(2019, 1, 1), {"tie.identity"}),
    ],
    ids=lambda value: "+".join(sorted(value)) if isinstance(value, set) else str(value),
)
def test_a_slip_in_one_cell_is_raised_at_that_cell(new_findings, key, typed, rules):
    sound = analysis_of(KHPC)
    (cell,) = sound.bundle.figures.sources([key])
    files = [
        with_cells(upload, {cell[1:]: typed}) if upload.name == cell.file else upload
        for upload in uploads_of(KHPC)
    ]
    found = new_findings(sound, files)
    assert rules_of(found) == rules
    assert [finding["cells"][0] for finding in found] == [cell._asdict()] * len(found)


def test_a_plan_left_out_of_the_rates_table(new_findings):
    sound = analysis_of(KHPC)
    sets = [each for each in sound.bundle.rates.sets if each.plan != CATASTROPHIC]
    found = new_findings(sound, with_rates(uploads_of(KHPC), sets))
    assert rules_of(found) == {"tie.plans", "law.rates-complete"}
    assert all(CATASTROPHIC in finding["message"] for finding in found)


def test_a_rates_table_left_over_from_the_first_submission(new_findings):
    sound = analysis_of(KHPC)
    sets = [times(each, 1.1) for each in sound.bundle.rates.sets]
    found = new_findings(sound, with_rates(uploads_of(KHPC), sets))
    assert {(f["rule"], f["cells"][0]["file"]) for f in found} == {("tie.rates", "rates.xlsx")}
    assert found[0]["effect"] == pytest.approx(1 / 1.1 - 1, abs=1e-4)


@cache
def small_group(year=2025):
    market = Market(3, SMALL_GROUP, plans=2)
    files = uploads(market.filing(market.issuers[4], year)[-1])
    return files, [read_document(upload) for upload in files]


def test_a_quarter_that_is_trended_once_too_often(new_findings):
    files, readings = small_group()
    sets = [times(s, 1.02) if s.effective.month == 7 else s for s in Bundle(readings).rates.sets]
    (finding,) = new_findings(analyse(readings), with_rates(files, sets))
    assert (finding["rule"], finding["cells"][0]["sheet"]) == ("tie.rates", "Rate Table (3)")
    assert "in Q3" in finding["message"]


def test_a_quarter_that_is_left_out(new_findings):
    files, readings = small_group()
    sets = [each for each in Bundle(readings).rates.sets if each.effective.month != 10]
    (finding,) = new_findings(analyse(readings), with_rates(files, sets))
    assert finding["rule"] == "law.rates-complete"
    assert "no rates from 10/1/2025 to 12/31/2025" in finding["message"]


def test_last_years_urrt_is_one_cause_and_does_not_set_the_plan_year(new_findings):
    (files, readings), (old_files, _) = small_group(), small_group(2024)
    mixed = [
        old if old.name == "urrt.xlsx" else new for new, old in zip(files, old_files, strict=False)
    ]
    first, *_ = new_findings(analyse(readings), mixed)
    assert (first["rule"], first["cells"][0]["file"]) == ("tie.identity", "urrt.xlsx")
    assert first["expected"] == "2025-01-01"


def test_quoting_another_of_last_years_submissions_is_one_finding_for_each_table():
    market = Market(3, SMALL_GROUP, plans=2)
    first_sent = market.filing(market.issuers[4], 2024)[0]
    prior = PriorFiling.of(Bundle(read_document(upload) for upload in uploads(first_sent)))
    found = findings_of(analyse(small_group()[1], prior=prior), "tie.prior-year")
    tables = [finding.title.partition(",")[0] for finding in found]
    assert {"Table 9", "Table 10", "Table 11"} <= set(tables)
    assert len(tables) == len(set(tables))
    assert len({finding.cause for finding in found}) == 1
