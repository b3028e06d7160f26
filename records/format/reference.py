"""Generates the field reference, docs/fields.md. Run `python -m records.format.reference`."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from records.format.definition import FieldDefinition, Indexing, IndicatorValue
from records.format.editions import definition, index_names

PATH = Path(__file__).resolve().parents[2] / "docs" / "fields.md"

_INTRODUCTION = """\
# Fields

Generated from the definition in `records/format/editions/` by `python -m records.format.reference`.
The labels and help texts are model-made, and exist in German, French, Italian and English.

A record is in one of three editions: [HAN 2012](#han-2012), [HAN 2017](#han-2017) or
[MARC 21](#marc-21). The [indexes](#indexes) are the same for all. `_` is a blank indicator.

Only staff see what is marked *hidden*, and any field or subfield that the record's edition does not
define. Where an indicator can hide a field or chooses among fields, an unknown indicator hides it.
"""
_STATUS = {"external": "as in IDS-MARC", "not_used": "not used", "generated": "generated"}


def reference() -> str:
    """Return the text of docs/fields.md."""
    return "\n".join(_lines()) + "\n"


def _lines() -> Iterator[str]:
    yield _INTRODUCTION
    first, later = definition("2012").fields, definition("2017").fields
    yield "## HAN 2012"
    for entry in first.values():
        yield from _section(entry)
    yield "\n## HAN 2017\n"
    yield "Fields that are not listed here are as in 2012. These are gone:"
    yield ", ".join(key for key in first if key not in later) + "."
    for key, entry in later.items():
        if entry != first.get(key):
            yield from _section(entry)
    yield "\n## MARC 21\n"
    yield "The standard bibliographic fields, and 090, 249, 689 and 924 of D-A-CH practice.\n"
    standard = definition("marc21").fields.values()
    yield from _table(("Tag", "Field", "Subfields", "Hidden"), map(_standard_row, standard))
    yield "\n## Indexes\n\nWord indexes, with the fields of 2012 that fill them:\n"
    words = {key: entry.word_indexes for key, entry in first.items()}
    yield from _index_table({code: name.en for code, name in index_names("word").items()}, words)
    yield "\nBrowse indexes:\n"
    lists = {key: entry.browse_indexes for key, entry in first.items()}
    yield from _index_table({code: name.en for code, name in index_names("browse").items()}, lists)


def _section(entry: FieldDefinition) -> Iterator[str]:
    yield f"\n### {entry.key} {entry.label.en}\n"
    yield f"{entry.label.de} · {entry.label.fr} · {entry.label.it}\n"
    yield _escaped(entry.help.en)
    traits = _listed(
        "mandatory" if entry.mandatory else "optional",
        "repeatable" if entry.repeatable else "not repeatable",
        entry.hidden and "*hidden*",
        _STATUS.get(entry.status, ""),
        entry.isad and f"ISAD(G) {entry.isad}",
    )
    yield f"\n- {traits[0].upper()}{traits[1:]}"
    for name, values in ("First", entry.ind1), ("Second", entry.ind2):
        if len(values) > 1 or (set(values) - {" "} and entry.key == entry.tag):
            yield f"- {name} indicator: {_indicator(values)}"
    for name, indexings in ("Word", entry.word_indexes), ("Browse", entry.browse_indexes):
        if indexings:
            yield f"- {name} indexes: {', '.join(map(_indexing, indexings))}"
    if entry.subfields:
        yield ""
        yield from _table(("Subfield", "Name", "Use"), _subfield_rows(entry))


def _subfield_rows(entry: FieldDefinition) -> Iterator[tuple[str, ...]]:
    for code, subfield in entry.subfields.items():
        use = _listed(
            subfield.mandatory and "mandatory",
            subfield.repeatable and "repeatable",
            subfield.hidden and "*hidden*",
            subfield.nonfiling and "takes `<<…>>`",
            subfield.vocabulary and f"vocabulary `{subfield.vocabulary}`",
        )
        yield f"`${code}`", _escaped(subfield.label.en), use


def _standard_row(entry: FieldDefinition) -> tuple[str, ...]:
    hidden = _listed(
        entry.hidden and "always",
        *(f"with first indicator {each.value}" for each in entry.ind1.values() if each.hides),
        *(f"`${code}`" for code, each in entry.subfields.items() if each.hidden),
    )
    return entry.key, entry.label.en, "".join(entry.subfields), hidden


def _index_table(
    names: Mapping[str, str], sources: Mapping[str, Iterable[Indexing]]
) -> Iterator[str]:
    def fields(index: str) -> str:
        return ", ".join(key for key, of in sources.items() if any(i.index == index for i in of))

    return _table(("Index", "Name", "Fields"), ((i, name, fields(i)) for i, name in names.items()))


def _indicator(values: Mapping[str, IndicatorValue]) -> str:
    by_meaning: dict[str, list[str]] = {}
    for value, each in values.items():
        meaning = _escaped(each.label.en) + (" (*hidden*)" if each.hides else "")
        by_meaning.setdefault(meaning, []).append(f"`{value.replace(' ', '_')}`")
    return "; ".join(f"{' '.join(codes)} {meaning}" for meaning, codes in by_meaning.items())


def _indexing(indexing: Indexing) -> str:
    start, end = indexing.positions or (0, 0)
    details = _listed(
        indexing.codes,
        bool(end) and f"{start:02}–{end - 1:02}",
        indexing.ind1 and f"indicator `{indexing.ind1.replace(' ', '_')}`",
        bool(indexing.relators) and f"role {' or '.join(indexing.relators)}",
    )
    return f"{indexing.index} ({details})" if details else indexing.index


def _table(head: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> Iterator[str]:
    yield f"| {' | '.join(head)} |"
    yield "|---" * len(head) + "|"
    for row in rows:
        yield f"| {' | '.join(row)} |"


def _listed(*parts: str | bool) -> str:
    return ", ".join(part for part in parts if isinstance(part, str) and part)


def _escaped(text: str) -> str:
    return text.replace("<", "\\<").replace("$", "\\$")


if __name__ == "__main__":
    PATH.write_text(reference(), "utf-8")
