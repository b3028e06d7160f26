"""Maps the kind of material to 007, the RDA types in 336 to 338, and genres in 655."""

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from records.crosswalks.marc21.context import MarcDraft
from records.crosswalks.marc21.terms import GENRE_SOURCES, RDA_TYPES
from records.format.description import Field
from records.format.routine import read_codes
from records.format.vocabulary import VocabularyTerm
from records.format.wording import gettext_noop

FURTHER_007 = gettext_noop("D-A-CH records have one 007. The further ones were left out.")


class RdaTypes(NamedTuple):
    """The RDA codes for 336, 337 and 338."""

    content: str
    media: str
    carrier: str


# By leader/06: the RDA types, and 007, where no term says more.
_BY_KIND = {
    "a": (RdaTypes("txt", "n", "nc"), "tu"), "t": (RdaTypes("txt", "n", "zu"), "tu"),
    "c": (RdaTypes("ntm", "n", "nc"), "qu"), "d": (RdaTypes("ntm", "n", "zu"), "qu"),
    "e": (RdaTypes("cri", "n", "nb"), "a"), "f": (RdaTypes("cri", "n", "nb"), "a"),
    "g": (RdaTypes("tdi", "v", "vz"), "v"), "i": (RdaTypes("spw", "s", "sz"), "s"),
    "j": (RdaTypes("prm", "s", "sz"), "s"), "k": (RdaTypes("sti", "n", "nb"), "k"),
    "m": (RdaTypes("cod", "c", "cz"), "c"), "o": (RdaTypes("xxx", "x", "zu"), "ou"),
    "p": (RdaTypes("txt", "n", "zu"), ""), "r": (RdaTypes("tdf", "n", "nr"), "zu"),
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


def material_types(draft: MarcDraft, present: Container[str]) -> Sequence[Field]:
    """Return 007, 336 to 338 and the 655 for 245 $h, as far as the record lacks them."""
    derived = _derived_types(draft)
    entered = draft.source.all("007")
    if not draft.conventions.is_han:
        derived = tuple(field for field in derived if field.tag not in present)
        if len(entered) > 1:
            draft.report(FURTHER_007)
    elif entered and (draft.source.first("906") or draft.source.first("907")):
        # Its 007 fields were generated from 906 and 907, and the first may be that of a 907.
        entered = ()
    coded = physical_description(entered[0].value) if entered else ""
    if not coded:
        return derived
    return [Field.control("007", coded), *(field for field in derived if field.tag != "007")]


def _derived_types(draft: MarcDraft) -> tuple[Field, ...]:
    """Derive those fields from the main aspect (906), else from 245 $h, else from the leader."""
    source, context = draft.source, draft.context
    designation = source.get("245", "h")
    vocabulary = draft.conventions.material_vocabulary
    material = context.term(vocabulary, designation) if designation else None
    return _material_types(
        draft.kind,
        _aspects("906", draft),
        material,
        _aspects("907", draft),
        _binding(draft) if draft.kind in "td" else "",
    )


def physical_description(entered: str) -> str:
    """Return a full-length 007, or "" in a category that D-A-CH lacks. A globe counts as a map."""
    if entered[:1] in ("d", "r"):
        entered = "az"
    length = _LENGTHS.get(entered[:1])
    if length is None:
        return ""
    codes = _NO_CODE.sub("|", entered[:length]).ljust(length, "|")
    return f"{codes[:2]} {codes[3:]}" if length > 2 else codes


def aspect(mapped: Field, entered: Field, draft: MarcDraft) -> Iterator[Field]:
    """Map the terms in 906 and 907 to genres."""
    for code, text in entered.subfields:
        term = draft.context.term(f"nonbook-{code}", text)
        yield from _genres(term.label.de if term else text, term.genre if term else "")


def genre(mapped: Field, entered: Field, draft: MarcDraft) -> Iterator[Field]:
    """Map 655, adding the GND's term where the vocabulary has one."""
    for text in entered.all("a"):
        term = draft.context.term("genre", text)
        yield from _genres(text, term.genre if term else "")


def event(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    """Map 913 to 655, with the GND's term where the vocabulary has one."""
    term = draft.context.term("event", mapped.get("a"))
    if term is None or not term.genre:
        return (mapped,)
    subfields = mapped.with_subfield("a", term.genre).subfields
    return (Field("655", " 7", (*subfields, _source(term.genre))),)


@lru_cache(maxsize=1024)
def _genres(wording: str, gnd_term: str) -> tuple[Field, ...]:
    """Return a 655 for the GND's term, and one for HAN's own where that differs."""
    own = (Field("655", " 4", (("a", wording),)),) if wording not in ("", gnd_term) else ()
    if not gnd_term:
        return own
    return (Field("655", " 7", (("a", gnd_term), _source(gnd_term))), *own)


def _source(gnd_term: str) -> tuple[str, str]:
    return "2", GENRE_SOURCES.get(gnd_term, "gnd-content")


def _aspects(tag: str, draft: MarcDraft) -> tuple[VocabularyTerm, ...]:
    fields = draft.source.all(tag)
    if not fields:
        return ()
    found = [draft.context.term(f"nonbook-{c}", text) for f in fields for c, text in f.subfields]
    return tuple([term for term in found if term])


def _binding(draft: MarcDraft) -> str:
    """Return the carrier of a manuscript, volume or sheet, or "" if the record does not tell."""
    source = draft.source
    extent = source.get("300", "a")
    if source.first("563") or _VOLUMES.search(extent):
        return "nc"
    return "nb" if _LEAVES.match(extent) or source.get("906", "a").startswith(_LETTERS) else ""


@lru_cache(maxsize=1024)
def _material_types(
    kind: str,
    main: tuple[VocabularyTerm, ...],
    material: VocabularyTerm | None,
    secondary: tuple[VocabularyTerm, ...],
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


def _refined(types: RdaTypes, term: VocabularyTerm) -> RdaTypes:
    return RdaTypes(
        term.content_type or types.content,
        term.media_type or types.media,
        term.carrier_type or types.carrier,
    )


def _coded(term: VocabularyTerm) -> str:
    codes = read_codes(term.codes).physical
    return "".join(codes.get(position, "|") for position in range(max(codes, default=-1) + 1))
