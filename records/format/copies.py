"""Tells a link to a digitised copy from one to a related page, such as a biography.

From the 2017 edition on, the second indicator of 856 says which it is. Where that is blank, the
link's text and address decide, by model-made word lists.
"""

import re

from records.format.description import Description, Field
from records.format.sorting import fold

_COPY_INDICATORS = ("0", "1", "3", "4")  # the resource, a version of it, or parts of either
_RELATED_INDICATOR = "2"
_COPY = re.compile(
    r"digitalis|digiti[sz]|digitalizz|numeris|\bscan|fa[ck]-?simil|volltext|full[ -]?text"
    r"|texte integral|testo (completo|integrale)|repro?du[ck]|riproduz"
)
_RELATED = re.compile(
    r"inhaltsverz|table of contents|table des matieres|sommaire|\bindice\b|findmittel|findbuch"
    r"|finding aid|inventa(r|ire)|inventory|verzeichnis|beschreibung|description|descrizione"
    r"|[ck]atalog|biogra|bibliogra|lebenslauf|lexikon|wikipedia|homepage|website|webseite"
)
_PERHAPS_COPY = re.compile(
    r"digital|numerique|online|en ligne|in linea|\b[ck]op(ie|ia|y)|\bpdf\b|\bbild|\bimage|immagin"
    r"|\b(f|ph)oto|audio|video|tonaufnahme|e-codices|e-manuscripta|e-rara"
)
_ADDRESS_OF_COPY = re.compile(
    r"e-codices|e-manuscripta|e-rara|iiif|gallica|\.(jpe?g|png|tiff?|mp[34])$"
)


def is_copy(field: Field) -> bool:
    """Return whether the field links to a digitised copy. A link that says nothing counts."""
    if field.tag != "856" or not field.get("u") or field.ind2 == _RELATED_INDICATOR:
        return False
    text = fold(" ".join(field.all("3yz"))).strip()
    if not text or _COPY.search(text):
        return True
    if field.ind2 in _COPY_INDICATORS:
        # Libraries give a table of contents as a version, and name it in $3.
        return not _RELATED.search(fold(field.get("3")))
    if _RELATED.search(text):
        return False
    return bool(_PERHAPS_COPY.search(text) or _ADDRESS_OF_COPY.search(field.get("u").lower()))


def is_digitised(description: Description) -> bool:
    """Return whether the record links to a digitised copy of its documents."""
    return any(map(is_copy, description.all("856")))
