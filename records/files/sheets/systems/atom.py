"""Reads AtoM's CSV of archival descriptions, as its ISAD(G) template and its exports have it."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from records.files.sheets import import_targets, targets
from records.files.sheets.systems.base import System, SystemRow, span_of
from records.files.units import word_key
from records.format.excerpts import excerpt
from records.format.wording import Message, gettext_noop

_NULL = "NULL"  # holds the place of an empty value among others
_ROOT = "1"  # the parent that an export gives to the top units

_TEXTS = {
    "repository": targets.ARCHIVE,
    "extentandmedium": targets.EXTENT,
    "scopeandcontent": targets.CONTENTS,
    "accessconditions": targets.ACCESS,
    "language": targets.LANGUAGE,
    "alternatetitle": import_targets.VARIANT_TITLE,
    "archivalhistory": import_targets.CUSTODY,
    "acquisition": import_targets.ACQUISITION,
    "appraisal": import_targets.APPRAISAL,
    "accruals": import_targets.ACCRUALS,
    "arrangement": import_targets.ARRANGEMENT,
    "reproductionconditions": import_targets.REPRODUCTION,
    "findingaids": import_targets.FINDING_AIDS,
    "locationoforiginals": import_targets.ORIGINALS,
    "locationofcopies": import_targets.COPIES,
    "relatedunitsofdescription": import_targets.RELATED,
    "digitalobjecturi": import_targets.LINK,
}
# These hold several values, with `|` between them.
_LISTS = {
    "generalnote": targets.NOTE,
    "subjectaccesspoints": targets.TOPICS,
    "placeaccesspoints": targets.PLACES,
    "nameaccesspoints": targets.PERSONS,
    "languagenote": import_targets.LANGUAGE_NOTE,
    "publicationnote": import_targets.LITERATURE,
}
_NOTES = {
    "physicalcharacteristics": "Physical characteristics",
    "genreaccesspoints": "Genre",
    "script": "Script",
}
# The columns of an event, each with the names that earlier versions of AtoM gave it.
_EVENT = (
    ("eventtypes", "creationdatestype"),
    ("eventdates", "creationdates", "creatordates"),
    ("eventstartdates", "creationdatesstart", "creatordatesstart"),
    ("eventenddates", "creationdatesend", "creatordatesend"),
    ("eventactors", "creators"),
    ("eventactorhistories", "creatorhistories"),
    ("eventplaces",),
    ("eventdescriptions", "creationdatenotes", "creatordatenotes"),
)
_CREATION = ("", "creation", "creazione", "entstehung", "erstellung", "anlage")
_ACCUMULATION = ("accumulation", "collection", "accumulazione", "sammlung")
_STORAGE = ("physicalobjecttype", "physicalobjectname", "physicalobjectlocation")
_ALTERNATIVES = ("alternativeidentifierlabels", "alternativeidentifiers")
_OTHERS = (
    "legacyid parentid identifier referencecode title levelofdescription publicationstatus"
    # These are left over, and so become internal notes.
    " qubitparentslug slug accessionnumber archivistnote digitalobjectpath digitalobjectchecksum"
    " descriptionidentifier institutionidentifier rules descriptionstatus levelofdetail sources"
    " revisionhistory languageofdescription scriptofdescription culture"
)

_NO_PARENT = gettext_noop(
    "The parent “%(text)s” is not in the file, so the row was taken for a unit at the top."
)
_TRANSLATION = gettext_noop("Row %(row)s translates this row, and was added to its record.")


def _read(rows: Sequence[SystemRow]) -> None:
    known = {row.peek("legacyid") for row in rows}
    original, original_key = None, ("", "")
    for row in rows:
        for key in row.left():
            if row.peek(key) == _NULL:
                row.take(key)
        own, parent, culture = row.take("legacyid"), row.take("parentid"), row.peek("culture")
        # A translation follows its original, with the same id and another culture.
        if original and own and own == original_key[0] and culture != original_key[1]:
            _add_translation(row, original)
            continue
        original, original_key = row, (own, culture)
        row.own_id = own
        row.add(targets.IDENTIFIER, own)
        if parent and parent != own and parent in known:
            row.add(targets.PARENT, parent)
        elif outside := row.peek("qubitparentslug") or (parent != _ROOT and parent):
            row.remarks.append(Message(_NO_PARENT, {"text": excerpt(outside)}))
        row.add(targets.TITLE, row.take("title"))
        if row.has_column("publicationstatus"):
            row.add(targets.PUBLISHED, row.take("publicationstatus"))
        _describe(row)


def _add_translation(row: SystemRow, original: SystemRow) -> None:
    row.add(import_targets.VARIANT_TITLE, row.take("title"))
    if status := row.take("publicationstatus"):
        row.add(targets.PUBLISHED, status)
    _describe(row)
    original.absorb(row)
    original.remarks.append(Message(_TRANSLATION, {"row": row.row.number}))


def _describe(row: SystemRow) -> None:
    code, identifier = row.take("referencecode"), row.take("identifier")
    row.add(targets.SHELFMARK, code or identifier)
    if code and not code.endswith(identifier):
        row.note("Identifier", identifier)
    row.level(row.take("levelofdescription"))
    for key, target in _TEXTS.items():
        row.add(target, row.take(key))
    for key, target in _LISTS.items():
        row.add(target, *_values(row.take(key)))
    for key, label in _NOTES.items():
        row.note(label, ", ".join(filter(None, _values(row.take(key)))))
    for label, text in _side_by_side(*map(row.take, _ALTERNATIVES)):
        row.note(label or "Identifier", text)
    for parts in _side_by_side(*map(row.take, _STORAGE)):
        row.add(targets.STORAGE, ", ".join(filter(None, parts)))
    _events(row)


def _events(row: SystemRow) -> None:
    events = _side_by_side(*(row.take(*keys) for keys in _EVENT))
    # A fonds may be dated only by when it was accumulated.
    is_created = any(word_key(each[0]) in _CREATION and any(each[1:4]) for each in events)
    for kind, wording, start, end, actor, history, place, remark in events:
        is_creation, is_gathering = (word_key(kind) in some for some in (_CREATION, _ACCUMULATION))
        if is_creation or (is_gathering and not is_created):
            row.date(wording, start, end)
        else:
            row.note(kind, wording or span_of(start, end))
        if is_creation or is_gathering:
            names = import_targets.CREATOR if is_creation else import_targets.RECORDS_CREATOR
            row.add(names, actor)
        else:
            row.add(import_targets.CONTRIBUTORS, actor)
            row.note(kind, actor)
        row.add(import_targets.HISTORY, history)
        row.note(kind or "Creation", ", ".join(filter(None, (place, remark))))


def _values(cell: str) -> list[str]:
    values = [value.strip() for value in cell.split("|")] if cell else []
    return ["" if value == _NULL else value for value in values]


def _side_by_side(*cells: str) -> list[tuple[str, ...]]:
    """Return the first values of the cells together, then the second ones, and so on."""
    return list(zip_longest(*map(_values, cells), fillvalue=""))


_KEYS = [*_TEXTS, *_LISTS, *_NOTES, *_STORAGE, *_ALTERNATIVES, *_OTHERS.split()]
ATOM = System(
    "AtoM",
    word_key,
    (
        {"title"},
        {"legacyid", "qubitparentslug", "eventactors", "eventdates", "eventstartdates"},
        {"identifier", "levelofdescription", "publicationstatus", "culture", "extentandmedium"},
    ),
    re.compile("|".join([*_KEYS, *(key for keys in _EVENT for key in keys)])),
    _read,
)
