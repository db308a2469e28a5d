"""A state exchange's public use files, for three fictional issuers. The last sells dental only."""

from ratecalc.templates.vocabulary import AGE_BANDS
from tests.support.files.resaving import as_csv

EAST, WEST, DENTAL = "99901", "99902", "99903"


def _table(columns, rows):
    header = f"BUSINESS YEAR,STATE CODE,ISSUER ID,SOURCE NAME,VERSION NUMBER,IMPORT DATE,{columns}"
    return [
        header.split(","),
        *(["2024", "PA", issuer, "SERFF", "1", "01-13-2024", *rest] for issuer, *rest in rows),
    ]


def rates():
    return _table(
        "RATE EXPIRATION,RATE EFFECTIVE DATE,PLAN ID,RATING AREA ID,TOBACCO,AGE,INDIVIDUAL RATE,"
        "INDIVIDUAL TOBACCO RATE,COUPLE",
        (
            [
                *(issuer, "2024-12-31", "2024-01-01", f"{issuer}PA0010001", "Rating Area 8"),
                *("No Preference", age, rate, "", ""),
            ]
            for issuer, rate in ((EAST, "400.00"), (WEST, "500.00"), (DENTAL, "25.00"))
            for age in AGE_BANDS
        ),
    )


def service_areas():
    rows = [
        [EAST, "PAS001", "East", "false", "Philadelphia - 42101", "Philadelphia", "false", ""],
        [EAST, "PAS001", "East", "false", "Bucks - 42017", "Bucks", "true", "18901, 18902"],
        [WEST, "PAS001", "West", "false", "Chester - 42029", "Chester", "false", ""],
        [WEST, "PAS002", "South", "false", "Delaware - 42045", "Delaware", "false", ""],
        [DENTAL, "PAS001", "Dental", "true", "", "", "", ""],
    ]
    return _table(
        "SERVICE AREA ID,SERVICE AREA NAME,COVER ENTIRE STATE,COUNTY,COUNTY NAME,PARTIAL COUNTY,"
        "ZIP CODE,MARKET COVERAGE,DENTAL PLAN ONLY",
        ([*row, "Individual", "Yes" if row[0] == DENTAL else "No"] for row in rows),
    )


def plans():
    return _table(
        "MARKET COVERAGE,DENTAL ONLY PLAN,STANDARD COMPONENT ID,PLAN MARKETING NAME,"
        "SERVICE AREA ID,PLAN TYPE,METAL LEVEL,PLAN ID",
        (
            [
                *(issuer, "Individual", dental, f"{issuer}PA0010001", "Example Silver", area),
                *("HMO", "Silver", f"{issuer}PA0010001-{variant}"),
            ]
            for issuer, dental, area in (
                (EAST, "No", "PAS001"),
                (WEST, "No", "PAS002"),
                (DENTAL, "Yes", "PAS001"),
            )
            for variant in ("00", "01")
        ),
    )


def all_files():
    networks = _table("NETWORK ID,MARKET COVERAGE", [[EAST, "PAN001", "Individual"]])
    tables = {"Rates": rates(), "Plans": plans(), "Areas": service_areas(), "Networks": networks}
    return {f"PA{name}.csv": as_csv(rows) for name, rows in tables.items()}
