"""Reads ArchivesSpace's sheet for the bulk import of archival objects, by its field codes."""

import re
from collections import Counter
from collections.abc import Sequence

from records.files.sheets import import_targets, targets
from records.files.sheets.embargoes import MARK
from records.files.sheets.protective_words import answer_in
from records.files.sheets.systems.base import System, SystemRow, span_of
from records.files.units import filled, name_and_dates
from records.format.excerpts import excerpt
from records.format.facts import ROLE_RELATORS
from records.format.relators import guess_relator
from records.format.wording import Message, gettext_noop

# By the code after `n_`. A note without a column of ours goes under its heading.
_NOTES = {
    "abstract": targets.CONTENTS,
    "scopecontent": targets.CONTENTS,
    "accessrestrict": targets.ACCESS,
    "odd": targets.NOTE,
    "acqinfo": import_targets.ACQUISITION,
    "accruals": import_targets.ACCRUALS,
    "altformavail": import_targets.COPIES,
    "appraisal": import_targets.APPRAISAL,
    "arrangement": import_targets.ARRANGEMENT,
    "bioghist": import_targets.HISTORY,
    "custodhist": import_targets.CUSTODY,
    "dimensions": import_targets.DIMENSIONS,
    "langmaterial": import_targets.LANGUAGE_NOTE,
    "originalsloc": import_targets.ORIGINALS,
    "otherfindaid": import_targets.FINDING_AIDS,
    "relatedmaterial": import_targets.RELATED,
    "separatedmaterial": import_targets.RELATED,
    "userestrict": import_targets.REPRODUCTION,
}
_HEADINGS = {
    "physdesc": "Physical description", "physfacet": "Physical facet",
    "physloc": "Physical location", "phystech": "Physical characteristics",
    "prefercite": "Preferred citation", "processinfo": "Processing information",
    "separatedmaterial": "Separated materials",
}  # fmt: skip
_RESOURCE = ("collection_id", "ead", "res_uri")
_DATE = (
    "dates_label", "date_type", "expression", "begin", "end",
    "date_certainty", "date_era", "date_calendar",
)  # fmt: skip
_EXTENT = (
    "portion",
    "number",
    "extent_type",
    "container_summary",
    "physical_details",
    "dimensions",
)
_CONTAINER = ("type_1", "indicator_1", "type_2", "indicator_2", "type_3", "indicator_3")
# A second date, extent or container has the same codes with `_2`. The first may have `_1`.
_REPEATS = ("", *(f"_{number}" for number in range(1, 10)))
_COLUMNS = re.compile(
    "archivesspace_field_code.*|ref_id|title|unit_id|hierarchy|level|other_level|publish"
    "|restrictions_flag|processing_note|thumbnail|(?:digital_object|rep|nonrep|[nplbet])_.+"
    "|(?:people|families|corporate_entities)_agent_.+|subject_[0-9]+_.+|accession_uri.*"
    f"|(?:{'|'.join((*_RESOURCE, *_DATE, *_EXTENT, *_CONTAINER))}|cont_instance_type|barcode)"
    "(?:_[0-9])?"
)
_AGENT = re.compile("((?:people|families|corporate_entities)_agent)_header(_[0-9]+)")
_MARKUP = re.compile(r"</?(?:emph|title|persname|corpname|geogname|famname|name|date|p)\b[^<>]*>")

_NO_DEPTH = gettext_noop(
    "“%(text)s” under “hierarchy” is no number, so the row was put below the row before it."
)
_ONLY_ID = gettext_noop(
    "The row gives a name or subject only by its number in ArchivesSpace, “%(text)s”. The number "
    "was kept as an internal note."
)


def _read(rows: Sequence[SystemRow]) -> None:
    above: list[tuple[int, str]] = []  # depth and id of the rows that are still open
    # In older sheets, ref_id names the unit below which all rows go.
    ids = Counter(row.peek("ref_id") for row in rows)
    for row in rows:
        if not row.left():
            continue
        row.own_id = row.peek("ref_id") if ids[row.peek("ref_id")] == 1 else ""
        text, own = row.take("hierarchy"), f"row {row.row.number}"
        if match := re.fullmatch(r"([0-9]{1,4})(?:[.,]0+)?", text):
            above = [each for each in above if each[0] < int(match[1])]
        elif above:  # below that row, it cannot escape what may hide it
            row.remarks.append(Message(_NO_DEPTH, {"text": excerpt(text)}))
        row.add(targets.IDENTIFIER, own)
        if above:
            row.add(targets.PARENT, above[-1][1])
            for key in _RESOURCE:  # every row repeats these, and the top row keeps them
                row.take(key)
        if match:
            above.append((int(match[1]), own))
        _describe(row)


def _describe(row: SystemRow) -> None:
    title = _text(row.take("title"))
    row.add(targets.SHELFMARK, row.take("unit_id"))
    level = row.take("level")
    row.level(row.take("other_level") or level if "other" in level.lower() else level)
    if row.has_column("publish"):
        row.add(targets.PUBLISHED, row.take("publish"))
    _restrictions(row)
    wordings = []
    for repeat in _REPEATS:
        wordings.append(_date(row, *(row.take(key + repeat) for key in _DATE)))
        _extent(row, *(row.take(key + repeat) for key in _EXTENT))
        _container(row, repeat)
        row.add(targets.LANGUAGE, row.take(f"l_lang{repeat}"))
        row.note("Script", row.take(f"l_langscript{repeat}"))
    # There a date may stand for the title. HAN brackets a title that is supplied.
    row.add(targets.TITLE, title or next((f"[{text}]" for text in wordings if text), ""))
    for key in row.left():
        if key.startswith("n_"):
            _note(row, key.removeprefix("n_"))
        elif agent := _AGENT.fullmatch(key):
            _agent(row, *agent.groups())
        elif re.fullmatch("subject_[0-9]+_term", key):
            _subject(row, key.removesuffix("term"))
    _links(row)
    for key in row.left():
        if key.startswith("p_"):  # of a note that is empty
            row.take(key)
        elif "record_id" in key:
            row.remarks.append(Message(_ONLY_ID, {"text": excerpt(row.peek(key))}))


def _text(cell: str) -> str:
    return _MARKUP.sub("", cell) if "<" in cell else cell


def _is_true(cell: str) -> bool:
    return answer_in(cell) in ("yes", "open") or cell.lower() == "t"


def _restrictions(row: SystemRow) -> None:
    flag, end = row.take("restrictions_flag"), row.take("e_accessrestrict")
    is_flagged = bool(flag) and answer_in(flag) != "no" and flag.lower() != "f"
    stated = ("b_accessrestrict", "t_accessrestrict")  # a beginning, or a kind of restriction
    if end or is_flagged or any(key.startswith(stated) for key in row.left()):
        row.add(targets.PROTECTION_PERIOD, end or MARK)


def _date(
    row: SystemRow,
    label: str,
    kind: str,
    wording: str,
    start: str,
    end: str,
    certainty: str,
    era: str,
    calendar: str,
) -> str:
    """Add one date, and return its wording."""
    if not (wording or start or end):
        return ""
    unusual = [word for word in (era, calendar) if word.lower() not in ("", "ce", "gregorian")]
    if unusual:
        wording, start, end = " ".join([wording or span_of(start, end), *unusual]), "", ""
    if not wording and certainty:
        forms = {"approximate": "ca. {}", "questionable": "{}?"}
        wording = forms.get(certainty.lower(), "[{}]").format(span_of(start, end))
    if kind.lower() == "bulk":
        row.note("Bulk dates", wording or span_of(start, end))
    elif label.lower() in ("", "creation"):
        row.date(wording, start, end)
    else:
        row.note(f"Date ({label})", wording or span_of(start, end))
    return wording or span_of(start, end)


def _extent(
    row: SystemRow, portion: str, number: str, kind: str, summary: str, details: str, size: str
) -> None:
    text = " ".join(filter(None, (number, kind.replace("_", " "))))
    remarks = "; ".join(filter(None, ("part" * (portion.lower() == "part"), summary)))
    row.add(targets.EXTENT, f"{text} ({remarks})" if text and remarks else text or summary)
    row.add(import_targets.DIMENSIONS, size)
    row.note("Physical details", details)


def _container(row: SystemRow, repeat: str) -> None:
    texts = [row.take(key + repeat) for key in _CONTAINER]
    pairs = zip(texts[::2], texts[1::2], strict=True)
    parts = [f"{kind.capitalize()} {number}".strip() for kind, number in pairs if number]
    row.add(import_targets.BOX, ", ".join(parts))
    row.note("Instance type", row.take(f"cont_instance_type{repeat}").replace("_", " "))


def _note(row: SystemRow, code: str) -> None:
    text, publish, label = (row.take(f"{letter}_{code}") for letter in "npl")
    kind = re.sub("_[0-9]+$", "", code)
    label = label or _HEADINGS.get(kind, "")
    # A note that does not say is published with its row.
    is_public = not publish or _is_true(publish)
    if is_public and kind in _NOTES:
        row.add(_NOTES[kind], ": ".join(filter(None, (label, _text(text)))))
    else:
        row.note(
            label or (_NOTES[kind].label.en if kind in _NOTES else kind), _text(text), is_public
        )


def _agent(row: SystemRow, kind: str, number: str) -> None:
    name, role, relator, _ = (
        row.take(f"{kind}_{part}{number}") for part in ("header", "role", "relator", "record_id")
    )
    is_body = kind.startswith("corporate")
    special_tag = "902" if is_body else "901"
    code = guess_relator(relator) or relator.lower()
    indicator = next((key for key, own in ROLE_RELATORS[special_tag].items() if own == code), "")
    if role.lower() not in ("", "creator", "subject"):  # a donor, who may not want to be named
        row.note(" ".join(filter(None, (role, relator))), name, is_public=False)
    elif role.lower() == "subject" and not indicator:
        row.add(targets.BODIES if is_body else targets.PERSONS, name)
    elif indicator and code != "cre":
        name, dates = (name, "") if is_body else name_and_dates(name)
        row.fields.append(filled(special_tag, f"{indicator} ", ("a", name), ("d", dates)))
    else:
        is_author = code in ("", "aut", "cre")
        if is_body:
            row.fields.append(filled("710", "  ", ("a", name)))
        else:
            row.add(import_targets.CREATOR if is_author else import_targets.CONTRIBUTORS, name)
        row.note(relator, "" if is_author else name)


def _subject(row: SystemRow, prefix: str) -> None:
    term, kind, _, _ = (row.take(prefix + part) for part in ("term", "type", "source", "record_id"))
    if kind.lower().startswith("genre"):
        row.note("Genre", term)
    else:
        row.add(targets.PLACES if kind.lower() == "geographic" else targets.TOPICS, term)


def _links(row: SystemRow) -> None:
    """Add the addresses of a digital object that is published. Others are left over."""
    if row.has_column("digital_object_publish") and not _is_true(
        row.take("digital_object_publish")
    ):
        return
    addresses = [row.take("digital_object_link"), row.take("rep_file_uri")]
    if _is_true(row.take("nonrep_publish")):
        addresses.append(row.take("nonrep_file_uri"))
    title = row.take("digital_object_title") if any(addresses) else ""
    row.fields += [filled("856", "  ", ("u", each), ("z", title)) for each in addresses if each]


ARCHIVESSPACE = System(
    "ArchivesSpace",
    lambda heading: re.sub(r"\W+", "_", heading.lower()).strip("_"),
    ({"hierarchy"}, {"level"}, {"title"}, {*_RESOURCE, "unit_id", "ref_id"}),
    _COLUMNS,
    _read,
)
