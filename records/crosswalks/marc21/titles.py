"""Titles, contents and citations, whose HAN subfields MARC does not have."""

from collections.abc import Iterable, Sequence

from records.crosswalks.marc21.context import Draft
from records.crosswalks.marc21.punctuation import joined, plain
from records.crosswalks.marc21.rule import Finish
from records.format.description import Field, Subfield

NO_TITLE = "[Ohne Titel]"

_MARKS = {"a": " ; ", "b": " : ", "c": " / ", "d": " = ", "i": " ; ", "j": ". "}
_IN_TITLE_ORDER = frozenset(
    [("a",), ("a", "b"), ("a", "c"), ("a", "h"), ("a", "b", "c"), ("a", "h", "c")]
)


def title(made: Field, entered: Field, draft: Draft) -> Iterable[Field]:
    """$b and $c occur once, and $c comes last, so further titles fold in behind their marks."""
    if tuple([code for code, _ in entered.subfields]) in _IN_TITLE_ORDER:
        return (Field("245", made.indicators, entered.subfields),)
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
    return (made.with_subfields(each for each in subfields if each[1]),)


def numbered_parts(subfields: Sequence[Subfield]) -> list[Subfield]:
    """With two levels or more, each $p has its $n once any has."""
    codes = [code for code, _ in subfields]
    if "n" not in codes:
        return list(subfields)
    numbered: list[Subfield] = []
    for at, subfield in enumerate(subfields):
        if subfield[0] == "p" and (at == 0 or codes[at - 1] != "n"):
            numbered.append(("n", "[...]"))
        numbered.append(subfield)
    return numbered


def variant_title(made: Field, entered: Field, draft: Draft) -> Iterable[Field]:
    """An introductory text comes first, and takes the place of the indicator's."""
    indicators = "1 " if made.get("i") else "13"
    subfields = sorted(made.subfields, key=lambda each: (each[0] != "6", each[0] != "i"))
    return (Field("246", indicators, tuple(subfields)),)


def introduced_title(words: str) -> Finish:
    def finish(made: Field, entered: Field, draft: Draft) -> Iterable[Field]:
        return variant_title(made.with_subfield("i", words), entered, draft)

    return finish


def title_in_note(made: Field, entered: Field, draft: Draft) -> Iterable[Field]:
    return (made.with_subfields((code, plain(text)) for code, text in made.subfields),)


def citation(made: Field, entered: Field, draft: Draft) -> Iterable[Field]:
    words, cited = " ".join(entered.all("i")), made.get("a")
    if not words:
        return (made,)
    return (made.with_subfield("a", joined(words, ": ", cited) if cited else words),)


def contents(made: Field, entered: Field, draft: Draft) -> Iterable[Field]:
    """Without a title or a name, 505 is one undivided $a."""
    if made.all("tr"):
        return (made,)
    text = ""
    for part in made.all("g"):
        text = joined(text, " – ", part)
    linkage = [each for each in made.subfields if each[0] == "6"]
    return (Field("505", "0 ", (*linkage, ("a", text))),) if text else ()
