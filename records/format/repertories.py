"""Finds citations of repertories in 505 $v that lack their heading in 690 A4.

A repertory is a reference work that numbers medieval texts. The format wants each citation of one
repeated in 690 A4 in a set form, so that it can be browsed (rule `505-needs-690A4`).
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from records.format.description import Description, Field
from records.format.vocabulary import Vocabularies, Vocabulary

# What a term ends with where a number follows it.
_NUMBERING = re.compile(r" (?:Bd|Nr|Vol|Sp)\.$")
_NUMBER = re.compile(r"\d+")
_REFERENCE = re.compile(r"\b(?:Bd|Nr|Vol|Sp)\b\.? ?\d.*")
# Cataloguers cite this one by its siglum or its full title.
_OTHER_NAMES = {"Bibliotheca hagiogr. Latina": r"BHL\b|Bibliotheca hagiographica"}


class Citation(NamedTuple):
    """A cited repertory, and the heading that the citation calls for."""

    work: str
    heading: str  # the text for 690 A4; empty where the citation gives no number to carry over


def uncited_repertories(
    description: Description, contents: Field, vocabularies: Vocabularies
) -> Iterator[tuple[int, Citation]]:
    """Yield index and citation for each $v of a 505 that no 690 A4 of the record repeats."""
    if "repertory" not in vocabularies:
        return
    works = _works(vocabularies["repertory"])
    entered = [field.get("a") for field in description.all("690") if field.indicators == "A4"]
    for at, (code, text) in enumerate(contents.subfields):
        if code != "v":
            continue
        for work, opening in works:
            match = opening.match(text)
            if match and not any(opening.match(own) and _agree(own, text) for own in entered):
                yield at, Citation(work, _heading(work, text, match))
                break


def _agree(heading: str, citation: str) -> bool:
    """Return whether a citation has all the numbers of a heading, or no number at all.

    It may have more, such as years and pages.
    """
    cited = set(_NUMBER.findall(citation))
    return not cited or cited.issuperset(_NUMBER.findall(heading))


def _heading(work: str, text: str, match: re.Match[str]) -> str:
    if text.startswith(work):
        return text
    rest = text[match.end() :].strip()
    if rest[:1].isdigit():
        return f"{work} Nr. {rest}"
    reference = _REFERENCE.search(rest)
    return f"{work} {reference[0]}" if reference else ""


@lru_cache(maxsize=4)
def _works(vocabulary: Vocabulary) -> list[tuple[str, re.Pattern[str]]]:
    works = (_NUMBERING.sub("", term.value) for term in vocabulary.terms if not term.retired)
    return [(work, _opening(work)) for work in works]


def _opening(work: str) -> re.Pattern[str]:
    """Return a pattern for a work's set form, which allows forenames after the author."""
    author, comma, title = work.partition(", ")
    pattern = re.escape(author) + (rf",.{{0,40}}?{re.escape(title)}" if comma else "")
    if work in _OTHER_NAMES:
        pattern += f"|{_OTHER_NAMES[work]}"
    return re.compile(pattern, re.IGNORECASE)
