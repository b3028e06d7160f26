"""Validation rules for shelfmarks (852), restrictions (506) and embargoes (355)."""

import re

from records.format import facts
from records.format.conventions import conventions
from records.format.dates import last_day
from records.format.description import Field
from records.format.excerpts import excerpt
from records.format.hiding import hiding_marks
from records.format.levels import FONDS
from records.format.rules.base import ONLY_2017, RuleSet, ValidationContext, ValidationRule
from records.format.status import is_status_code
from records.format.wording import gettext_noop as _

rules = RuleSet("Access")

NO_ACTIVE_SHELFMARK = rules.warning(
    "852-none-active",
    _("A record has only former or alternative shelfmarks."),
    _("No 852 gives the shelfmark in force. Add one with a blank first indicator."),
)
RESTRICTION = rules.error(
    "506-needs-852-access",
    _("A restriction in 506 $c or $d is not announced in 852."),
    _("The restriction in 506 $%(code)s needs a notice in 852 $%(access)s. Add it."),
    lenient_in=ONLY_2017,
)
CONDITIONS = rules.warning(
    "506-may-need-852-access",
    _("506 $a goes beyond the general notice, but 852 announces no restriction."),
    _("If 506 $a is a special restriction, it needs a notice in 852 $%(access)s. Add it if so."),
)
USERS_LEVEL = rules.warning(
    "506-users-below-fonds",
    _("Authorised users are named below the fonds."),
    _("506 $d is entered once, for the whole fonds. Move it to the fonds."),
)
EMBARGO_DATE = rules.warning(
    "355-date-form",
    _("The end of an embargo is not a date in sort form."),
    _("“%(text)s” in 355 $h cannot be found when it expires. Write yyyy or yyyy.mm.dd."),
)
NOT_HIDDEN = rules.warning(
    "355-does-not-hide",
    _("A record is under embargo, but nothing hides it."),
    _("355 5_ does not hide this record from the public. To hide it, add 909 $f hide_this."),
)

# Under the 2017 edition each archive words its own general notice, so only these words tell.
_RESTRICTING = re.compile(
    r"gesperrt|sperrfrist|schutzfrist|bewilligung|genehmigung|autori[sz]|restreint|restricted",
    re.IGNORECASE,
)
# A note that says only this announces no restriction.
_FREE = re.compile(
    r"(?:librement (?:consult|communic|access)[ai]bles?|(?:accès|consultation|communication) libre"
    r"|frei (?:zugänglich|benutzbar|einsehbar)"
    r"|keine (?:ein|be|zugangsbe|benutzungsbe)schränkung(?:en)?"
    r"|liberamente (?:consultabil|accessibil)[ei]|(?:no (?:access )?restrictions|unrestricted)"
    r"|(?:(?:the |this )?collection is )?open(?: for research(?: use)?)?)\.?",
    re.IGNORECASE,
)


def _expect_notice(
    context: ValidationContext, rule: ValidationRule, position: int, code: str
) -> None:
    access = conventions(context.description.edition).shelfmark_codes.access
    if not context.description.get("852", access):
        context.report(rule, position, code, access=access)


@rules.on("852 A", "852 E")
def _other_shelfmark(context: ValidationContext, field: Field, position: int) -> None:
    description = context.description
    if field is description.first("852") and facts.active_shelfmark(description) is None:
        context.report(NO_ACTIVE_SHELFMARK, position)


@rules.on("506$acd")
def _conditions(context: ValidationContext, field: Field, position: int) -> None:
    users = field.get("d")
    if users and context.level and context.level.rank > FONDS.rank:
        context.report(USERS_LEVEL, position, "d")
    if users or field.get("c"):
        _expect_notice(context, RESTRICTION, position, "c" if field.get("c") else "d")
        return
    text = field.get("a")
    if not text or context.term("conditions", text) or context.term("conditions", text.rstrip(".")):
        return
    if _FREE.fullmatch(text):
        return
    if context.description.edition == "2012" or _RESTRICTING.search(text):
        _expect_notice(context, CONDITIONS, position, "a")


@rules.on("355")
def _embargo(context: ValidationContext, field: Field, position: int) -> None:
    end = facts.embargo_end(field, context.description.edition)
    if end and last_day(end) is None:
        context.report(EMBARGO_DATE, position, "h", text=excerpt(end))
    # A draft's mark does not count, as it goes when the record is published.
    if field.ind1 == "5" and all(map(is_status_code, hiding_marks(context.description))):
        context.report(NOT_HIDDEN, position)
