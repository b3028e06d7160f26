"""Takes out of a wording's tokens what changes no date, so that the grammar can be small."""

import re
from collections.abc import Callable

from records.format.sorting import fold
from records.format.worded_dates.lexicon import Kind
from records.format.worded_dates.problems import not_understood
from records.format.worded_dates.tokens import Token, kinds

_Rewrite = Callable[[list[Token]], list[Token]]


def _dropped(tokens: list[Token]) -> list[Token]:
    return []


def _refused(tokens: list[Token]) -> list[Token]:
    raise not_understood(tokens[0].text)


def _as(kind: Kind) -> _Rewrite:
    return lambda tokens: [tokens[0]._replace(kind=kind)]


def _year_of_the_era(tokens: list[Token]) -> list[Token]:
    number = tokens[0]
    return (
        [Token(Kind.YEAR, number.text, number.value.zfill(4))] if number.value.isdigit() else tokens
    )


def _decades(tokens: list[Token]) -> list[Token]:
    """`années 1920` is a decade and `années 1920-1930` two, but `anni 1920-1930` are years."""
    word, *rest = tokens
    numbers = [token for token in rest if token.kind in "Yn"]
    is_round = all(re.fullmatch(r"(\d\d)?\d0", token.value) for token in numbers)
    if not is_round or (len(numbers) > 1 and fold(word.text) == "anni"):
        return rest
    return [
        Token(Kind.DECADE, token.text, token.value[:-1]) if token in numbers else token
        for token in rest
    ]


# In this order. The patterns match the characters of `Kind`.
_STEPS: list[tuple[re.Pattern[str], _Rewrite]] = [
    (re.compile(pattern), rewrite)
    for pattern, rewrite in (
        ("[_~]+", _dropped),
        ("w,?[<>]", _refused),  # Montag nach Ostern
        ("w,?", _dropped),
        ("n(?=A)|(?<=A)n(?![MrCs])", _year_of_the_era),
        ("A", _dropped),
        ("(?:^|(?<=[,;k]))q+(?=[-/])|(?<=[-/])q+(?=[,;k]|$)", _as(Kind.UNDATED)),  # ?-1920
        ("q+", _dropped),
        ("J[Yn](?:[-/a&][Yn])?", _decades),
        ("J", _dropped),
        ("[/a]*-[-/a]*", lambda tokens: [tokens[kinds(tokens).index(Kind.TO)]]),
        ("(?<=M)U[,;]|(?<![-/a])U(?![-/a])", _dropped),  # o.D. (um 1905)
        ("[,;/k]*B[,;/kB]*", _as(Kind.BULK)),
        ("^[,;kB]+|[,;kBa]+$", _dropped),
        ("[,;k]*&[,;k]*", _as(Kind.AND)),
        ("[,;k]*;[,;k]*", _as(Kind.SEMICOLON)),
        ("[,k]*,[,k]*", _as(Kind.COMMA)),
        ("k+", _as(Kind.BRACKET)),
        ("^a(?=[nr]?[PFCs]|[rKSE])", _dropped),  # au XVe siècle
        ("(?<=[^-,;&kB])a(?=.)", _as(Kind.TO)),
    )
]


def cleaned(tokens: list[Token]) -> list[Token]:
    """Return the tokens that bear on the date, with one separator between any two dates."""
    shape = kinds(tokens)
    for pattern, rewrite in _STEPS:
        if pattern.search(shape):
            tokens = list(tokens)
            for match in reversed(list(pattern.finditer(shape))):
                tokens[match.start() : match.end()] = rewrite(tokens[match.start() : match.end()])
            shape = kinds(tokens)
    return tokens
