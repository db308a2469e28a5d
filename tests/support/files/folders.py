"""Where the filings that tests read are kept."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
SAMPLES = ROOT / "samples"
# Files that real issuers wrote are not ours to distribute, so tests read them in place.
OUTSIDE = Path(os.environ.get("RATEDESK_OUTSIDE", ROOT.parent / "shared" / "outside"))

needs_outside = pytest.mark.skipif(
    not OUTSIDE.is_dir(), reason="real issuers' files are absent (set RATEDESK_OUTSIDE)"
)
