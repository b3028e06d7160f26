"""Who wrote a unit and to whom, and how many letters it holds, whatever its edition."""

import re

from records.format import facts, levels
from records.format.description import Description, cached
from records.format.sorting import fold, without_marks

NAME_TAGS = ("100", "110", "111", "700", "710", "711", "901", "902")
_MOST_NAMED = 3
_MOST_LETTERS = 10_000_000  # keeps a mistyped number within what a database can store
# `212 Briefe`, `ca. 1'200 lettres`, `3 eigenhändige Postkarten`; but not `2 Mappen Briefe`.
_LETTERS = re.compile(
    r"(?<![\d.,/-])(\d{1,3}(?:['’ .,]\d{3})+|\d{1,6})\s*(?:[a-zäöüéè]+\.?\s+)?"
    r"(?i:\w*briefe?\b|br\b|\w*karten?\b|\w*schreiben\b|telegramme?s?\b|télégrammes?\b"
    r"|telegramm[ai]\b|telegrams?\b|lettres?\b|letter[aes]?\b|cartes?\b|cartolin[ae]\b"
    r"|(?:post)?cards?\b)"
)
_PIECES = re.compile(r"\b(\d{1,6})\s*(?:stücke?|stk?|pièces?|pezz[oi]|items?)\b", re.IGNORECASE)
_AMONG_THEM = re.compile(r"\b(?:davon|darunter|dont|di cui|of which|including)\b", re.IGNORECASE)
_CONTAINER = re.compile(r"\d+\s*(?:folders?|box(?:es)?|dossiers?|cartons?|fascicol[oi]|bust[ae])\b")


@cached
def _agents(description: Description) -> list[facts.Agent]:
    return [each for each in facts.agents(description) if each.name and each.use != "subject"]


def authors(description: Description) -> list[facts.Agent]:
    """Return the main entry and the added entries that are called authors.

    A name with a title is the author of a text in the unit, and not of the unit.
    """
    return [
        agent
        for agent in _agents(description)
        if (agent.use == "main" and agent.relators != ("rcp",))
        or ("aut" in agent.relators and not agent.field.get("t"))
    ]


def addressees(description: Description) -> list[facts.Agent]:
    return [agent for agent in _agents(description) if "rcp" in agent.relators]


def plain_name(agent: facts.Agent) -> str:
    """Return the name as a citation has it: a person's without the years of their life."""
    if agent.kind != "person":
        return without_marks(agent.name)
    return without_marks(", ".join(text.rstrip(" ,") for text in agent.field.all("abc")))


def author_line(description: Description, with_years: bool = True) -> str:
    """Return the authors to show beside the title. A fonds that is named after them has none."""
    found = authors(description)
    if found and facts.is_fonds(description):
        title = fold(facts.title(description))
        found = [each for each in found if fold(plain_name(each).partition(",")[0]) not in title]
    names = [without_marks(each.name) if with_years else plain_name(each) for each in found]
    names = list(dict.fromkeys(names))
    return "; ".join(names[:_MOST_NAMED]) + " …" * (len(names) > _MOST_NAMED)


def is_letter(description: Description) -> bool:
    """Return whether the unit is an item that has an addressee."""
    return _is_item(description) and bool(addressees(description))


def letter_count(description: Description) -> int:
    """Return how many letters, cards and telegrams a unit with an addressee holds.

    That is what its extent states. Otherwise an item is one letter, and a file gets 0 for unknown.
    """
    if not addressees(description):
        return 0
    extents = [
        _CONTAINER.sub("", _AMONG_THEM.split(" ".join(field.all("af")))[0])
        for field in description.all("300")
    ]
    is_item = _is_item(description)
    for pattern in (_LETTERS,) if is_item else (_LETTERS, _PIECES):
        if numbers := [text for extent in extents for text in pattern.findall(extent)]:
            return min(sum(int(re.sub(r"\D", "", text)[:9]) for text in numbers), _MOST_LETTERS)
    return int(is_item)


def _is_item(description: Description) -> bool:
    return facts.level(description) in (None, levels.ITEM)
