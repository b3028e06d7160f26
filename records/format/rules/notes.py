"""Validation rules for notes: internal notes, contents, annotations and processing."""

import re

from records.format import facts
from records.format.description import Field
from records.format.repertories import uncited_repertories
from records.format.rules.base import ONLY_2012, ONLY_2017, RuleSet, ValidationContext
from records.format.wording import gettext_noop as _

rules = RuleSet("Notes")

NOTE_SIGNATURE = rules.warning(
    "019-signature",
    _("An internal note is not signed with date, institution and cataloguer."),
    _("Write 019 $5 as date/institution/initials, such as 21.06.2009/A100/udi."),
)
CONTENTS_MIXED = rules.error(
    "505-mixed-forms",
    _("A contents note is both unstructured and structured."),
    _("505 $a cannot stand with $t, $r, $i or $s. Move it to $t, or to a 505 of its own."),
    lenient_in=ONLY_2017,
)
QUOTATION_ORDER = rules.warning(
    "505-quotation-order",
    _("An explicit is quoted before the incipit."),
    _("Order 505 $i as incipit, opening words, closing words, explicit and colophon."),
)
REPERTORY = rules.warning(
    "505-needs-690A4",
    _("A repertory that is cited in 505 $v has no entry in 690 A4."),
    _("505 $v cites “%(work)s”. Add the citation as a 690 A4 too, so that it can be browsed."),
)
ANNOTATOR = rules.warning(
    "annotator-needs-entry",
    _("A note names an annotator who has no added entry."),
    _("%(tag)s $%(code)s seems to name an annotator. Add that person in %(target)s."),
)
ACTION_MIXED = rules.error(
    "583-mixed-forms",
    _("A processing note is both unstructured and structured."),
    _("583 $a cannot stand with any of $b to $l. Move it to $i, or to a 583 of its own."),
    lenient_in=ONLY_2017,
)
ACTION_MISSING = rules.error(
    "583-needs-action",
    _("A structured processing note does not name its action."),
    _("A 583 without $a needs the kind of action in $b, unless it has only $l. Add $b."),
    lenient_in=ONLY_2017,
)
RECATALOGUING = rules.warning(
    "597-needs-583",
    _("Recataloguing is recorded only where the public does not see it."),
    _("The public does not see 597. Give source and degree of the recataloguing in a 583 1_."),
)

_SIGNATURE = re.compile(r"\d\d?\.\d\d?\.\d{4}/[^/]+/[^/]+")
_OPENING_OR_CLOSING = re.compile(r">\s*(incip|explic)i", re.IGNORECASE)
_ANNOTATED_BY = re.compile(
    r"(?i:kommentar|anmerkung|notiz|korrektur|gloss|annota|marginal|postill|corre[cz]|comment)"
    r"[^.;]{0,40}? (?:von|de|di|par|by) (?!Hand|Händen)[A-ZÀ-Þ]"
)
_STRUCTURED = "bcdefghijk"


@rules.on("019$5")
def _internal_note(context: ValidationContext, field: Field, position: int) -> None:
    if not _SIGNATURE.fullmatch(field.get("5")):
        context.report(NOTE_SIGNATURE, position, "5")


@rules.on("505$a")
def _contents(context: ValidationContext, field: Field, position: int) -> None:
    if field.all("tris"):
        context.report(CONTENTS_MIXED, position, "a")


@rules.on("505$i")
def _quotations(context: ValidationContext, field: Field, position: int) -> None:
    marks = [mark.lower() for mark in _OPENING_OR_CLOSING.findall(field.get("i"))]
    # A text in several books may go on with a further incipit after an explicit.
    if marks and marks[0] == "explic" and marks[-1] == "incip":
        context.report(QUOTATION_ORDER, position, "i")


@rules.on("505$v")
def _repertories(context: ValidationContext, field: Field, position: int) -> None:
    for at, citation in uncited_repertories(context.description, field, context.vocabularies):
        context.report(REPERTORY, position, "v", at, work=citation.work)


@rules.on("500 Z$a", editions=ONLY_2012)
@rules.on("593$f", editions=ONLY_2017)
def _annotations(context: ValidationContext, field: Field, position: int) -> None:
    code, target = ("a", "901 3_") if field.tag == "500" else ("f", "700 $4 ann")
    if _ANNOTATED_BY.search(field.get(code)) and not any(
        "ann" in agent.relators for agent in facts.agents(context.description)
    ):
        context.report(ANNOTATOR, position, code, target=target)


@rules.on("583$a")
def _unstructured_action(context: ValidationContext, field: Field, position: int) -> None:
    if field.all(_STRUCTURED + "l"):
        context.report(ACTION_MIXED, position, "a")


@rules.on("583")
def _structured_action(context: ValidationContext, field: Field, position: int) -> None:
    if not field.get("b") and field.all(_STRUCTURED) and not field.all("ab"):
        context.report(ACTION_MISSING, position, "b")


@rules.on("597")
def _recataloguing(context: ValidationContext, field: Field, position: int) -> None:
    if not any(note.ind1 == "1" for note in context.description.all("583")):
        context.report(RECATALOGUING, position)
