"""One record through the rules, and what concerns the MARC record as a whole."""

from collections.abc import Iterable
from functools import lru_cache
from operator import attrgetter

from records.crosswalks.marc21 import control, forms, headings, hierarchy, holdings
from records.crosswalks.marc21.context import Draft, ExportContext, Report, name_of, note
from records.crosswalks.marc21.passthrough import passed_on
from records.crosswalks.marc21.private import public_part
from records.crosswalks.marc21.punctuation import NONFILING, plain, tidied, without_nonfiling_count
from records.crosswalks.marc21.rule import FIELD_LEFT_OUT, Rule
from records.crosswalks.marc21.table import CONTROL, OMISSIONS, RULES
from records.crosswalks.marc21.titles import NO_TITLE
from records.format.description import Description, Edition, Field
from records.format.wording import gettext_noop

TITLE_SUPPLIED = gettext_noop("The record has no title in 245. “%(title)s” was supplied.")
REPETITION_MOVED = gettext_noop(
    "MARC 21 allows only one %(field)s here. A further one was moved to %(target)s."
)

_WITHOUT_RULE = CONTROL | OMISSIONS.keys()
_MAIN_NAMES = frozenset({"100", "110", "111"})
_ONCE = _MAIN_NAMES | {"041", "044", "046", "130", "240", "245", "254"}
_tag = attrgetter("tag")


def to_marc21(description: Description, setting: ExportContext, report: Report) -> Description:
    """The record for the union catalogue. Unless `setting.staff`, pass its public view.

    `report` is told of everything that had to be repaired, moved or left out.
    """
    edition = description.edition
    draft = Draft(description, control.kind_of(description), setting, report)
    made = draft.fields
    for entered in description.fields:
        if entered.tag in _WITHOUT_RULE:
            continue
        field = tidied(entered)
        if setting.staff and (field.subfields or field.value):
            field = public_part(field, draft) or Field(field.tag)
        if not field.subfields:
            if field.value:
                draft.tell(FIELD_LEFT_OUT, field=name_of(field))
            continue
        if edition != "2012" and field.tag in NONFILING:
            field = without_nonfiling_count(field)
        if edition == "marc21":
            made += passed_on(field, draft)
        elif found := _rule_for(edition, field.tag, field.indicators):
            made += found[0].apply(field, found[1], draft)
        else:
            made += _without_rule(field, draft)
    _complete(draft)
    leader, *fields = control.control_fields(draft)
    fields += draft.fields
    if description.first("035"):
        fields = _without_repetitions("035", fields)
    fields.sort(key=_tag)
    return Description((leader, *fields), description.number, "marc21")


def deletion_notice(number: int, setting: ExportContext) -> Description:
    """Tells the union catalogue to drop a record, and says nothing of what it held."""
    day = f"{setting.changed_at:%y%m%d}" if setting.changed_at else "000101"
    fields = (
        Field.control("LDR", "00000dpm"),
        Field.control("008", f"{day}nuuuuuuuuxx {'':17}und  "),
        Field("245", "  ", (("a", "[Gelöscht]"),)),
    )
    notice = to_marc21(Description(fields, number), setting, lambda number, message: None)
    return notice.with_fields(field for field in notice if not field.tag.startswith("33"))


@lru_cache(maxsize=2048)
def _rule_for(edition: Edition, tag: str, indicators: str) -> tuple[Rule, str] | None:
    rules = RULES[edition]
    rule = rules.get(f"{tag} {indicators.replace(' ', '_')}") or rules.get(tag)
    return (rule, rule.indicators(indicators)) if rule else None


def _without_rule(field: Field, draft: Draft) -> Iterable[Field]:
    """880 takes the rule of the field that it repeats in another script."""
    linkage = field.get("6") if field.tag == "880" else ""
    found = _rule_for(draft.source.edition, linkage[:3], field.indicators)
    if found is None:
        draft.tell(FIELD_LEFT_OUT, field=name_of(field))
        return ()
    original = Field(linkage[:3], field.indicators, field.subfields)
    return [
        Field("880", each.indicators, each.with_subfield("6", each.tag + linkage[3:]).subfields)
        for each in found[0].apply(original, found[1], draft)
    ]


def _complete(draft: Draft) -> None:
    fields = draft.fields = [field for field in draft.fields if field.subfields]
    tags = [field.tag for field in fields]
    present = set(tags)
    if "245" not in present:
        fields.append(Field("245", "10", (("a", NO_TITLE),)))
        draft.tell(TITLE_SUPPLIED, title=NO_TITLE)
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
        fields = draft.fields = headings.with_closed_chains(fields, draft.setting.agency)
    elif not present.isdisjoint(headings.SUBJECTS):
        fields += [*headings.subject_chains(fields, draft.setting.agency)]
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


def _one_of_each(fields: list[Field], draft: Draft) -> list[Field]:
    """A faulty record may repeat what MARC allows once, or have 240 without a name."""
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
            draft.tell(REPETITION_MOVED, field=slot, target=kept[-1].tag)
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
