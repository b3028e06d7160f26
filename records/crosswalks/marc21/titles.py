"""Finish functions for titles, contents and citations, whose HAN subfields MARC does not have."""

from collections.abc import Iterable, Sequence

from records.crosswalks.marc21.context import MarcDraft
from records.crosswalks.marc21.punctuation import joined, plain
from records.crosswalks.marc21.rule import Finish
from records.format.description import Field, Subfield

NO_TITLE = "[Ohne Titel]"

_MARKS = {"a": " ; ", "b": " : ", "c": " / ", "d": " = ", "i": " ; ", "j": ". "}
_IN_TITLE_ORDER = frozenset(
    [("a",), ("a", "b"), ("a", "c"), ("a", "h"), ("a", "b", "c"), ("a", "h", "c")]
)


def title(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    """Map 245. MARC has one $b and one $c, which comes last, so further titles join those."""
    if tuple([code for code, _ in entered.subfields]) in _IN_TITLE_ORDER:
        return (Field("245", mapped.indicators, entered.subfields),)
    texts = dict.fromkeys("6ahbc", "")
    parts: list[Subfield] = []
    previous = ""
    # Once a further title has followed a statement of responsibility, all the rest is in $c.
    closed = False
    for code, text in entered.subfields:
        if code in "np":
            parts.append((code, text))
        elif code in "6h" or (code == "a" and not texts["a"]):
            texts[code] = joined(texts[code], " ; ", text)
        elif code in _MARKS:
            closed = closed or (bool(texts["c"]) and code not in "bc")
            into = "c" if closed or code == "c" else "b"
            mark = " ; " if code == "c" and texts["c"] and (previous == "c" or not closed) else ""
            mark = mark or _MARKS[code]
            if not texts[into] and code not in "bc" and not text.startswith(mark.lstrip()):
                text = mark.lstrip() + text
            texts[into] = joined(texts[into], mark, text)
            previous = code
    subfields = [
        ("6", texts["6"]),
        ("a", texts["a"] or NO_TITLE),
        *numbered_parts(parts),
        *[(code, texts[code]) for code in "hbc"],
    ]
    return (mapped.with_subfields(each for each in subfields if each[1]),)


def numbered_parts(subfields: Sequence[Subfield]) -> list[Subfield]:
    """Give each $p a $n before it, `[...]` if need be, once the title has any $n."""
    codes = [code for code, _ in subfields]
    if "n" not in codes:
        return list(subfields)
    numbered: list[Subfield] = []
    for at, subfield in enumerate(subfields):
        if subfield[0] == "p" and (at == 0 or codes[at - 1] != "n"):
            numbered.append(("n", "[...]"))
        numbered.append(subfield)
    return numbered


def variant_title(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    """Map 246. An introductory text in $i comes first, and replaces the indicator's label."""
    indicators = "1 " if mapped.get("i") else "13"
    subfields = sorted(mapped.subfields, key=lambda each: (each[0] != "6", each[0] != "i"))
    return (Field("246", indicators, tuple(subfields)),)


def introduced_title(words: str) -> Finish:
    """Return a finish function that makes a 246 with these words in $i."""

    def finish(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
        return variant_title(mapped.with_subfield("i", words), entered, draft)

    return finish


def title_in_note(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    """Remove the non-sort marks from a title that has become a note."""
    return (mapped.with_subfields((code, plain(text)) for code, text in mapped.subfields),)


def citation(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    """Put the introductory words of $i at the start of $a."""
    words, cited = " ".join(entered.all("i")), mapped.get("a")
    if not words:
        return (mapped,)
    return (mapped.with_subfield("a", joined(words, ": ", cited) if cited else words),)


def contents(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    """Map 505. Without a title or a name it is one undivided $a."""
    if mapped.all("tr"):
        return (mapped,)
    text = ""
    for part in mapped.all("g"):
        text = joined(text, " – ", part)
    linkage = [each for each in mapped.subfields if each[0] == "6"]
    return (Field("505", "0 ", (*linkage, ("a", text))),) if text else ()
