"""A plain model of protection. It reads the stored JSON by itself, and imports no code of HAN."""

import calendar
import json
from copy import copy
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from django.db import connection

NONE, NO_END = date.min, date.max
WAITING = "hide_this parent-missing"


class Days(NamedTuple):
    """The last days on which a record is hidden, closed, and closed or on request."""

    hidden: date = NONE
    closed: date = NONE
    restricted: date = NONE

    def __or__(self, other):
        return Days(*map(max, self, other))

    def __and__(self, other):
        return Days(*map(min, self, other))

    def beyond(self, other):
        return Days(*(a if a > b else NONE for a, b in zip(self, other, strict=True)))

    def __bool__(self):
        return self != (NONE, NONE, NONE)

    def __repr__(self):
        parts = zip(self._fields, self, strict=True)
        return f"<{', '.join(f'{name} {day}' for name, day in parts if day != NONE) or 'open'}>"


OPEN, HIDDEN = Days(), Days(NO_END)


def texts(fields, tag, code):
    return [text for f in fields if f[0] == tag for own, text in f[2] if own == code]


def end_of(embargo):
    """The last day of a 355. A year or a month ends on its last day, and anything else never."""
    parts = "".join(texts([embargo], "355", "h")).split(".")
    if not all(map(str.isdigit, parts)):
        return NO_END
    year, month = int(parts[0]), int(parts[1]) if parts[1:] else 12
    return date(year, month, int(parts[2]) if parts[2:] else calendar.monthrange(year, month)[1])


class Unit:
    """What some fields say. A field is (tag, indicators, subfields, value)."""

    def __init__(self, fields):
        self.fields = fields = tuple(fields)
        self.title = "".join(texts(fields, "245", "a"))
        self.archive = "".join(texts(fields, "852", "b"))
        self.links = [int(w) for w in texts(fields, "490", "w") + texts(fields, "773", "w")]
        self.parent = self.links[0] if self.links else None
        self.embargoes = [f for f in fields if f[0] == "355"]
        codes = texts(fields, "909", "f")
        self.waits = WAITING in codes
        self.own = OPEN
        for embargo in self.embargoes:
            if embargo[1][0] != "5":
                closes = texts([embargo], "355", "a") == ["Sperrfrist"]
                self.own |= Days(NONE, end_of(embargo) if closes else NONE, end_of(embargo))
        self.record_ends = [end_of(each) for each in self.embargoes if each[1][0] == "5"]
        if any(code.startswith("hide_this") and code != WAITING for code in codes):
            self.own |= Days(max(self.record_ends, default=NO_END))

    def below(self, parent):
        """The unit with its own protection, in another place."""
        if parent == self.parent:
            return self
        unit = copy(self)
        unit.parent = parent
        return unit

    def released(self, day):
        """The unit without what ended before that day."""
        ended = [each for each in self.embargoes if end_of(each) < day]
        shows = self.record_ends and max(self.record_ends) < day
        return Unit(
            f
            for f in self.fields
            if f not in ended and not (shows and texts([f], "909", "f") == ["hide_this"])
        )


# Nobody can say that a deleted record, or one of an unfinished import, hides nothing.
ABSENT = Unit([("909", "  ", (("f", WAITING),), "")])


@lru_cache(maxsize=2000)
def stored_unit(data):
    fields = json.loads(data)
    return Unit((tag, marks, tuple(map(tuple, rest)), value) for tag, marks, rest, value in fields)


class Tree:
    """Units by number. A parent that is not among them is missing, and gives no protection."""

    def __init__(self, units):
        self.units = units

    def has(self, number):
        return self.units.get(number, ABSENT) is not ABSENT

    def line(self, number):
        """The record and those above it."""
        found = []
        while number in self.units and number not in found:
            found.append(number)
            number = self.units[number].parent
        return found

    def lasting(self, number):
        """The protection that fields give, and that no parent's arrival can end."""
        found = OPEN
        for each in self.line(number):
            found |= self.units[each].own
        return found

    def waits(self, number):
        return any(self.units[each].waits for each in self.line(number))

    def protection(self, number):
        return self.lasting(number) | HIDDEN if self.waits(number) else self.lasting(number)

    def but(self, units):
        return Tree(self.units | units)


class Row(NamedTuple):
    unit: Unit
    state: str
    version: int
    is_public: bool
    institution: int | None


class Catalogue(Tree):
    """All records as they are stored at this moment."""

    def __init__(self):
        super().__init__({})
        self.rows = {}
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT number, data, undone.record_id, state, version, is_public, institution_id"
                " FROM records_record JOIN records_content AS content ON content.record_id = number"
                " LEFT JOIN records_retraction AS undone ON undone.record_id = number ORDER BY 1"
            )
            for number, data, is_retracted, *columns in cursor.fetchall():
                row = self.rows[number] = Row(stored_unit(data), *columns)
                if row.state == "live":
                    self.units[number] = row.unit
                elif not is_retracted:  # what an undo has taken away is as if it had never come
                    self.units[number] = ABSENT
        self.live = [number for number in self.rows if self.has(number)]
        self.public = {number for number in self.live if self.rows[number].is_public}

    def changed_since(self, earlier):
        def key(row):
            return row and (row.version, row.state)

        return {n for n, row in self.rows.items() if key(row) != key(earlier.rows.get(n))}

    def __str__(self):
        return "\n".join(
            f"  {number} {row.state}{'' if number in self.units else ' retracted'}"
            f" v{row.version} {row.unit.title} of {row.unit.archive} in {row.unit.links}"
            f" {row.unit.own}{' waits' * row.unit.waits}{' PUBLIC' * row.is_public}"
            for number, row in self.rows.items()
        )
