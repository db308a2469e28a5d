"""Who may use each route, by method. It says what should be, whatever the code does.

The rows asked for are one carrier's: "actuary" acts for it, and "rival" for another. `page#move`
is one of the forms that a page takes.
"""

from typing import NamedTuple

CALLERS = ("anonymous", "unscoped", "client", "rival", "actuary", "reviewer", "supervisor")
AUDIENCES = {
    "anyone": CALLERS,
    "signed-in": ("client", "rival", "actuary", "reviewer", "supervisor"),
    "filers": ("rival", "actuary", "reviewer", "supervisor"),
    "staff": ("rival", "actuary", "reviewer", "supervisor"),
    "actuaries": ("rival", "actuary"),
    "parties": ("actuary", "reviewer", "supervisor"),
    "issuer": ("actuary",),
    "department": ("reviewer", "supervisor"),
    "supervisor": ("supervisor",),
    "owner": ("actuary",),
    "owner+supervisor": ("actuary", "supervisor"),
    "nobody": (),
}

PAGES = """
The public
    GET     anyone      public-index public-market public-filing public-document public-premiums
    GET     anyone      public-packet
    POST    anyone      public-filing

Signing in. Single sign-on is off here, and nobody is halfway through a sign-in
    GET     anyone      account_login account_logout account_inactive invitation
    POST    anyone      account_login account_logout invitation
    GET     anyone      account_reset_password account_reset_password_done
    GET     anyone      account_reset_password_from_key account_reset_password_from_key_done
    POST    anyone      account_reset_password account_reset_password_from_key
    GET     anyone      socialaccount_login_cancelled
    GET     nobody      openid_connect_login openid_connect_callback
    GET     signed-in   mfa_authenticate
    POST    signed-in   mfa_authenticate

One's own account
    GET     signed-in   home notifications tokens
    POST    signed-in   notifications tokens
    POST    owner       follow-notification
    POST    owner+supervisor  revoke-token
    GET     signed-in   account_change_password account_set_password account_reauthenticate
    POST    signed-in   account_change_password account_set_password account_reauthenticate
    GET     signed-in   mfa_index mfa_reauthenticate mfa_activate_totp mfa_deactivate_totp
    POST    signed-in   mfa_reauthenticate mfa_activate_totp mfa_deactivate_totp
    GET     signed-in   mfa_view_recovery_codes mfa_download_recovery_codes
    GET     signed-in   mfa_generate_recovery_codes
    POST    signed-in   mfa_generate_recovery_codes

Filing
    GET     actuaries   new-filing
    POST    actuaries   new-filing
    GET     department  enter-filing batch
    POST    department  enter-filing new-batch batch
    GET     parties     draft revise
    POST    parties     upload
    POST    issuer      draft remove-document restore-document document-kind document-typed
    POST    issuer      remark#explain disclose submit discard-draft
    POST    parties     retry

Reading a filing
    GET     staff       search rules
    GET     parties     filing progress summary findings findings-workbook parameters-used
    GET     parties     development development-workbook explanation supporting-exhibits plans rates
    GET     parties     variants crosswalk
    GET     parties     documents document download source
    GET     parties     comparison comparison-figures comparison-rates comparison-ages
    GET     parties     comparison-documents comparison-redline comparison-workbook

The Department's own work
    POST    department  remark#assess factor record#note indication what-if delete-scenario
    GET     department  indication
    GET     department  what-if second-opinion peers markets market market-counties market-carrier
    GET     department  market-members
    GET     department  questions new-question question parameters
    POST    department  new-question question

Standard questions
    GET     parties     standard-questions
    POST    issuer      standard-questions
    GET     department  year-lists
    POST    department  year-lists

Letters and answers
    GET     parties     objections letter letter-pdf letter-word answers-pdf download-attachment
    GET     department  next-letter send-letter
    POST    department  begin-letter edit-letter update-letter discard-letter send-letter
    POST    department  add-objection object-to-finding ask-questions
    POST    department  edit-objection move-objection remove-objection
    POST    department  resolve-objection reopen-objection follow-up-objection
    GET     parties     letter-text
    GET     department  letter-wording record-answers
    POST    department  letter-wording read-response record-answers
    POST    issuer      answer-objection attach-to-answer remove-attachment send-answers

The clock, the decision and the record
    GET     parties     clock decision decision-summary record record-zip
    POST    issuer      clock#ask_for_time clock#withdraw
    POST    department  clock#extend_answers clock#decline_time decision#recommend
    POST    supervisor  assign clock#assign clock#extend_review decision#decide decision#reopen
    GET     department  determination-word
    POST    department  decision#mark_sent
    POST    supervisor  decision#determine decision#revoke decision#undo_load

The year
    GET     department  coming-year year bulletin bulletin-word
    POST    department  bulletin
    POST    supervisor  year

Publication
    GET     parties     public public-version
    POST    issuer      public-explanation public-move#supply public-move#as-filed
    POST    issuer      public-move#withdraw public-move#claim public-move#unclaim
    POST    supervisor  public-move#notice public-move#release public-move#take-down
    GET     department  releases release-market
    POST    supervisor  release-market release-cancel

Labels
    GET     department  labels filing-labels-file label-mappings labels-file blank-template
    POST    department  labels undo-label
    POST    supervisor  label-mappings blank-template

Print and precedent
    GET     parties     document-print document-picture
    GET     department  document-split precedent
    POST    department  document-print document-split correct-rate
    POST    supervisor  confirm-rates

Administration
    GET     supervisor  people person carriers carrier all-tokens edit-parameter
    POST    supervisor  people person person#details person#invite person#remove require-two-factor
    POST    supervisor  carriers carrier all-tokens edit-parameter edit-parameter#reset
    GET     supervisor  jobs history history-load history-file
    POST    supervisor  retry-job history history-load
"""

API = """
Approved rates
    GET     anyone      rates plans carriers service-areas approved-crosswalk schema docs
    POST    anyone      quotes

Filing
    GET     staff       filings queue search notifications
    POST    staff       notifications-read
    POST    filers      filings
    POST    parties     submissions
    GET     department  batch
    POST    department  batches batch
    PUT     issuer      filing document-kind document-typed finding-explanation disclose
    POST    issuer      document-restore submit
    DELETE  issuer      document submission
    POST    parties     retry

Reading a filing
    GET     parties     filing submissions submission findings findings-workbook disclosures
    GET     parties     explanation development-workbook supporting-exhibits
    GET     parties     documents document document-cells document-text document-download
    GET     parties     comparison submission-comparison comparison-workbook

The Department's own work
    GET     department  indication what-if scenarios second-opinion factors decision questions
    POST    department  indication what-if scenarios notes recommendation questions
    PUT     department  finding-verdict factor question
    DELETE  department  scenario

Labels
    GET     department  labels filing-labels-file label-mappings labels-file blank-template
    POST    department  labels label-mappings
    DELETE  department  undo-label
    POST    supervisor  blank-templates

Print and precedent
    GET     parties     document-print
    GET     department  precedent
    POST    department  document-print correct-rate
    PUT     department  document-split
    POST    supervisor  confirm-rates

Standard questions
    GET     parties     standard-questions
    PUT     issuer      standard-questions
    GET     staff       year-lists
    PUT     department  year-lists

Letters and answers
    GET     parties     rounds round round-pdf round-word answers-pdf attachment
    GET     department  next-round
    POST    department  next-round update-round send-round
    POST    department  add-objection object-to-finding ask-questions move-objection
    POST    department  resolve-objection reopen-objection follow-up-objection
    PUT     department  round objection
    DELETE  department  round objection
    GET     parties     letter-text
    GET     department  letter-wording
    PUT     department  letter-wording
    POST    department  read-response record-answers
    PUT     issuer      answer
    POST    issuer      attachments send-answers
    DELETE  issuer      attachment

The clock, the decision and the record
    GET     parties     clock decisions summary-pdf events record
    POST    issuer      ask-for-time withdraw
    POST    department  extend-answers decline-time
    POST    supervisor  extend-review decision reopen revoke undo-load
    PUT     supervisor  reviewer determination
    GET     department  determination determination-word
    POST    department  determination-sent

The year
    GET     department  year bulletin bulletin-word
    PUT     department  bulletin
    POST    supervisor  year

Publication
    GET     staff       releases
    POST    supervisor  releases release-cancel trade-secret-notice document-release
    DELETE  supervisor  document-release
    GET     parties     public-record public-version
    PUT     issuer      public-explanation public-version
    POST    issuer      trade-secret-claim
    DELETE  issuer      public-version trade-secret-claim
    GET     department  public-comments release-pending
"""


class Row(NamedTuple):
    method: str
    route: str
    move: str
    allowed: tuple[str, ...]

    def __str__(self):
        return f"{self.method} {self.route}{self.move and '#'}{self.move}"


def _rows(table, namespace=""):
    for line in table.splitlines():
        if line.startswith(" "):
            method, audience, *names = line.split()
            for route, _, move in (name.partition("#") for name in names):
                yield Row(method, namespace + route, move, AUDIENCES[audience])


ROWS = [*_rows(PAGES), *_rows(API, "api:")]
READS = [row for row in ROWS if row.method == "GET"]
WRITES = [row for row in ROWS if row.method != "GET"]
