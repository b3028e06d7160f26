"""Maps one record to MARC 21: applies the rule of each field, then completes the record."""

from collections.abc import Iterable
from functools import lru_cache
from operator import attrgetter

from records.crosswalks.marc21 import control, forms, headings, hierarchy, holdings
from records.crosswalks.marc21.context import ExportContext, MarcDraft, Report, name_of, note
from records.crosswalks.marc21.passthrough import pass_through
from records.crosswalks.marc21.private import public_part
from records.crosswalks.marc21.punctuation import plain, tidied, without_nonfiling_count
from records.crosswalks.marc21.rule import FIELD_LEFT_OUT, MarcRule
from records.crosswalks.marc21.table import CONTROL, OMISSIONS, RULES
from records.crosswalks.marc21.titles import NO_TITLE
from records.format.conditions import CONDITION_TAGS
from records.format.description import Description, Edition, Field
from records.format.nonfiling import COUNTING_INDICATOR
from records.format.wording import gettext_noop

TITLE_SUPPLIED = gettext_noop("The record has no title in 245. “%(title)s” was supplied.")
REPETITION_MOVED = gettext_noop(
    "MARC 21 allows only one %(field)s here. A further one was moved to %(target)s."
)

_WITHOUT_RULE = CONTROL | OMISSIONS.keys()
_MAIN_NAMES = frozenset({"100", "110", "111"})
_ONCE = _MAIN_NAMES | {"041", "044", "046", "130", "240", "245", "254"}
_tag = attrgetter("tag")


def to_marc21(description: Description, context: ExportContext, report: Report) -> Description:
    """Return the record in MARC 21. Unless `context.staff` is set, pass its public view.

    `report` is called for everything that had to be repaired, moved or left out.
    """
    edition = description.edition
    draft = MarcDraft(description, control.kind_of(description), context, report)
    mapped = draft.fields
    is_han, counts_nonfiling = draft.conventions.is_han, draft.conventions.counts_nonfiling
    for entered in description.fields:
        if entered.tag in _WITHOUT_RULE:
            continue
        field = tidied(entered)
        if context.staff and (field.subfields or field.value):
            field = public_part(field, draft) or Field(field.tag)
        if not field.subfields:
            if field.value:
                draft.report(FIELD_LEFT_OUT, field=name_of(field))
            continue
        if counts_nonfiling and field.tag in COUNTING_INDICATOR:
            field = without_nonfiling_count(field)
        if not is_han:
            mapped += pass_through(field, draft)
        elif found := _rule_for(edition, field.tag, field.indicators):
            rule, indicators = found
            mapped += rule.apply(field, indicators, draft)
        else:
            mapped += _without_rule(field, draft)
    if context.conditions:
        mapped += _inherited(draft)
    _complete(draft)
    leader, *fields = control.control_fields(draft)
    fields += draft.fields
    if description.first("035"):
        fields = _without_repetitions("035", fields)
    fields.sort(key=_tag)
    return Description((leader, *fields), description.number, "marc21")


def deletion_notice(number: int, context: ExportContext) -> Description:
    """Return a record that tells the union catalogue to drop this one, without its content."""
    day = f"{context.changed_at:%y%m%d}" if context.changed_at else "000101"
    fields = (
        Field.control("LDR", "00000dpm"),
        Field.control("008", f"{day}nuuuuuuuuxx {'':17}und  "),
        Field("245", "  ", (("a", "[Gelöscht]"),)),
    )
    notice = to_marc21(Description(fields, number), context, lambda number, message: None)
    return notice.with_fields(field for field in notice if not field.tag.startswith("33"))


@lru_cache(maxsize=2048)
def _rule_for(edition: Edition, tag: str, indicators: str) -> tuple[MarcRule, str] | None:
    """Return a field's rule and the indicators of its MARC field, or None."""
    rules = RULES[edition]
    rule = rules.get(f"{tag} {indicators.replace(' ', '_')}") or rules.get(tag)
    return (rule, rule.indicators(indicators)) if rule else None


def _without_rule(field: Field, draft: MarcDraft) -> Iterable[Field]:
    """Map an 880 by the rule of the field that it repeats in another script. Report any other."""
    linkage = field.get("6") if field.tag == "880" else ""
    found = _rule_for(draft.source.edition, linkage[:3], field.indicators)
    if found is None:
        draft.report(FIELD_LEFT_OUT, field=name_of(field))
        return ()
    rule, indicators = found
    original = Field(linkage[:3], field.indicators, field.subfields)
    return [
        Field("880", each.indicators, each.with_subfield("6", each.tag + linkage[3:]).subfields)
        for each in rule.apply(original, indicators, draft)
    ]


def _inherited(draft: MarcDraft) -> list[Field]:
    """Return the conditions from above that neither the record nor a nearer unit states."""
    stated = {(f.tag, f.ind1 == "5", f.subfields) for f in draft.fields if f.tag in CONDITION_TAGS}
    fields = []
    for field, with_source in draft.context.conditions:
        wordings = [(field.tag, False, each.subfields) for each in (field, with_source)]
        if stated.isdisjoint(wordings):
            stated.update(wordings)
            fields.append(with_source)
    return fields


def _complete(draft: MarcDraft) -> None:
    """Add the fields that depend on the record as a whole, and resolve forbidden repetitions."""
    fields = draft.fields = [field for field in draft.fields if field.subfields]
    tags = [field.tag for field in fields]
    present = set(tags)
    if "245" not in present:
        fields.append(Field("245", "10", (("a", NO_TITLE),)))
        draft.report(TITLE_SUPPLIED, title=NO_TITLE)
    if draft.multipart == "c":
        hierarchy.as_dependent_volume(draft)
    once = present & _ONCE
    if (
        sum(map(tags.count, once)) > len(once)
        or len(once & _MAIN_NAMES) > 1
        or "130" in once
        or "240" in once
    ):
        fields = draft.fields = _one_of_each(fields, draft)
    if "689" in present:
        fields = draft.fields = headings.with_closed_chains(fields, draft.context.agency)
    elif not present.isdisjoint(headings.SUBJECTS):
        fields += [*headings.subject_chains(fields, draft.context.agency)]
    if tags.count("852") > 1:
        fields.sort(key=holdings.is_superseded)  # other systems show the first
    if "852" in present and "924" not in present:
        fields += holdings.interlibrary_holdings([f for f in fields if f.tag == "852"], draft)
    fields += forms.material_types(draft, present)
    fields.append(control.cataloguing_source(draft))
    if "655" in present:
        draft.fields = _without_repetitions("655", fields)


def _without_repetitions(tag: str, fields: list[Field]) -> list[Field]:
    distinct = dict.fromkeys([field for field in fields if field.tag == tag])
    return [*[field for field in fields if field.tag != tag], *distinct]


def _one_of_each(fields: list[Field], draft: MarcDraft) -> list[Field]:
    """Move or merge the fields that MARC allows once but a faulty record repeats.

    A work title becomes 240 if the record has a main name, and 130 if not.
    """
    named = any(field.tag in _MAIN_NAMES for field in fields)
    kept: list[Field] = []
    places: dict[str, int] = {}
    for field in fields:
        if field.tag in ("130", "240"):
            field = Field(*(("240", "10") if named else ("130", "0 ")), field.subfields)
        slot = "1XX" if field.tag in _MAIN_NAMES else field.tag
        if field.tag not in _ONCE or slot not in places:
            places[slot] = len(kept)
            kept.append(field)
        elif slot in ("041", "044"):
            first = kept[places[slot]]
            kept[places[slot]] = first.with_subfields(first.subfields + field.subfields)
        else:
            kept.append(_as_further(field))
            draft.report(REPETITION_MOVED, field=slot, target=kept[-1].tag)
    return kept


def _as_further(field: Field) -> Field:
    if field.tag in _MAIN_NAMES:
        return Field("7" + field.tag[1:], field.indicators, field.subfields)
    if field.tag in ("130", "240"):
        return Field("730", "0 ", field.subfields)
    if field.tag == "245":
        return Field("246", "13", (("a", headings.as_text(field)),))
    if field.tag == "046":
        return note("Datum: " + "-".join(field.all("bcdeklmnop")))
    return note(plain(headings.as_text(field)))
