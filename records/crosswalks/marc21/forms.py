"""What kind of thing is described: 007, the RDA types in 336 to 338, and genres in 655."""

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from records.crosswalks.marc21.context import Draft
from records.crosswalks.marc21.terms import GENRE_SOURCES, RDA_TYPES
from records.format.description import Field
from records.format.routine import read_codes
from records.format.vocabulary import Term
from records.format.wording import gettext_noop

FURTHER_007 = gettext_noop("D-A-CH records have one 007. The further ones were left out.")


class Types(NamedTuple):
    content: str
    media: str
    carrier: str


# By leader/06: the RDA types, and 007, where no term says more.
_BY_KIND = {
    "a": (Types("txt", "n", "nc"), "tu"), "t": (Types("txt", "n", "zu"), "tu"),
    "c": (Types("ntm", "n", "nc"), "qu"), "d": (Types("ntm", "n", "zu"), "qu"),
    "e": (Types("cri", "n", "nb"), "a"), "f": (Types("cri", "n", "nb"), "a"),
    "g": (Types("tdi", "v", "vz"), "v"), "i": (Types("spw", "s", "sz"), "s"),
    "j": (Types("prm", "s", "sz"), "s"), "k": (Types("sti", "n", "nb"), "k"),
    "m": (Types("cod", "c", "cz"), "c"), "o": (Types("xxx", "x", "zu"), "ou"),
    "p": (Types("txt", "n", "zu"), ""), "r": (Types("tdf", "n", "nr"), "zu"),
}  # fmt: skip
# The categories of 007 that D-A-CH uses, and their lengths.
_LENGTHS = {
    "a": 8, "c": 14, "f": 10, "g": 9, "h": 13, "k": 6, "m": 23, "o": 2, "q": 2, "s": 14, "t": 2,
    "v": 9, "z": 2,
}  # fmt: skip
_NO_CODE = re.compile("[^a-z0-9|-]")
_VOLUMES = re.compile(r"\b(?:Bd|Bde|Band|Bände|Hefte?|vol|volum[ei]s?|cahiers?)\b")
_LEAVES = re.compile(r"[1-8] (?:Bl|S|f|p|c)\b")
_LETTERS = "Briefe"


def material_types(draft: Draft, present: Container[str]) -> Sequence[Field]:
    """007, 336 to 338, and the 655 of 245 $h, as far as the record has not brought them."""
    derived = _derived_types(draft)
    entered = draft.source.all("007")
    if draft.source.edition == "marc21":
        derived = tuple(field for field in derived if field.tag not in present)
        if len(entered) > 1:
            draft.tell(FURTHER_007)
    elif entered and (draft.source.first("906") or draft.source.first("907")):
        # They come from these two, and the first may be that of a secondary aspect.
        entered = ()
    coded = physical_description(entered[0].value) if entered else ""
    if not coded:
        return derived
    return [Field.control("007", coded), *(field for field in derived if field.tag != "007")]


def _derived_types(draft: Draft) -> tuple[Field, ...]:
    """The main aspect (906) decides, then 245 $h, then the leader."""
    source, setting = draft.source, draft.setting
    designation = source.get("245", "h")
    vocabulary = "material" if source.edition == "2012" else "material-2017"
    material = setting.term(vocabulary, designation) if designation else None
    return _material_types(
        draft.kind,
        _aspects("906", draft),
        material,
        _aspects("907", draft),
        _binding(draft) if draft.kind in "td" else "",
    )


def physical_description(entered: str) -> str:
    """A whole 007 in a category that D-A-CH uses, or nothing. A globe counts as a map."""
    if entered[:1] in ("d", "r"):
        entered = "az"
    length = _LENGTHS.get(entered[:1])
    if length is None:
        return ""
    codes = _NO_CODE.sub("|", entered[:length]).ljust(length, "|")
    return f"{codes[:2]} {codes[3:]}" if length > 2 else codes


def aspect(made: Field, entered: Field, draft: Draft) -> Iterator[Field]:
    """906 and 907 as genres."""
    for code, text in entered.subfields:
        term = draft.setting.term(f"nonbook-{code}", text)
        yield from _genres(term.label.de if term else text, term.genre if term else "")


def genre(made: Field, entered: Field, draft: Draft) -> Iterator[Field]:
    for text in entered.all("a"):
        term = draft.setting.term("genre", text)
        yield from _genres(text, term.genre if term else "")


def event(made: Field, entered: Field, draft: Draft) -> Iterable[Field]:
    term = draft.setting.term("event", made.get("a"))
    if term is None or not term.genre:
        return (made,)
    subfields = made.with_subfield("a", term.genre).subfields
    return (Field("655", " 7", (*subfields, _source(term.genre))),)


@lru_cache(maxsize=1024)
def _genres(wording: str, gnd_term: str) -> tuple[Field, ...]:
    """The GND's term, and HAN's own beside it where that differs."""
    own = (Field("655", " 4", (("a", wording),)),) if wording not in ("", gnd_term) else ()
    if not gnd_term:
        return own
    return (Field("655", " 7", (("a", gnd_term), _source(gnd_term))), *own)


def _source(gnd_term: str) -> tuple[str, str]:
    return "2", GENRE_SOURCES.get(gnd_term, "gnd-content")


def _aspects(tag: str, draft: Draft) -> tuple[Term, ...]:
    fields = draft.source.all(tag)
    if not fields:
        return ()
    found = [draft.setting.term(f"nonbook-{c}", text) for f in fields for c, text in f.subfields]
    return tuple([term for term in found if term])


def _binding(draft: Draft) -> str:
    """Whether a manuscript is a volume or loose sheets, where its description tells."""
    source = draft.source
    extent = source.get("300", "a")
    if source.first("563") or _VOLUMES.search(extent):
        return "nc"
    return "nb" if _LEAVES.match(extent) or source.get("906", "a").startswith(_LETTERS) else ""


@lru_cache(maxsize=1024)
def _material_types(
    kind: str,
    main: tuple[Term, ...],
    material: Term | None,
    secondary: tuple[Term, ...],
    binding: str,
) -> tuple[Field, ...]:
    usual, physical = _BY_KIND[kind]
    types = _refined(usual, material) if material else usual
    if kind in "ij":
        # The leader tells music from speech, which the term for sound does not.
        types = types._replace(content=usual.content)
    if types.media in "ch":
        physical = types.media
    for term in main[:1]:
        types = _refined(types, term)
        physical = _coded(term) or physical
    if binding and types.media == "n":
        types = types._replace(carrier=binding)
    groups = [*dict.fromkeys([types, *(_refined(types, term) for term in (*main[1:], *secondary))])]
    fields = [Field.control("007", coded)] if (coded := physical_description(physical)) else []
    for at, (tag, (terms, source)) in enumerate(RDA_TYPES.items()):
        codes = [group[at] for group in groups]
        for code in dict.fromkeys(codes):
            links = [("8", f"{n}\\x") for n, own in enumerate(codes, 1) if own == code]
            subfields = (("a", terms.get(code, "Sonstige")), ("b", code), ("2", source))
            fields.append(Field(tag, "  ", (*subfields, *(links if len(groups) > 1 else ()))))
    if material and material.genre:
        fields += _genres("", material.genre)
    return tuple(fields)


def _refined(types: Types, term: Term) -> Types:
    return Types(
        term.content_type or types.content,
        term.media_type or types.media,
        term.carrier_type or types.carrier,
    )


def _coded(term: Term) -> str:
    codes, _ = read_codes(term.codes)
    return "".join(codes.get(position, "|") for position in range(max(codes, default=-1) + 1))
