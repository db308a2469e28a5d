import sys
from concurrent.futures import ThreadPoolExecutor

from reviews import pdf


def test_documents_set_at_once_are_those_set_in_turn():
    def made(number):
        return pdf.document(f"Letter {number}", pdf.paragraphs("Jackdaws love my big sphinx."))

    alone, usual = [made(number) for number in range(12)], sys.getswitchinterval()
    sys.setswitchinterval(1e-5)  # so that threads do meet inside the font
    try:
        with ThreadPoolExecutor(6) as threads:
            assert list(threads.map(made, range(12))) == alone
    finally:
        sys.setswitchinterval(usual)
