"""Writes the EAD elements that draw on several fields: shelfmarks, dates, languages, links."""

from functools import lru_cache

from archival.findingaids import standards, wording
from archival.findingaids.aid import FindingAid
from archival.findingaids.dating import normal_form, unit_dates
from archival.findingaids.ead.dialects import EadDialect
from archival.findingaids.ead.fields import as_paragraphs
from archival.findingaids.exported_fields import leads_to
from records.files.ead.dates import DERIVED_DATE
from records.files.markup import escape_text
from records.format import codes, facts, prose
from records.format.description import Description, Field
from records.format.editions import definition
from records.format.readable_dates import readable_date
from records.format.sorting import without_marks
from records.format.wording import LANGUAGES

# The types that Archives Portal Europe knows, and one more.
_UNITID_TYPES = {
    "active": "call number",
    "former": "former call number",
    "alternative": "alternative call number",
}
_LINK_CODES = {"490": "av", "773": "itdg"}
_NUMBERING_CODES = {"490": "v", "773": "idg"}


class IdentityWriter:
    """Writes the elements that identify a unit, for the units of one finding aid.

    `archive` is the archive that the top names. A unit repeats it only if its own differs.
    """

    def __init__(self, aid: FindingAid, dialect: EadDialect, top: Description) -> None:
        self.aid, self.dialect, self.language = aid, dialect, aid.language
        nearest = [facts.active_shelfmark(each) for each in (top, *reversed(aid.context))]
        self.archive = next((each.archive for each in nearest if each and each.archive), "")
        own = aid.repository.isil
        self._isils = {self.archive: own, aid.repository.name: own, "": own, **aid.isils}

    def analogue(self, field: str, isad: str) -> str:
        return isad if self.dialect.is_apeead else field

    def shelfmarks(self, description: Description) -> str:
        xml = ""
        for mark in facts.shelfmarks(description):
            isil = self._isils.get(mark.archive) or mark.archive
            start, known = _unitid(self.dialect, self.language, mark.kind, mark.country, isil)
            if mark.text:
                xml += f"{start}{escape_text(mark.text)}</unitid>"
            whereabouts = []
            if mark.country and not (known and mark.text):
                whereabouts.append(mark.country)
            if mark.kind != "active":
                whereabouts += [mark.archive] if mark.archive != self.archive else []
                whereabouts += [mark.text] if whereabouts else []
            elif mark.archive and mark.archive != self.archive:
                xml += self.repository(mark.archive)
            if whereabouts:
                label = wording.SHELFMARK_KINDS[mark.kind].text(self.language)
                text = ", ".join(filter(None, whereabouts))
                xml += _note(self.dialect, label, self.analogue("852", "3.1.1"), text)
        return xml

    def repository(self, name: str) -> str:
        name = self.dialect.element("corpname", escape_text(name))
        return f"<repository>{name}</repository>"

    def dates(self, description: Description) -> str:
        xml = ""
        for worded, sort_form, span in unit_dates(description):
            interval = normal_form(span)
            normal = interval and f' normal="{interval}"'
            if worded:
                xml += self._unitdate(worded, normal, "260$c")
            if sort_form and not (worded and normal):
                text = readable_date(sort_form, self.language)
                xml += self._unitdate(text, normal, "593$a")
        return xml or self._derived_dates(description)

    def _derived_dates(self, description: Description) -> str:
        span = self.aid.derived_dates(description)
        if span is None:
            return ""
        # apeEAD has no attribute for it, so there the brackets alone say that it is derived.
        marks = {"encodinganalog": "3.1.3"} if self.dialect.is_apeead else DERIVED_DATE
        text = escape_text(f"[{readable_date(span.text, self.language)}]")
        return self.dialect.element("unitdate", text, normal=normal_form(span), **marks)

    def _unitdate(self, text: str, normal: str, source: str) -> str:
        analogue = self.analogue(source, "3.1.3")
        return f'<unitdate{normal} encodinganalog="{analogue}">{escape_text(text)}</unitdate>'

    def languages(self, description: Description) -> str:
        tags = description.by_tag
        return _langmaterial(
            self.dialect,
            self.language,
            description.control("008")[35:38],
            (*tags.get("041", ()), *tags.get("546", ())),
        )

    def links(self, description: Description, nested: bool) -> tuple[str, str]:
        """Return a note for `did` with the unit's place in its parent, and any other links.

        `nested` says that the finding aid shows the parent, so that the first link need not name
        it.
        """
        did = notes = ""
        tags, label = description.by_tag, wording.PART_OF
        for field in (*tags.get("490", ()), *tags.get("773", ())):
            if nested and field.get("w"):
                nested, label = False, wording.ALSO_PART_OF
                if text := ", ".join(field.all(_NUMBERING_CODES[field.tag])):
                    start, end = _numbering(self.dialect, self.language, field.tag)
                    did = start + escape_text(text) + end
            elif text := prose.read(field, _LINK_CODES[field.tag], None, self.language):
                internal = leads_to(field, self.aid.hidden)
                name = label.text(self.language)
                notes += self.related(name, field.tag, without_marks(text), internal)
        return did, notes

    def related(self, label: str, tag: str, text: str, internal: bool = False) -> str:
        content = f"<head>{escape_text(label)}</head>{as_paragraphs(text) or '<p/>'}"
        marks = {"encodinganalog": self.analogue(tag, "3.5.3"), "audience": "internal" * internal}
        return self.dialect.element("relatedmaterial", content, **marks) + "\n"


@lru_cache(maxsize=256)
def _unitid(
    dialect: EadDialect, language: str, kind: str, country: str, isil: str
) -> tuple[str, bool]:
    """Return the start tag of a shelfmark, and whether the schema knows its country."""
    attributes = {
        "type": _UNITID_TYPES[kind],
        "label": wording.SHELFMARK_KINDS[kind].text(language),
        "countrycode": standards.country_code(country),
        "repositorycode": standards.isil(isil),
        "encodinganalog": "3.1.1" if dialect.is_apeead else "852",
    }
    return dialect.start("unitid", attributes), bool(attributes["countrycode"])


@lru_cache(maxsize=256)
def _note_tags(dialect: EadDialect, label: str, analogue: str) -> tuple[str, str]:
    element = dialect.path("did/note").removeprefix("did/")
    start = dialect.start(element, {"label": label, "encodinganalog": analogue})
    return (start + "<p>", "</p></note>") if element == "note" else (start, dialect.end(element))


@lru_cache(maxsize=64)
def _numbering(dialect: EadDialect, language: str, tag: str) -> tuple[str, str]:
    code = "v" if tag == "490" else "g"
    label = prose.subfield_label(definition("2012").fields[tag], code, language)
    return _note_tags(dialect, label, "" if dialect.is_apeead else f"{tag}${code}")


def _note(dialect: EadDialect, label: str, analogue: str, text: str) -> str:
    start, end = _note_tags(dialect, label, analogue)
    return start + escape_text(text) + end


@lru_cache(maxsize=1024)
def _langmaterial(dialect: EadDialect, language: str, main: str, fields: tuple[Field, ...]) -> str:
    """Return `langmaterial`. A 546 that only names a coded language becomes that one's text."""
    coded = [main] if main.isalpha() else []
    coded += [code for field in fields if field.tag == "041" for code in field.all("a")]
    worded = [text for field in fields if field.tag == "546" for text in field.all("a")]
    entries = []
    for code in dict.fromkeys(coded):
        names = [codes.language_name(code, each) for each in LANGUAGES]
        text = next((text for text in worded if text in names), "")
        if text:
            worded.remove(text)
        text = text or codes.language_name(code, language)
        if standards.language_code(code) or (dialect.open_codes and code in codes.LANGUAGES):
            entries.append((code, text))
        else:
            entries.append(("", text if text == code else f"{text} ({code})"))
    entries += [("", text) for text in worded]
    if not entries:
        return ""
    content = dialect.separator.join(
        dialect.element("language", escape_text(text), langcode=code) for code, text in entries
    )
    analogue = "3.4.3" if dialect.is_apeead else "546"
    label_text = wording.LANGUAGE.text(language)
    return dialect.element("langmaterial", content, label=label_text, encodinganalog=analogue)
