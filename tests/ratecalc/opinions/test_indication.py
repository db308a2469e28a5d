"""The indication: its lines, their points, and where it stands against a known truth."""

import json
from functools import partial

import pytest

from ratecalc.analysis import analyse
from ratecalc.generator import Market, uploads
from ratecalc.generator.padding import plant
from ratecalc.interface.results import CheckResult
from ratecalc.opinions.indication import Indication, indication_of
from ratecalc.reading import kinds
from ratecalc.reading.documents import read_document
from ratecalc.templates.dimensions import EXPERIENCE
from ratecalc.templates.pa_development import T5
from ratecalc.what_if.scenario import CannotCompute, WhatIf
from tests.support.engine.edits import edited, recalculated, without
from tests.support.engine.filings import analysis_of
from tests.support.engine.rule_cases import KHPC, KHPE, UPMC, UPMC_INITIAL
from tests.support.files.folders import OUTSIDE, needs_outside


def by_id(lines):
    return {each.line.id: each for each in lines}


@pytest.mark.parametrize("sample", [KHPC, KHPE, UPMC_INITIAL, UPMC])
def test_the_points_sum_to_the_difference_and_survive_storage(sample):
    result = json.loads(CheckResult(analysis_of(sample)).to_json())
    found = result["indication"]
    gap = found["average_rate_change"] - result["filed"]["average_rate_change"]
    assert sum(each["points"] for each in found["adjustments"]) == pytest.approx(
        100 * gap, abs=1e-9
    )
    assert Indication.from_json(found) == indication_of(analysis_of(sample))


def test_morbidity_above_the_prescribed_factor_is_taken_back_to_the_filing_without_it():
    padded = recalculated(T5.morbidity.key(EXPERIENCE), 1.15)
    found = indication_of(analyse(edited(KHPC, padded)))
    (morbidity,) = found.adjustments
    assert (morbidity.line.filed, morbidity.value) == (1.15, 1.06)
    assert found.filed > -0.03
    assert found.average_rate_change == pytest.approx(-0.0798, abs=0.0003)
    assert morbidity.dollars == pytest.approx(
        found.yearly_premium * ((1 + found.average_rate_change) / (1 + found.filed) - 1), abs=1
    )


def test_a_reviewers_own_values_are_priced_as_in_the_what_if():
    analysis = analysis_of(UPMC)
    what_if = partial(WhatIf, analysis.bundle.figures)
    found = indication_of(analysis).counting({"admin": 0.12, "profit": 0.01}, what_if)
    # Retention goes from 14.39% + 0.42% + 2% to 12% + 0.42% + 1%.
    assert found.average_rate_change == pytest.approx(1.1212 * 0.8319 / 0.8658 - 1, abs=0.0001)
    assert found.points == pytest.approx(100 * (found.average_rate_change - found.filed), abs=1e-9)
    assert found.overrides(what_if()) == pytest.approx({"admin": 0.12, "profit": 0.01})
    assert "trend" in by_id(found.exposures)
    with pytest.raises(CannotCompute):
        found.counting({"admin": 0.99}, what_if)


def test_without_a_development_there_is_none():
    readings = edited(KHPC, without(kinds.URRT, kinds.PA_EXHIBITS))
    found = indication_of(analyse(readings))
    assert found.average_rate_change is None
    assert "No workbook" in found.not_computed


@needs_outside
def test_a_factor_that_merely_lacks_support_is_exposure():
    found = indication_of(analysis_of(OUTSIDE / "ga-2024-ind-bcbs"))
    assert list(by_id(found.adjustments)) == ["profit"]
    exposed = by_id(found.exposures)
    assert 13 < -(exposed["morbidity"].points + exposed["other"].points) < 18


@pytest.mark.parametrize("assumption", ["trend", "morbidity", "risk_adjustment", "admin", "profit"])
def test_it_moves_toward_the_truth(assumption):
    honest = Market(1, "individual", 4).filings(2024)[0][-1]
    files = uploads(plant(honest, assumption, 0.06).submission)
    wanted = (each for each in files if "exhibits" in each.name or "urrt" in each.name)
    found = indication_of(analyse(map(read_document, wanted)))
    assert list(by_id(found.adjustments)) == [assumption]
    truth = honest.average_change
    assert abs(found.average_rate_change - truth) < abs(found.filed - truth) / 2
