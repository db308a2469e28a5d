"""Builds each sample's supporting exhibits from figures printed in its public filing.

Run it from the project's root: python -m scripts.supporting_samples
"""

from pathlib import Path

from ratecalc.core.fields import Table
from ratecalc.development.bundle import Bundle
from ratecalc.exports.supporting_template import FILE_NAME, Entries, outline_of, template
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import from_paths
from ratecalc.templates.supporting import (
    About,
    AreaClaims,
    AreaTargets,
    Copays,
    Coverages,
    Members,
    Retention,
    Tiers,
    Units,
)
from ratecalc.templates.vocabulary import AGE_BANDS

SAMPLES = Path(__file__).parents[1] / "samples"
Filled = dict[type[Table], Entries]


def _origin(filing: str) -> Entries:
    text = (
        f"Not the issuer's own file. Filled in from figures printed in {filing}, as published by "
        "the Pennsylvania Insurance Department. Sheets for which it prints nothing are left empty."
    )
    return Entries(settings={About.origin: text})


# fmt: off
_KHPC_PERCENT_BY_AGE = (
    11.03, 1.35, 1.20, 0.75, 1.28, 0.98, 1.05, 1.50, 1.58, 1.05, 1.05, 2.03, 2.85, 2.70, 3.60, 3.68,
    1.43, 1.05, 1.28, 0.90, 0.68, 0.38, 1.20, 1.35, 1.88, 1.50, 1.05, 1.13, 1.50, 0.90, 1.20, 1.05,
    1.88, 2.10, 2.10, 1.50, 1.88, 1.88, 1.43, 2.40, 2.40, 2.10, 2.18, 1.95, 3.45, 2.48, 3.45, 3.75,
    2.78, 4.20, 0.00,
)
_UPMC_MEMBERS_BY_AGE = (
    9257, 746, 788, 887, 890, 1279, 1409, 1549, 1510, 1361, 1288, 1260, 2497, 2742, 2527, 2376,
    2231, 2013, 2079, 2037, 1919, 1969, 1959, 1889, 1924, 1923, 1925, 1794, 1872, 1915, 1874, 2079,
    2159, 2541, 2488, 2530, 2637, 2765, 3074, 3338, 3461, 3587, 3930, 4216, 4322, 4835, 5191, 5630,
    6496, 7566, 8298,
)
# fmt: on

KHPC: Filled = {
    About: _origin("Keystone Health Plan Central's filing CABC-131915679"),
    Members: Entries(
        list(zip(AGE_BANDS, _KHPC_PERCENT_BY_AGE, strict=True)),
        {Members.children: 1.003},
        "Exhibit N, Calibration. Members are in percent.",
    ),
    AreaClaims: Entries(
        [
            ("6", None, 140_657, 132_725_772, 85_980_211, -4_779_510, 11_948_445),
            ("7", None, 192_470, 193_788_574, 134_459_056, -4_335_900, 13_377_000),
            ("9", None, 74_272, 74_840_835, 45_492_192, -944_996, 4_203_264),
        ],
        source="Exhibit Q, Regional Analysis.",
    ),
    AreaTargets: Entries(
        [("6", 0.880, 0.889), ("7", 0.985, 0.956), ("9", 0.884, 0.950)],
        source="Exhibit Q, Regional Analysis.",
    ),
    Coverages: Entries(
        [
            ("Medical", 4_324_138, 22_568, 0.074, 24, 247.26, 245.63, 1.06, 11.33),
            ("Drug", 1_298_524, 22_568, 0.093, 24, 247.26, 245.63, 1.06, None, 10.56),
            ("Pediatric dental", 33_380, 22_568, 0.03, 24, None, None, 1.06),
            ("Pediatric vision", 2_930, 22_568, 0.03, 24, None, None, 1.06),
        ],
        source="Exhibit G, Paid-to-Allowed Development, and Exhibit D, Benefit Mix.",
    ),
    Retention: Entries(
        [
            ("Administration", 44.19),
            ("Commissions", 3.26),
            ("Risk adjustment user fee", 0.18),
            ("Identity theft protection", 0.02),
            ("Quality improvement", None, 0.004),
            ("Insurer fee", None, 0.0289),
            ("Federal income tax", None, 0.0042),
            ("Profit or contingency", None, 0.02),
        ],
        source="Exhibit H, Retention. Income tax is from Table 6, which prints one more digit.",
    ),
}

UPMC: Filled = {
    About: _origin("UPMC Health Coverage's filing UPMC-131496004"),
    Units: Entries(
        [
            ("Inpatient Hospital", 2016, 211_225_400, 15_964, 3_135_102),
            ("Inpatient Hospital", 2017, 247_133_090, 17_384, 3_407_249),
            ("Outpatient Hospital", 2016, 397_104_676, 991_599, 3_135_102),
            ("Outpatient Hospital", 2017, 443_527_177, 1_082_739, 3_407_249),
            ("Professional", 2016, 277_361_249, 3_324_528, 3_135_102),
            ("Professional", 2017, 303_594_056, 3_581_067, 3_407_249),
            ("Other Medical", 2016, 119_774_806, 72_156, 3_135_102),
            ("Other Medical", 2017, 149_327_660, 83_603, 3_407_249),
            ("Prescription Drugs", 2016, 289_944_004, 2_755_880, 3_135_102),
            ("Prescription Drugs", 2017, 341_169_952, 2_989_831, 3_407_249),
        ],
        source="Exhibit 7, Derivation of Annual Trend, for the entire fully insured block.",
    ),
    Members: Entries(
        list(zip(AGE_BANDS, _UPMC_MEMBERS_BY_AGE, strict=True)),
        {Members.all_users: 11_897, Members.all_non_users: 130_935},
        "Exhibit 4, Derivation of Age Calibration Factor, and the memorandum's tobacco table.",
    ),
}

_TIER_SHARES = {"Tier 1": 0.5, "Tier 2": 0.1, "Tier 3": 0.4}
_TIER_AVS = {
    "33871PA0040005": (0.8390, 0.7999, 0.7860),
    "33871PA0040006": (0.7377, 0.7006, 0.6966),
    "33871PA0040010": (0.7186, 0.7119, 0.7056),
    "33871PA0040016": (0.7146, 0.7091, 0.7035),
    "33871PA0040018": (0.7113, 0.7057, 0.6998),
    "33871PA0120005": (0.8390, 0.7999, 0.7860),
    "33871PA0120007": (0.7254, 0.7139, 0.7077),
    "33871PA0120008": (0.7396, 0.7015, 0.6976),
}
_MENTAL_HEALTH, _FACILITY = "Outpatient mental health", "Outpatient facility"
KHPE: Filled = {
    About: _origin("Keystone Health Plan East's filing INAC-133674084"),
    Tiers: Entries(
        [
            (plan, tier, share, av)
            for plan, avs in _TIER_AVS.items()
            for (tier, share), av in zip(_TIER_SHARES.items(), avs, strict=True)
        ],
        source="The certification of unique plan designs; standard plans only.",
    ),
    Copays: Entries(
        [
            ("33871PA0040002", _FACILITY, "Hospital", 0.55, 700, None, None, 520.00),
            ("33871PA0040002", _FACILITY, "Surgery center", 0.45, 300),
            ("33871PA0040002", "Generic drugs", "Low-cost", 0.4, 3, None, None, 10.20),
            ("33871PA0040002", "Generic drugs", "Other", 0.6, 15),
            ("33871PA0040014", _FACILITY, "Hospital", 0.55, 1000, None, None, 887.50),
            ("33871PA0040014", _FACILITY, "Surgery center", 0.45, 750),
            ("33871PA0040015", _MENTAL_HEALTH, "Office visit", 0.7, 80, None, None, 92.27),
            ("33871PA0040015", _MENTAL_HEALTH, "Other", 0.3, None, 0.5, 241.79),
            ("33871PA0040015-05", _MENTAL_HEALTH, "Office visit", 0.7, 40, None, None, 49.76),
            ("33871PA0040015-05", _MENTAL_HEALTH, "Other", 0.3, None, 0.3, 241.79),
        ],
        source="The certification of unique plan designs; a selection of its blends.",
    ),
}

FILLED = {
    "khpc-2020": KHPC,
    "khpe-2024": KHPE,
    "upmc-2019-initial": UPMC,
    "upmc-2019-revised": UPMC,
}


def build(sample: str) -> bytes:
    uploads = [upload for upload in from_paths([SAMPLES / sample]) if upload.name != FILE_NAME]
    development = Bundle(map(read_document, uploads)).development
    return template(outline_of(development), FILLED[sample])


if __name__ == "__main__":
    for name in FILLED:
        (SAMPLES / name / FILE_NAME).write_bytes(build(name))
