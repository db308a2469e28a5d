import io
import random

import pytest

from ratedesk.backup import BackupError
from ratedesk.backup.encryption import BLOCK, decrypting, encrypting

KEY = "a key for this test only"
PLAIN = random.Random(1).randbytes(3 * BLOCK)


@pytest.fixture(scope="module")
def sealed():
    file = io.BytesIO()
    with encrypting(file, KEY) as output:
        output.write(PLAIN[:100])
        output.write(PLAIN[100:])
    return file.getvalue()


def test_any_part_reads_back(sealed):
    assert PLAIN[:32] not in sealed
    file = decrypting(io.BytesIO(sealed), KEY)
    assert file.read() == PLAIN
    file.seek(-BLOCK - 5, io.SEEK_END)
    assert file.read(10) == PLAIN[-BLOCK - 5 : -BLOCK + 5]


@pytest.mark.parametrize(("key", "cause"), [("", "Set BACKUP_KEY"), (KEY + "!", "not this")])
def test_a_missing_or_wrong_key_is_named(sealed, key, cause):
    with pytest.raises(BackupError, match=cause):
        decrypting(io.BytesIO(sealed), key)


def test_a_cut_at_the_end_of_a_block_is_found(sealed):
    with pytest.raises(BackupError, match="cut short"):
        decrypting(io.BytesIO(sealed[: -BLOCK - 16]), KEY).read()


def test_a_short_key_is_refused():
    with pytest.raises(BackupError, match="at least 20"), encrypting(io.BytesIO(), "secret"):
        pass
