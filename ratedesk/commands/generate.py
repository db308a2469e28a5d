"""Write the filings of a fictional Pennsylvania market.

Each submission gets a folder, DIR/YEAR/MARKET/ISSUER/NUMBER. The same options give the same files.
A later quarter's MARKET is named like small_group-q3.
"""

import argparse
import sys
from pathlib import Path

from ratecalc.templates.vocabulary import INDIVIDUAL, MARKET_NAMES

REFUSED = 2


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="where to write")
    for option, default, meaning in (
        ("--seed", 1, "which market to draw"),
        ("--year", 2027, "the last plan year"),
        ("--years", 1, "how many consecutive plan years"),
        ("--quarter", 1, "in small group, the quarter from which rates take effect"),
        ("--issuers", 6, "how many issuers"),
        ("--plans", 8, "how many plans each offers"),
    ):
        parser.add_argument(
            option, type=int, default=default, metavar="N", help=f"{meaning} (default {default})"
        )
    parser.add_argument("--market", choices=list(MARKET_NAMES), default=INDIVIDUAL)


def run(arguments: argparse.Namespace) -> int:
    from ratecalc.generator import Market, OutOfRange, uploads

    if arguments.years < 1:
        return _refuse("The number of years must be at least 1.")
    try:
        market = Market(arguments.seed, arguments.market, arguments.issuers, arguments.plans)
        quarter = getattr(arguments, "quarter", 1)
        name = arguments.market + f"-q{quarter}" * (quarter > 1)
        filings = {
            arguments.folder / str(year) / name: market.filings(year, quarter)
            for year in range(arguments.year - arguments.years + 1, arguments.year + 1)
        }
    except OutOfRange as error:
        return _refuse(str(error))
    try:
        # Files left by another seed would be read as part of these filings.
        if taken := next((folder for folder in filings if folder.exists()), None):
            return _refuse(f"{taken} already exists. Remove it, or choose another folder.")
        for parent, of_year in filings.items():
            for submission in (each for filing in of_year for each in filing):
                folder = parent / submission.issuer.id / str(submission.number)
                folder.mkdir(parents=True)
                for upload in uploads(submission):
                    (folder / upload.name).write_bytes(upload.data)
                print(f"{folder}  {submission.average_change:+6.1%}  {submission.issuer.name}")
    except OSError as error:
        return _refuse(f"{error.filename}: {error.strerror}")
    return 0


def _refuse(reason: str) -> int:
    print(f"ratedesk: {reason}", file=sys.stderr)
    return REFUSED
