"""A filing's Public tab: what the issuer offers and claims, and what the Department releases."""

from django import forms
from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, HttpResponse
from django.views.decorators.http import require_POST

from filings.errors import Refused
from filings.models.filings import Submission
from filings.services.drafts import uploads_from
from filings.services.guards import speaks_for_issuer
from filings.web.access import SignedIn
from filings.web.navigation import Group, filing_page, submission_route, tab
from filings.web.refusals import go
from reviews.models.publication import Release
from reviews.public.documents import standings
from reviews.public.listings import listing_of, preview
from reviews.public.summary import summary_context
from reviews.services import public_record as services
from reviews.web.access import document_for, version_download

COMMENTS_A_PAGE = 25


class TextForm(forms.Form):
    text = forms.CharField(max_length=services.LONGEST_PUBLIC_TEXT, required=False)


def public(request: SignedIn, submission: Submission) -> HttpResponse:
    user, filing = request.user, submission.filing
    comments = Paginator(filing.comments.visible_to(user), COMMENTS_A_PAGE)
    year = filing.plan_year or 0
    coming = Release.objects.scheduled().filter(plan_year=year, market=filing.market)
    context = summary_context(preview(submission)) | {
        "published": listing_of(filing.pk),
        "coming": coming.first(),
        "standings": standings(submission),
        "speaks_for_issuer": speaks_for_issuer(user, filing),
        "may_explain": speaks_for_issuer(user, filing)
        and (submission.is_draft or submission.pk == filing.latest_id),
        "notice_days": settings.TRADE_SECRET_NOTICE_DAYS,
        "longest": services.LONGEST_PUBLIC_TEXT,
        "page": comments.get_page(request.GET.get("page")),
    }
    return filing_page(request, submission, "public/tab.html", context)


@require_POST
def explain(request: SignedIn, submission: Submission) -> HttpResponse:
    services.explain_to_public(request.user, submission, _text(request))
    messages.success(request, "The explanation is saved. It is published with the next release.")
    return go(request, submission.url("public"))


@require_POST
def move(request: SignedIn, submission: Submission, pk: int) -> HttpResponse:
    user, document = request.user, document_for(request.user, submission, pk)
    match request.POST.get("move"):
        case "supply":
            upload = next(iter(uploads_from(request.FILES.getlist("file"))), None)
            if upload is None:
                raise Refused("Choose the file that the public may see.")
            services.supply_version(user, document, upload)
        case "as-filed":
            if request.FILES:
                raise Refused(
                    f"You chose a redacted file, but asked to use {document} as filed, with "
                    "nothing redacted. Nothing was changed. Which should the public see?"
                )
            services.supply_version(user, document, None)
        case "withdraw":
            services.withdraw_version(user, document)
        case "claim":
            services.claim_secret(user, document, _text(request))
        case "unclaim":
            services.withdraw_claim(user, document)
        case "notice":
            services.give_notice(user, document)
        case "release":
            seen, anyway = request.POST.get("sha256", ""), "despite_withdrawal" in request.POST
            services.release_document(user, document, seen, despite_withdrawal=anyway)
        case "take-down":
            services.take_down(user, document)
        case _:
            raise Refused("Nothing was done. Use one of the buttons beside the document.")
    return go(request, f"{submission.url('public')}#document-{pk}")


def download(request: SignedIn, submission: Submission, pk: int) -> FileResponse:
    return version_download(request.user, document_for(request.user, submission, pk))


def _text(request: SignedIn) -> str:
    # A browser counts a line break as one character, and sends two.
    form = TextForm({"text": request.POST.get("text", "").replace("\r\n", "\n")})
    if not form.is_valid():
        raise Refused(f"That was not saved. {form.errors['text'][0]}")
    return str(form.cleaned_data["text"])


urlpatterns = [
    tab("public", public, "Public", order=120, group=Group.DECISION),
    submission_route("public/explanation/", explain, "public-explanation"),
    submission_route("public/documents/<int:pk>/", move, "public-move"),
    submission_route("public/documents/<int:pk>/version/", download, "public-version"),
]
