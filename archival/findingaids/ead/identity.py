"""The elements that several fields make together: shelfmarks, dates, languages and links."""

from functools import lru_cache

from archival.findingaids import prose, standards, wording
from archival.findingaids.aid import FindingAid
from archival.findingaids.ead.dialects import Dialect
from archival.findingaids.ead.fields import as_paragraphs, field_writer
from records.files.markup import escape_text
from records.format import codes, facts
from records.format.dates import DateSpan, parse_span
from records.format.description import Description, Field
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


class Identity:
    """For one finding aid, whose top names the archive that its units have in common."""

    def __init__(self, aid: FindingAid, dialect: Dialect, top: Description) -> None:
        self.aid, self.dialect, self.language = aid, dialect, aid.language
        nearest = [facts.active_shelfmark(each) for each in (top, *reversed(aid.context))]
        self.archive = next((each.archive for each in nearest if each and each.archive), "")
        own = aid.repository.isil
        self._isils = {self.archive: own, aid.repository.name: own, "": own, **aid.isils}

    def analogue(self, field: str, isad: str) -> str:
        return isad if self.dialect.for_portal else field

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
        """Each wording is paired with the sort date in the same place."""
        tags = description.by_tag
        worded = [
            text for tag in ("260", "264") for field in tags.get(tag, ()) for text in field.all("c")
        ]
        if description.edition == "2012":
            normals = [self._normal(text) for text in facts.sort_dates(description)]
        else:
            normals = [self._coded_date(field) for field in tags.get("046", ())]
        if not normals and (span := facts.date_span(description)):
            normals = [(span.text, self._interval(span))]
        xml = ""
        for at, (text, normal) in enumerate(normals):
            if at < len(worded):
                xml += self._unitdate(worded[at], normal)
            if text and (at >= len(worded) or not normal):
                xml += self._unitdate(text, normal, worded=False)
        return xml + "".join([self._unitdate(text, "") for text in worded[len(normals) :]])

    def _unitdate(self, text: str, normal: str, worded: bool = True) -> str:
        analogue = self.analogue("260$c" if worded else "593$a", "3.1.3")
        normal = normal and f' normal="{normal}"'
        return f'<unitdate{normal} encodinganalog="{analogue}">{escape_text(text)}</unitdate>'

    def _normal(self, text: str) -> tuple[str, str]:
        span = parse_span(text)
        return text, self._interval(span) if span else ""

    def _interval(self, span: DateSpan) -> str:
        first, last = standards.iso_bounds(span, self.aid.made.year)
        return first if first == last else f"{first}/{last}"

    def _coded_date(self, field: Field) -> tuple[str, str]:
        """046 has the years before Christ in $b and $d. ISO 8601 counts 1 BC as year 0."""
        if not field.all("bd"):
            return self._normal("-".join(field.all("ce")))
        era = wording.BEFORE_CHRIST.text(self.language)
        texts, normals = [], []
        for code, text in field.subfields:
            if code in ("b", "d"):
                year = int(text) if text.isascii() and text.isdigit() and len(text) < 5 else 0
                texts.append(f"{text} {era}")
                normals.append(f"-{year - 1:04}" if 0 < year <= 3000 else "")
            elif code in ("c", "e"):
                texts.append(text)
                normals.append(self._normal(text)[1].rpartition("/")[2])
        return " – ".join(texts), "/".join(normals) if all(normals) and len(normals) < 3 else ""

    def languages(self, description: Description) -> str:
        tags = description.by_tag
        return _langmaterial(
            self.dialect,
            self.language,
            description.control("008")[35:38],
            (*tags.get("041", ()), *tags.get("546", ())),
        )

    def links(self, description: Description, nested: bool) -> tuple[str, str]:
        """For `did` the place in the parent, and for the notes any other whole."""
        did = notes = ""
        tags = description.by_tag
        for field in (*tags.get("490", ()), *tags.get("773", ())):
            fields = field_writer(self.dialect, description.edition, self.language, False)
            if nested and field.get("w"):
                nested = False
                if text := ", ".join(field.all(_NUMBERING_CODES[field.tag])):
                    code = "v" if field.tag == "490" else "g"
                    analogue = self.analogue(f"{field.tag}${code}", "")
                    did = _note(self.dialect, fields.label(field, code), analogue, text)
            elif text := prose.read(field, _LINK_CODES[field.tag], None, self.language):
                label = wording.ALSO_PART_OF if did else wording.PART_OF
                notes += self.related(label.text(self.language), field.tag, without_marks(text))
        return did, notes

    def related(self, label: str, tag: str, text: str) -> str:
        content = f"<head>{escape_text(label)}</head>{as_paragraphs(text) or '<p/>'}"
        analogue = self.analogue(tag, "3.5.3")
        return self.dialect.element("relatedmaterial", content, encodinganalog=analogue) + "\n"


@lru_cache(maxsize=256)
def _unitid(
    dialect: Dialect, language: str, kind: str, country: str, isil: str
) -> tuple[str, bool]:
    """The start tag, and whether the schema knows the country."""
    attributes = {
        "type": _UNITID_TYPES[kind],
        "label": wording.SHELFMARK_KINDS[kind].text(language),
        "countrycode": standards.country_code(country),
        "repositorycode": standards.isil(isil),
        "encodinganalog": "3.1.1" if dialect.for_portal else "852",
    }
    return dialect.start("unitid", attributes), bool(attributes["countrycode"])


@lru_cache(maxsize=256)
def _note_tags(dialect: Dialect, label: str, analogue: str) -> tuple[str, str]:
    element = dialect.path("did/note").removeprefix("did/")
    start = dialect.start(element, {"label": label, "encodinganalog": analogue})
    return (start + "<p>", "</p></note>") if element == "note" else (start, dialect.end(element))


def _note(dialect: Dialect, label: str, analogue: str, text: str) -> str:
    start, end = _note_tags(dialect, label, analogue)
    return start + escape_text(text) + end


@lru_cache(maxsize=1024)
def _langmaterial(dialect: Dialect, language: str, main: str, fields: tuple[Field, ...]) -> str:
    """A 546 that only names a coded language is that language's text, and not a second one."""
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
    analogue = "3.4.3" if dialect.for_portal else "546"
    label_text = wording.LANGUAGE.text(language)
    return dialect.element("langmaterial", content, label=label_text, encodinganalog=analogue)
