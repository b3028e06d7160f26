"""Reads what a finding aid says about itself: `eadheader`, `control` and `frontmatter`."""

from records.files.ead.identifiers import country_of
from records.files.ead.text import attribute, is_internal, line, name_of, take_out, text
from records.files.units import Holding, filled, language_code
from records.files.xmlstream import Element
from records.format.description import Field

HEADERS = ("eadheader", "control", "frontmatter")

_LANGUAGES = {"ger": "de", "fre": "fr", "ita": "it"}
_LANGUAGES_OF_COUNTRIES = {"DE": "de", "AT": "de", "FR": "fr", "IT": "it"}


class Header:
    """A finding aid's id, title, language and publisher, and the fields for its top record.

    The title page goes into 555, and the rest into a hidden 583.
    """

    def __init__(self) -> None:
        self.name = ""  # the text of its id, with EAD3's agency
        self.id = ""
        self.title = ""
        self.holding = Holding()
        self.fields: list[Field] = []
        self._language = ""

    @property
    def language(self) -> str:
        return self._language or _LANGUAGES_OF_COUNTRIES.get(self.holding.country, "en")

    def read(self, header: Element) -> None:
        for each in list(header.iter("{*}language"))[:1]:
            code = language_code(attribute(each, "langcode") or line(each))
            self._language = _LANGUAGES.get(code, "en" if code else "")
        address = ""
        for each in header.iter("{*}eadid", "{*}recordid", "{*}maintenanceagency", "{*}agencycode"):
            self.holding = self.holding._replace(country=self.holding.country or country_of(each))
            self.name += line(each) if name_of(each) != "agencycode" else ""
            self.id = self.id or line(each) or attribute(each, "identifier")
            address = address or attribute(each, "url", "instanceurl")
        internal = [each for each in header.iter() if is_internal(each)]
        for each in internal:
            if each is not header:
                take_out(each)
        parts = [header] if name_of(header) == "frontmatter" else list(header)
        for part in () if is_internal(header) else parts:
            if name_of(part) in ("filedesc", "frontmatter"):
                self._title_page(part)
            else:
                internal.append(part)
        words = "\n".join(filter(None, [*map(text, internal), address]))
        self.fields.append(filled("583", "0 ", ("a", words)))

    def _title_page(self, page: Element) -> None:
        self.fields.append(filled("555", "  ", ("a", text(page))))
        for publisher in page.iter("{*}publisher"):
            self.holding = self.holding._replace(archive=line(publisher))
        for title in page.iter("{*}titleproper"):
            self.title = self.title or line(title)
