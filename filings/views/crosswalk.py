from django.core.paginator import Paginator
from django.http import HttpResponse

from filings.models.filings import Submission
from filings.outlines import outline_of
from filings.renewals import crosswalk_of
from filings.web.access import SignedIn
from filings.web.flows import flow_chart
from filings.web.navigation import filing_page, submission_route
from ratecalc.core.plain_json import Json
from ratecalc.pennsylvania.counties import find_county

ROWS_ON_A_PAGE = 200


def crosswalk(request: SignedIn, submission: Submission) -> HttpResponse:
    found = crosswalk_of(submission)
    moves = sorted(found["plans"], key=lambda move: (_is_plain(move), -(move["members"] or 0)))
    page = Paginator(moves, ROWS_ON_A_PAGE).get_page(request.GET.get("page"))
    outline = outline_of(submission)
    offered, heirs = outline.plans, {move["new_id"] for move in moves}
    context = {
        "crosswalk": found,
        "measures": outline.measures,
        "chart": flow_chart(moves, offered),
        "page": page,
        "moves": [(move, offered.get(move["new_id"]), _counties(move)) for move in page],
        "unfilled": [plan for id, plan in offered.items() if id not in heirs] if moves else [],
    }
    return filing_page(request, submission, "filings/crosswalk.html", context, under="plans")


def _is_plain(move: Json) -> bool:
    return move["old_id"] == move["new_id"] and not move["relabelled"]


def _counties(move: Json) -> list[str]:
    return [
        (county.name if (county := find_county(name)) else name)
        + (f" (ZIP {', '.join(codes)})" if codes else "")
        for name, codes in move["counties"].items()
    ]


urlpatterns = [submission_route("crosswalk/", crosswalk, "crosswalk")]
