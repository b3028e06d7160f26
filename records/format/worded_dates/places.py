"""Sets aside the place in a dateline: `Basel, 3. Mai 1901`, `1350 Mai 3, Basel`.

No list tells a place from any other unknown word. So words count as one only if they are written
like a name, and the date beside them cannot be a mere number or a year of another era.
"""

import re
from collections.abc import Sequence

from records.format.sorting import fold
from records.format.worded_dates.lexicon import Kind
from records.format.worded_dates.problems import not_understood
from records.format.worded_dates.tokens import Token, kinds

# Besides unknown words, a name may hold articles, hyphens and the like, and a month: Mar del Plata.
_NAME = r"[x_a&/,kqMrsSUAw~-]*x"
_LEADING = re.compile(rf"{_NAME}A?")
_TRAILING = re.compile(r"(?<=[,k;])[x_a-]*x[x_a&/,kqr-]*$")
_PARTICLES = {"sur", "sous", "bei", "b", "ob", "upon", "near", "pres", "presso", "sul", "y", "do"}
# Lower numbers are as often shelfmarks or years of the Hijra.
_PLAIN_YEARS = range(1450, 2100)


def without_place(tokens: list[Token]) -> list[Token]:
    """Return the tokens without a place at either end. Raise if another unknown word is left."""
    if Kind.UNKNOWN not in kinds(tokens):
        return tokens
    if match := _LEADING.match(kinds(tokens)):
        end = match.end() + _month_in_name(tokens[match.end() :])
        place, tokens = tokens[:end], tokens[end:]
        if not (_is_name(place) and _may_follow(place[-1], tokens)):
            raise not_understood(_first_unknown(place))
    if match := _TRAILING.search(kinds(tokens)):
        tokens, place = tokens[: match.start()], tokens[match.start() :]
        if not (_is_name(place) and _is_surely_a_date(tokens)):
            raise not_understood(_first_unknown(place))
    if Kind.UNKNOWN in kinds(tokens):
        raise not_understood(_first_unknown(tokens))
    return tokens


def _month_in_name(rest: Sequence[Token]) -> int:
    """Return how many more tokens belong to the place in `Cape May, 1920`, `Viña del Mar 1920`."""
    match = re.match("_?M(?=,)|_M(?=Y)", kinds(rest))
    is_name = match and (match[0] == "M" or rest[1].text == "Mar")
    return match.end() if match and is_name else 0


def _first_unknown(tokens: Sequence[Token]) -> str:
    unknown = [token.text for token in tokens if token.kind is Kind.UNKNOWN]
    return next((text for text in unknown if text.islower()), unknown[0])


def _is_name(tokens: Sequence[Token]) -> bool:
    words = [token.text for token in tokens if token.kind is Kind.UNKNOWN]
    return any(word[0].isupper() for word in words) and all(
        word[0].isupper() or fold(word).rstrip(".") in _PARTICLES for word in words
    )


def _may_follow(last_word: Token, date: Sequence[Token]) -> bool:
    shape = kinds(date).replace(Kind.FILLER, "")
    if shape.startswith(Kind.COMMA):
        has_year = Kind.YEAR in shape
        return not shape.startswith(",-") and (not has_year or _is_surely_a_date(date, 1000))
    # `Kaum vor 1920` turns the limit round, `Gründung-1920` is a span, `Zürich 1, …` a district.
    if re.match(r"~*[<>/&oPa-]|n,", shape):
        return False
    is_abbreviated = last_word.text.endswith(".") or len(last_word.text) < 3
    if is_abbreviated or (last_word.text.isupper() and len(last_word.text) < 5):
        return Kind.MONTH in shape and Kind.NUMBER in shape
    return _is_surely_a_date(date)


def _is_surely_a_date(tokens: Sequence[Token], first_year: int = _PLAIN_YEARS.start) -> bool:
    shape = kinds(tokens)
    if Kind.YEAR not in shape or re.search("nM|Mn", shape):
        return True
    years = [token.value for token in tokens if token.kind is Kind.YEAR and token.value.isdigit()]
    return all(first_year <= int(year) < _PLAIN_YEARS.stop for year in years)
