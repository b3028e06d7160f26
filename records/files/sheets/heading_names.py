"""What a single heading means: the `ColumnTarget` that it names, and the hints that it gives."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache

from records.files.sheets import coded
from records.files.sheets.accessors import Subfields
from records.files.sheets.import_targets import TARGETS
from records.files.sheets.targets import ColumnTarget
from records.files.units import word_key
from records.format.description import Edition, Field
from records.format.editions import definition
from records.format.sorting import fold
from records.format.wording import LANGUAGES, Label

# A field as a heading: `245 $b`, `500 CA $a`, or as the HAN network writes it `5441n`, `500a2`.
FIELD = re.compile(r"(\d{3}) ?([0-9A-Z_#]{0,2}) ?(?:\$ ?([a-z0-9])|([a-z])\d?)", re.ASCII)
_NETWORK_FIELDS = {"856u": "856 _1 $u", "856z": "856 _1 $z", "852p1": "852p", "852p2": "852p"}
_LATER_EDITION = re.compile(r"0?46|264.*|852p\d?")
_BRACKETED = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]")
# What says only how to fill in a column, folded. `Bemerkungen (intern)` is no public note.
_HINT = re.compile(
    r"(?>(?:format|[tdjgmya]{1,8}|[0-9]+|ca|z\W?b|e\W?g|p?\W?ex|es|ou|or|oder|o|isad\W*g?|iso|x"
    r"|pflicht\w*|oblig\w*|obblig\w*|requi\w*|mandatory|optional|fakultativ|facultati\w*"
    r"|facoltativ[oa]|frei(?:text)?|texte?|libre|free|jahre?|annees?|anno|years?|datum|date|data"
    r"|von|bis|ja|nein|oui|non|si|yes|no|(?:nach|vor)?name|(?:pre)?nom|(?:cog)?nome|surname"
    r"|forename|first|last|nr|nummer|numero|number)(?:\W+|$))+"
)
_UNIT = re.compile(
    r"lfm|laufmeter|m|ml|cm|mm|metres? lineaires?|metri lineari|linear (?:feet|metres|meters)"
    r"|seiten|blatt|bl|pages|pagine|carte|stuck|pieces|pezzi|items|mappen|schachteln|boites|boxes"
)
_ELEMENT_NUMBER = re.compile(r"^3\.[1-7]\.[1-5]\.? +")  # of ISAD(G)
_NUMBER_WORD = re.compile(
    r"(?i)^(?:n°|n\.|num[eé]ro)(?: de)? |[ -]*(?:\b(?:nr|no|n°)\.?|num[bm]er)$"
)


def named(name: str) -> Label:
    return Label(name, name, name, name)


@cache
def _by_heading() -> dict[str, ColumnTarget]:
    codes = {"0082": "country", "82": "country", "ldr1": "kind", "fmt": "FMT"}
    found = {
        name: ColumnTarget(name, named(name), coded.FixedCode(key)) for name, key in codes.items()
    }
    for tag in "906", "907":
        aspects = ColumnTarget(tag, named(tag), coded.Aspects(tag), repeats=True)
        found |= {tag + ordinal: aspects for ordinal in ("", "1", "2", "3")}
    for target in TARGETS.values():
        names = [*(target.label.text(each) for each in LANGUAGES), *target.aliases.split(",")]
        found |= {word_key(name): target for name in names if name}
    return found


@lru_cache(maxsize=512)
def _field_target(address: str) -> ColumnTarget:
    return ColumnTarget(address, named(address), Subfields(address, repeat=True), repeats=True)


def target_of(heading: str, edition: Edition) -> ColumnTarget | None:
    """Return the target that a heading names by label, alias or field, or None."""
    if len(heading) > 80:
        return None
    heading = _NETWORK_FIELDS.get(heading.lower(), heading)
    known = _by_heading()
    if target := known.get(word_key(heading)) or known.get(word_key(without_hints(heading))):
        return target
    match = FIELD.fullmatch(heading) or FIELD.fullmatch(heading.lower())
    if not match:
        return None
    indicators = match[2] and match[2].replace("#", "_").ljust(2, "_")
    entry = definition(edition).of(Field(match[1], indicators.replace("_", " ") or "  "))
    code = match[3] or match[4]
    if entry is None or code not in entry.subfields:
        return None
    return _field_target(" ".join(filter(None, (match[1], indicators, code))))


def without_hints(heading: str) -> str:
    """Return `Laufzeit` for `3.1.3 Laufzeit (JJJJ)`, and `Umfang` for `Umfang (Lfm)`."""

    def unless_hint(match: re.Match[str]) -> str:
        words = fold(match[1]).strip(" .")
        return (
            ""
            if len(words) <= 40 and (_HINT.fullmatch(words) or _UNIT.fullmatch(words))
            else match[0]
        )

    return _BRACKETED.sub(unless_hint, _ELEMENT_NUMBER.sub("", heading))


def unit_in(heading: str) -> str:
    """Return the unit of measure that a heading gives in brackets, if any."""
    hints = _BRACKETED.findall(heading)
    return next((hint for hint in hints if _UNIT.fullmatch(fold(hint).strip(" ."))), "")


def container_in(heading: str) -> str:
    """Return `Schachtel` for `Schachtel-Nr.`."""
    word = _NUMBER_WORD.sub("", without_hints(heading).strip(" :*"))
    return "Mappe" if word == "Mappen" else word


def date_order_in(heading: str) -> str:
    """Return `mdy` for a heading with `MM/DD/YYYY`, `dmy` for one with `JJ/MM/AAAA`, or nothing."""
    if re.search(r"(?i)\bmm?/dd?/yy", heading):
        return "mdy"
    return "dmy" if re.search(r"(?i)\b[dtjg]{1,2}/mm?/[yja]{2}", heading) else ""


def edition_of(headings: Sequence[str]) -> Edition:
    return "2017" if any(_LATER_EDITION.fullmatch(word_key(h[:20])) for h in headings) else "2012"


def language_of(headings: Sequence[str]) -> str:
    """Return the language in which most of the headings are our own labels. German wins a tie."""
    keys = {word_key(heading[:80]).removesuffix("s") for heading in headings}

    def known(language: str) -> int:
        labels = (word_key(target.label.text(language)) for target in TARGETS.values())
        return sum(label.removesuffix("s") in keys for label in labels)

    return max(("de", "en", "fr", "it"), key=known)
