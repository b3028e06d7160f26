"""Validation rules for titles (240, 245) and the material designation in their $h."""

import re

from records.format.description import Field
from records.format.facts import is_fonds
from records.format.levels import ITEM
from records.format.rules.base import ONLY_2017, RuleSet, ValidationContext
from records.format.wording import gettext_noop as _

rules = RuleSet("Titles")

NEEDS_AUTHOR = rules.error(
    "240-needs-100",
    _("A uniform title in 240 has no author in 100."),
    _("240 needs an author in 100. Add one, or move the title to 730 (anonymous) or 700 $t."),
)
MUSIC_ORDER = rules.error(
    "240-music-order",
    _("The subfields of a uniform title for music are out of order."),
    _("240 $%(code)s is out of place. For music the order is a, m, n, r, s, h, p, k, o."),
    lenient_in=ONLY_2017,
)
MUSIC_ONLY = rules.warning(
    "material-for-music-only",
    _("240 $h or 700 $h is used for something other than music."),
    _("%(tag)s $h is for music only. Remove it; the material of the unit goes into 245 $h."),
)
NEEDS_MATERIAL = rules.error(
    "245-needs-material",
    _("An item that is not handwritten text has no material designation."),
    _("An item with LDR/06 “%(kind)s” needs 245 $h. Choose the prevailing material."),
    lenient_in=ONLY_2017,
)
HANDWRITTEN = rules.warning(
    "245-material-on-manuscript",
    _("Handwritten text has a material designation."),
    _("Handwritten text (LDR/06 t) has no 245 $h. Remove it, or correct LDR/06."),
)
LETTER_TITLE = rules.warning(
    "245-letter-title",
    _("The title of a letter names neither writer nor addressee."),
    _("245 $a says only that this is a letter. Name its writer and its addressee."),
)

MUSIC_SUBFIELDS = "amnrshpko"
_MUSIC_RANKS = {code: rank for rank, code in enumerate(MUSIC_SUBFIELDS)}
# In mixed material (p) handwriting may prevail, so the leader does not settle it.
_DESIGNATED_KINDS = frozenset("dfkracegijmo")
_BARE_LETTER = re.compile(
    r"(\d+ (briefe?|lettres?|letter[ae]?|letters)|(ein |une |una |a )?(brief|lettre|lettera?))\.?",
    re.IGNORECASE,
)


def _is_music(context: ValidationContext, field: Field) -> bool:
    return context.fmt == "MU" or context.kind in ("c", "d", "i", "j") or bool(field.all("mr"))


@rules.on("240")
def _uniform_title(context: ValidationContext, field: Field, position: int) -> None:
    has_author = context.description.by_tag.keys() & {"100", "110", "111"}
    if not has_author and not is_fonds(context.description):  # whose 240 is its title for sorting
        context.report(NEEDS_AUTHOR, position)
    if not _is_music(context, field):
        return
    reached = 0
    for at, (code, _text) in enumerate(field.subfields):
        rank = _MUSIC_RANKS.get(code, reached)
        if rank < reached:
            context.report(MUSIC_ORDER, position, code, at)
            return
        reached = rank


@rules.on("240$h", "700$h")
def _music_material(context: ValidationContext, field: Field, position: int) -> None:
    if not _is_music(context, field):
        context.report(MUSIC_ONLY, position, "h")


@rules.on("245")
def _title(context: ValidationContext, field: Field, position: int) -> None:
    if context.kind == "t":
        if field.get("h"):
            context.report(HANDWRITTEN, position, "h")
    elif context.level is ITEM and context.kind in _DESIGNATED_KINDS and not field.get("h"):
        context.report(NEEDS_MATERIAL, position, "h", kind=context.kind)
    if context.level is ITEM and _BARE_LETTER.fullmatch(field.get("a")) and not field.all("bc"):
        context.report(LETTER_TITLE, position, "a")
