"""Validation rules for the kinds of material in 906 and 907, and their forerunners in 909.

906 holds the main aspect of a unit, such as "letters", and each 907 a secondary one.
"""

from records.format.description import Field
from records.format.excerpts import excerpt
from records.format.fixed import FORMATS
from records.format.rules.base import ONLY_2017, RuleSet, ValidationContext
from records.format.wording import gettext_noop as _

rules = RuleSet("906, 907 and 909")

ONE_SUBFIELD = rules.error(
    "906-907-one-term",
    _("A 906 or 907 has more than one subfield."),
    _("%(tag)s holds exactly one term. Move $%(code)s to a 907 of its own."),
)
AGAINST_FMT = rules.error(
    "906-against-FMT",
    _("The main aspect in 906 does not fit FMT."),
    _("906 $%(code)s does not fit FMT %(fmt)s. Enter it in 907, or correct FMT and LDR/06."),
    lenient_in=ONLY_2017,
)
TOO_LONG = rules.error(
    "906-907-too-long",
    _("A term in 906 or 907 has more than 45 characters."),
    _("%(tag)s $%(code)s has more than 45 characters. Choose a shorter term."),
)
PRINTED_MUSIC = rules.error(
    "printed-music-needs-906",
    _("Printed music has no form of score in 906 or 907."),
    _("Printed music needs a 906 $d. If nothing fits, use “PM Andere Ausgabeform = Autre forme”."),
    lenient_in=ONLY_2017,
)
ABOLISHED = rules.warning(
    "909-abolished",
    _("909 $a or $b holds a code that was abolished in 2010."),
    _("“%(text)s” in 909 $%(code)s is abolished. Say it in 245 $h, 250, 300 $b, 655 or 906/907."),
)

# $f (microforms) fits no format, and so stands only in 907.
FORMAT_OF_SUBFIELD = {
    "a": "BK", "b": "SE", "c": "MP", "d": "MU", "e": "MU", "g": "CF", "h": "VM", "i": "VM",
    "j": "VM",
}  # fmt: skip
_LONGEST_TERM = 45
_OLD_LISTS = {"a": "old-type", "b": "old-form"}


@rules.on("906", "907")
def _aspect(context: ValidationContext, field: Field, position: int) -> None:
    for at, (code, text) in enumerate(field.subfields):
        if at:
            context.report(ONE_SUBFIELD, position, code, at)
        elif (
            field.tag == "906"
            and FORMAT_OF_SUBFIELD.get(code) != context.fmt
            and context.fmt in FORMATS
        ):
            context.report(AGAINST_FMT, position, code, at, fmt=context.fmt)
        if len(text) > _LONGEST_TERM:
            context.report(TOO_LONG, position, code, at)


@rules.on("LDR")
def _printed_music(context: ValidationContext, field: Field, position: int) -> None:
    description = context.description
    if context.kind == "c" and not (description.get("906", "d") or description.get("907", "d")):
        context.report_missing(PRINTED_MUSIC, "906", "d")


@rules.on("909$ab")
def _old_codes(context: ValidationContext, field: Field, position: int) -> None:
    for at, (code, text) in enumerate(field.subfields):
        if code in _OLD_LISTS and context.term(_OLD_LISTS[code], text):
            context.report(ABOLISHED, position, code, at, text=excerpt(text))
