"""How apeEAD and EAD3 differ from EAD 2002."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from records.files.markup import escape_attribute

Attributes = Mapping[str, str]


@dataclass(frozen=True, eq=False)
class EadDialect:
    """One version of EAD, which writes tags that are given in the names of EAD 2002.

    EAD3.start("persname", {"role": "aut"})  # <persname relator="aut"><part>
    """

    name: str
    namespaces: str
    # The start of a rule's path, and what takes the place of the whole path.
    paths: Mapping[str, str] = field(default_factory=dict)
    elements: Mapping[str, str] = field(default_factory=dict)
    # By `attribute` or `element@attribute`. An empty name drops the attribute.
    attributes: Mapping[str, str] = field(default_factory=dict)
    # Where given, the only attributes of each element.
    allowed: Mapping[str, str] | None = None
    required: Mapping[str, Attributes] = field(default_factory=dict)
    in_parts: frozenset[str] = frozenset()  # elements whose text stands in `part`
    separator: str = ", "  # between languages, where text may stand there
    open_codes: bool = False  # the schema does not list the languages
    is_apeead: bool = False  # public only, a fonds at the top, ISAD(G) numbers as analogues

    def path(self, path: str) -> str:
        """Return where this dialect puts what a rule puts at `path`."""
        return next((new for old, new in self.paths.items() if path.startswith(old)), path)

    def attribute(self, element: str, name: str) -> str:
        """Return this dialect's name for an attribute of EAD 2002, or "" if it has none."""
        if self.allowed is not None and name not in self.allowed.get(element, "").split():
            return ""
        return self.attributes.get(f"{element}@{name}", self.attributes.get(name, name))

    def start(self, element: str, attributes: Attributes) -> str:
        """Return a start tag, without the attributes that are empty or not allowed."""
        written = "".join(
            [
                f' {own}="{escape_attribute(value)}"'
                for name, value in {**self.required.get(element, {}), **attributes}.items()
                if value and (own := self.attribute(element, name))
            ]
        )
        tag = f"<{self.elements.get(element, element)}{written}>"
        return tag + "<part>" if element in self.in_parts else tag

    def end(self, element: str) -> str:
        tag = f"</{self.elements.get(element, element)}>"
        return "</part>" + tag if element in self.in_parts else tag

    def element(self, element: str, content: str, **attributes: str) -> str:
        """Return a whole element. `content` is XML already; attributes are escaped here."""
        return self.start(element, attributes) + content + self.end(element)

    def link(self, address: str, content: str) -> str:
        return self.start("extref", {"xlink:href": address}) + content + self.end("extref")


_SIMPLE_LINK = {"xlink:type": "simple"}
_NAMES = ("persname", "famname", "corpname", "name")

EAD = EadDialect(
    "EAD 2002",
    'xmlns="urn:isbn:1-931666-22-9" xmlns:xlink="http://www.w3.org/1999/xlink"',
    attributes={"dao@label": "", "dao@encodinganalog": ""},
    required={"dao": _SIMPLE_LINK, "extref": _SIMPLE_LINK},
)

_APE_NOTES = (
    "accessrestrict accruals acqinfo altformavail appraisal arrangement bibliography bioghist "
    "custodhist odd originalsloc otherfindaid phystech processinfo relatedmaterial scopecontent "
    "userestrict langmaterial physdesc"
)
APE = EadDialect(
    "apeEAD",
    EAD.namespaces,
    paths={"odd/p/": "odd"},
    allowed={
        **dict.fromkeys(_APE_NOTES.split(), "encodinganalog"),
        **dict.fromkeys(_NAMES, "authfilenumber"),
        "archdesc": "level otherlevel type relatedencoding",
        "c": "id level otherlevel",
        "dao": "xlink:type xlink:href xlink:title",
        "eadid": "countrycode mainagencycode identifier",
        "extref": "xlink:type xlink:href",
        "language": "langcode",
        "note": "type label encodinganalog",
        "origination": "label encodinganalog",
        "physfacet": "type",
        "physloc": "label",
        "unitdate": "normal era encodinganalog",
        "unitid": "type encodinganalog",
        "unittitle": "type encodinganalog",
    },
    required=EAD.required,
    is_apeead=True,
)

EAD3 = EadDialect(
    "EAD3",
    'xmlns="http://ead3.archivists.org/schema/"',
    paths={"odd/p/": "odd", "did/physdesc/": "did/physdesc", "did/note": "did/didnote"},
    elements={"extref": "ref"},
    attributes={
        "type": "localtype",
        "role": "relator",
        "authfilenumber": "identifier",
        "xlink:href": "href",
        "xlink:title": "linktitle",
    },
    required={"dao": {"daotype": "derived"}},
    in_parts=frozenset({*_NAMES, "geogname", "subject", "genreform", "title"}),
    separator="",
    open_codes=True,
)
