"""Who may come upon each marker of the staged world, by any route."""

from tests.access.matrix import AUDIENCES

_AUDIENCES = AUDIENCES | {
    "rival": ("rival",),
    "rival+department": ("rival", "reviewer", "supervisor"),
    "rival+department+client": ("rival", "reviewer", "supervisor", "client"),
}

_TABLE = """
The Department's working papers, and what the public tells it
    department  label note verdict factor recommendation scenario question comment commenter
    department  unsent_introduction unsent_title unsent_objection
    department  rival_note rival_verdict rival_factor rival_recommendation rival_scenario
    supervisor  history

What the issuer has not sent, or took out before sending
    issuer      draft_plan draft_memo draft_cell draft_file draft_file_name
    issuer      draft_disclosure draft_explanation draft_for_the_public
    issuer      draft_claim draft_version draft_version_name
    issuer      unsent_answer unsent_attachment unsent_attachment_name
    issuer      set_aside set_aside_name detached detached_name
    rival       rival_set_aside rival_set_aside_name rival_detached rival_detached_name

What has passed between the two
    parties     filed_plan filed_memo filed_cell filed_file filed_file_name
    parties     filed_disclosure filed_explanation claim unreleased unreleased_name
    parties     sent_introduction sent_title sent_objection resolution time extension reasons waiver
    parties     sent_answer sent_attachment sent_attachment_name
    parties     last_year_memo last_year_cell last_year_file last_year_file_name

The same for the other carrier. A client may read its approved plans before they are published
    rival+department  rival_filed_memo rival_filed_cell rival_filed_file rival_filed_file_name
    rival+department  rival_filed_disclosure rival_filed_explanation rival_claim rival_reasons
    rival+department  rival_sent_introduction rival_sent_title rival_sent_objection rival_resolution
    rival+department  rival_sent_answer rival_sent_attachment rival_sent_attachment_name
    rival+department  rival_unreleased rival_unreleased_name rival_figures rival_waiver
    rival+department+client  rival_filed_plan

Accounts and settings
    owner+supervisor  token
    supervisor  client_token
    staff       person source

What has been published
    anyone      carrier last_year_plan filed_for_the_public released released_name
    anyone      rival_filed_for_the_public rival_released rival_released_name
"""

READERS = {
    marker: set(_AUDIENCES[line.split()[0]])
    for line in _TABLE.splitlines()
    if line.startswith(" ")
    for marker in line.split()[1:]
}

CONTENT = {
    *("filed_memo", "filed_cell", "filed_file", "sent_attachment", "unreleased"),
    *("draft_memo", "draft_cell", "draft_file", "draft_version", "unsent_attachment"),
    *("last_year_memo", "last_year_cell", "last_year_file", "set_aside", "detached"),
}
"""The markers that are inside confidential files. The rival's have the same names."""
