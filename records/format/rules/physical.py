"""Validation rules for the physical description: stage, imprint, extent and support."""

import re

from records.format import facts
from records.format.description import Field
from records.format.excerpts import excerpt
from records.format.levels import FILE, ITEM
from records.format.rules.base import ONLY_2012, ONLY_2017, RuleSet, ValidationContext
from records.format.rules.coded import MANUSCRIPT_KINDS
from records.format.wording import gettext_noop as _

rules = RuleSet("Physical description")

STAGE_IS_FORM = rules.warning(
    "250-physical-form",
    _("A photocopy, typescript or carbon copy is entered as a stage of composition."),
    _("“%(text)s” in 250 $a is a physical form. Move it to 300 $b."),
)
ORIGINAL_LETTER = rules.warning(
    "250-original-letter",
    _("A letter is marked as an original."),
    _("Only charters and chronicles are marked as “Original”. Remove this 250 from a letter."),
)
SOUND_SCORE = rules.warning(
    "254-on-sound-recording",
    _("A sound recording has a form of score."),
    _("254 is for written or printed music, not for recordings. Remove it, or correct LDR/06."),
)
PRINTED_ONLY = rules.warning(
    "printed-works-only",
    _("A manuscript has a publisher or a note that is meant for printed works."),
    _("%(place)s is for printed works only. Remove it, or correct LDR/06."),
)
EXTENT_MIXED = rules.warning(
    "300-form-in-extent",
    _("The extent of an item includes its physical form."),
    _("For an item, 300 $a holds only the extent. Move “%(text)s” to $b."),
)
ACCOMPANYING = rules.warning(
    "300-accompanying-count",
    _("Accompanying material is not counted."),
    _("300 $e gives a count in figures and the material, such as “2 Fotos”. Add the count."),
)
SUPPORT_LEVEL = rules.warning(
    "340-above-file",
    _("A support is given for a unit above the file."),
    _("340 is for items and for files of one material. Enter it there, and remove it here."),
)
USUAL_PAPER = rules.warning(
    "340-usual-paper",
    _("Paper is the only support of a unit later than 1520, and nothing more is said of it."),
    _("Paper is named only where it is notable, as up to 1520. Remove this 340."),
)
NEEDS_SUPPORT = rules.error(
    "500CA-needs-340",
    _("A note on the support has no support in 340 $a."),
    _("The note on the support in %(place)s needs a 340 $a. Add the support."),
    lenient_in=ONLY_2017,
)

_DIGIT = re.compile(r"\d")
_LETTERS = "Briefe = Correspondance"
# A charter can have the form of a letter.
_CHARTER_OR_CHRONICLE = re.compile(r"urkund|chart|diplom|chroni|cronac", re.IGNORECASE)
_PAPER_NOTABLE_UNTIL = 1520_12_31


@rules.on("250$a")
def _stage(context: ValidationContext, field: Field, position: int) -> None:
    text = field.get("a")
    if context.term("features", text) and not context.term("stage", text):
        context.report(STAGE_IS_FORM, position, "a", text=excerpt(text))


@rules.on("250$a", editions=ONLY_2012)
def _original(context: ValidationContext, field: Field, position: int) -> None:
    """Warn of "Original" on a letter, since only charters and chronicles are marked so.

    No field says that a unit is one of those, so only a unit coded as a letter is reported.
    """
    description = context.description
    if field.subfields == (("a", "Original"),) and description.get("906", "a") == _LETTERS:
        forms = (other.get("a") for other in description if other.tag in ("245", "655"))
        if not any(map(_CHARTER_OR_CHRONICLE.search, forms)):
            context.report(ORIGINAL_LETTER, position, "a")


@rules.on("254")
def _score(context: ValidationContext, field: Field, position: int) -> None:
    if context.kind in ("i", "j"):
        context.report(SOUND_SCORE, position)


@rules.on("260$b", "509", editions=ONLY_2012)
@rules.on("264 _1$b", editions=ONLY_2017)
def _imprint(context: ValidationContext, field: Field, position: int) -> None:
    if context.kind in MANUSCRIPT_KINDS:
        code = "" if field.tag == "509" else "b"
        context.report(PRINTED_ONLY, position, code, place=f"{field.tag} $b" if code else field.tag)


@rules.on("300$a")
def _extent(context: ValidationContext, field: Field, position: int) -> None:
    if context.level is ITEM and "," in (extent := field.get("a")):
        for part in extent.split(",")[1:]:
            if context.term("features", part):
                context.report(EXTENT_MIXED, position, "a", text=excerpt(part))
                return


@rules.on("300$e")
def _accompanying(context: ValidationContext, field: Field, position: int) -> None:
    if not _DIGIT.search(field.get("e")):
        context.report(ACCOMPANYING, position, "e")


@rules.on("340$a", editions=ONLY_2012)
def _support(context: ValidationContext, field: Field, position: int) -> None:
    if context.level and context.level.rank < FILE.rank:
        context.report(SUPPORT_LEVEL, position, "a")
    elif field.subfields == (("a", "Papier"),) and not _paper_is_notable(context, field):
        context.report(USUAL_PAPER, position, "a")


def _paper_is_notable(context: ValidationContext, paper: Field) -> bool:
    """Return whether paper is worth naming in 340.

    It is if the unit is undated or early, has another support too, or has a note in 500 CA, which
    needs the 340.
    """
    span = facts.date_span(context.description)
    return (
        span is None
        or span.earliest <= _PAPER_NOTABLE_UNTIL
        or any(
            (field.tag == "340" and field is not paper)
            or (field.tag, field.indicators) == ("500", "CA")
            for field in context.description
        )
    )


@rules.on("500 CA", editions=ONLY_2012)
@rules.on("592$a", editions=ONLY_2017)
def _support_note(context: ValidationContext, field: Field, position: int) -> None:
    if not context.description.get("340", "a"):
        place = "500 CA" if field.tag == "500" else "592 $a"
        context.report(NEEDS_SUPPORT, position, "a", place=place)
