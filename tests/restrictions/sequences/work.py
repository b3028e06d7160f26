"""The kinds of work, each done through HAN's own entry point. Each returns the user's `Deed`."""

import csv
import io
import zlib
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from unittest.mock import patch
from uuid import uuid4

import msgspec

from archival.arranging import operations
from archival.embargoes import releasing
from records.batches import applying, previewing
from records.batches.models import Batch, Item
from records.cataloguing.corrections.correction import Correction
from records.cataloguing.corrections.steps import CorrectionStep
from records.cataloguing.importing import Import, Sources
from records.cataloguing.importing.report import ImportReport
from records.cataloguing.institutions import merge_institutions
from records.cataloguing.protection_events import ConsentNeeded, list_digest
from records.cataloguing.refusals import Refused
from records.cataloguing.undoing import plan_undo, undo, undo_effects
from records.cataloguing.writing import ASK
from records.editor import drafts, new_record
from records.editor.models import Draft
from records.editor.page import EditorPage
from records.editor.protection import preview_of
from records.editor.saving import Saved, save_page
from records.editor.sources import SourceRecord
from records.editor.worksheet import Worksheet
from records.exports.registry import EXPORT_FORMATS, Export
from records.files import aleph
from records.files.tagged import format_field
from records.format import levels
from records.format.description import Field
from records.history.restoring import Restoration, restore
from records.jobs.queue import start_job
from records.models import ChangeSet, Institution, Record, Revision
from tests.restrictions.sequences.judging import Deed
from tests.restrictions.sequences.model import NO_END, NONE, OPEN, Days, end_of, stored_unit
from tests.restrictions.sequences.typing_in import (
    ARCHIVES,
    HIDE,
    changed,
    described,
    links,
    moved,
    unit_of,
)

KINDS_OF_WORK = {}  # each function, and how often it is chosen
ENOUGH_RECORDS = 20


class NothingToDoError(Exception):
    """The catalogue has nothing that this kind of work could be done on."""


class PowerCut(BaseException):
    """Ends long work between two of its transactions."""


def work(weight):
    def register(function):
        KINDS_OF_WORK[function] = weight
        return function

    return register


def _listed(events):
    return {
        e.number: Days(*(day or NONE for day in e.after[:3])) for e in events if e.kind == "lowered"
    }


def _with_or_without_tick(s, operation, *arguments):
    """Do as the pages do: try, and if a list comes up, tick it or ask to keep the protection."""
    s.say(operation.__name__, *arguments)
    try:
        operation(s.viewer, *arguments, reveal=ASK if s.chance(0.7) else False)
    except ConsentNeeded as asking:
        ticks = s.chance(0.6)
        s.say("ticks" if ticks else "does not tick", _listed(asking.events))
        operation(s.viewer, *arguments, reveal=ticks and list_digest(asking.events))
        return Deed(ticked=_listed(asking.events) if ticks else {})
    return Deed()


def _page(unit, record=None, **more):
    sheet = Worksheet.of(described(unit))
    return EditorPage(sheet, "2012", "text", record, record and record.version, **more)


def _save(s, page, unit, source=None):
    """Save the page, with or without its tick. `source` is as in `Deed.copies`."""
    offered = preview_of(s.viewer, page).offered if s.chance(0.3) else []
    saved = save_page(s.viewer, replace(page, reveal=bool(offered) and list_digest(offered)))
    if not isinstance(saved, Saved):
        raise Refused(getattr(saved, "reason", "conflict"))
    number = saved.number
    ticked = {n if n in s.now.rows else number: days for n, days in _listed(offered).items()}
    s.say("saves", number, "in", unit.links, unit.own, "waits" * unit.waits, "ticks", ticked)
    return Deed({number: unit}, True, ticked, copies={number: source} if source else {})


def _edit(s, number, unit):
    return _save(s, _page(unit, Record.objects.get(number=number)), unit)


def _link(s, archive, number=None):
    """A link to some unit, mostly of the same archive, or None."""
    if s.chance(0.15):
        return None
    seen = [n for n in s.now.live if n in s.now.public or s.owns(n)]
    if s.chance(0.9):  # the others may close a circle
        seen = [n for n in seen if number not in s.now.line(n)]
    same = [n for n in seen if s.now.units[n].archive == archive]
    return s.typist.link(s.now, s.pick(same if same and s.chance(0.85) else seen), archive)


def _altered(s, unit, number=None):
    """The unit moved, protected otherwise or retitled, or several of these."""
    if s.chance(0.6):
        unit = moved(unit, _link(s, unit.archive, number))
    if s.chance(0.4):
        unit = s.typist.reprotected(unit)
    return s.typist.retitled(unit) if s.chance(0.3) else unit


def _needs_room(s):
    if len(s.now.live) >= ENOUGH_RECORDS:
        raise NothingToDoError


@work(4)
def create(s):
    _needs_room(s)
    archive = s.archive()
    unit = s.typist.new(archive, _link(s, archive))
    return _save(s, _page(unit), unit)


@work(3)
def retitle(s):
    number = s.own()
    return _edit(s, number, s.typist.retitled(s.now.units[number]))


@work(9)
def change_protection(s):
    number = s.own()
    return _edit(s, number, s.typist.reprotected(s.now.units[number]))


@work(3)
def hide(s):
    number = s.own()
    return _edit(s, number, changed(s.now.units[number], (), HIDE))


@work(7)
def move_in_the_editor(s):
    number = s.own()
    unit = s.now.units[number]
    if s.chance(0.4):
        return _edit(s, number, _altered(s, unit, number))
    return _edit(s, number, moved(unit, _link(s, unit.archive, number)))


@work(3)
def link_virtually(s):
    number = s.pick([n for n in s.now.live if s.owns(n) and len(s.now.units[n].links) == 1])
    unit = s.now.units[number]
    foreign = [n for n in sorted(s.now.public) if s.now.units[n].archive != unit.archive]
    target = s.pick(foreign) if s.chance(0.7) else s.own()
    return _edit(s, number, changed(unit, (), s.typist.link(s.now, target, unit.archive)))


@work(1)
def keep_a_draft(s):
    number = s.own()
    unit = s.typist.retitled(s.now.units[number])
    draft, _ = drafts.save_draft(s.viewer, _page(unit, Record.objects.get(number=number)))
    s.say("of", number)
    s.drafts.append((s.user, draft, number, s.now.units[number], unit))
    return Deed()


@work(3)
def save_the_draft_of_a_deleted_record(s):
    kept = s.pick([each for each in s.drafts if not s.now.has(each[2])])
    s.drafts.remove(kept)
    user, draft, source, seen, unit = kept
    s.act_as(user)
    s.say("of", source)
    draft = Draft.objects.get(pk=draft.pk)
    return _save(s, drafts.resumed(s.viewer, draft, "text"), unit, (source, seen))


@work(4)
def duplicate(s):
    _needs_room(s)
    source = s.own()
    s.say(source)
    record = Record.objects.get(number=source)
    unit = _altered(s, s.typist.retitled(unit_of(new_record.copy_of(s.viewer, record))))
    page = _page(unit, source=SourceRecord(record, record.version))
    return _save(s, page, unit, (source, s.now.units[source]))


@work(9)
def move_in_the_tree(s):
    numbers, position = s.some_own(), s.random.choice(["into", "into", "before", "after"])
    outside = [n for n in s.now.live if s.owns(n) and set(numbers).isdisjoint(s.now.line(n))]
    target = s.pick([None, *outside])
    return _with_or_without_tick(s, operations.move, numbers, target, position)


@work(3)
def shift(s):
    direction = s.random.choice(["out", "out", "in", "up", "down"])
    return _with_or_without_tick(s, operations.shift, [s.own()], direction)


@work(2)
def insert_level(s):
    _needs_room(s)
    first = s.own()
    siblings = [n for n in s.now.live if s.now.units[n].parent == s.now.units[first].parent]
    numbers, level = sorted({first, s.pick(siblings)}), levels.BY_NAME["subseries"]
    s.say(numbers)
    (new,) = operations.insert_level(s.viewer, numbers, s.typist.title(), level, "G").units
    return Deed({new.number: changed(unit_of(new.description), ["355", "909"])})


@work(5)
def delete(s):
    if len(s.now.live) < 6:
        raise NothingToDoError
    drafted = [each[2] for each in s.drafts if s.now.has(each[2]) and s.owns(each[2])]
    number = s.pick(drafted) if drafted and s.chance(0.5) else s.own()
    children = s.random.choice(["refuse", "keep", "keep", "delete"])
    return _with_or_without_tick(s, operations.delete, number, children)


def _restore(s, number, version):
    record, with_below = Record.objects.get(number=number), s.chance(0.7)
    falls = Restoration(s.viewer, record, version).falls if s.chance(0.5) else []
    s.say(number, "version", version, f"{with_below=}", "ticks", _listed(falls))
    later = Revision.objects.filter(record=number, version=version + 1).first()
    reveal = bool(falls) and list_digest(falls)
    options = {"seen": record.version, "token": uuid4(), "with_below": with_below}
    restore(s.viewer, number, version, reveal=reveal, **options)
    return Deed({number: stored_unit(later.previous)} if later else {}, ticked=_listed(falls))


@work(6)
def restore_a_version(s):
    number = s.pick([n for n in s.now.live if s.owns(n) and s.now.rows[n].version > 1])
    return _restore(s, number, s.random.randrange(1, s.now.rows[number].version))


@work(4)
def bring_back(s):
    number = s.pick([n for n, row in s.now.rows.items() if row.state == "deleted" and s.owns(n)])
    version = s.now.rows[number].version
    return _restore(s, number, version if s.chance(0.7) else s.random.randrange(1, version))


@work(11)
def undo_a_change(s):
    key, earlier, written = s.pick(s.history[-s.random.choice([1, 3, 8, 99]) :])
    change_set = ChangeSet.objects.get(pk=key)
    tick = s.random.choice(["", "reopen", "reveal"])
    size = s.random.choice([0, 1000])  # the most that is undone in one transaction
    s.say("change set", key, change_set.kind, tick, "" if size else "in chunks")
    deed, options = Deed(), {}
    if tick:
        effects = undo_effects(s.viewer, change_set, plan_undo(s.viewer, change_set))
        deed.ticked = _listed(effects.events)
        if tick == "reopen":
            deed.reopened = earlier if deed.ticked else None
        else:  # the second list has the records that would otherwise be held
            deed.ticked = dict.fromkeys(
                (e.number for e in effects.events if e.kind in ("lowered", "kept")), OPEN
            )
        options = {tick: effects.digest} if deed.ticked else {}
        s.say(deed.ticked)
    with (
        patch("records.cataloguing.undoing.run.CHUNK_SIZE", size or 1),
        patch("records.cataloguing.undoing.run.is_large", lambda c: not (size and c.finished)),
    ):
        left = undo(s.viewer, change_set, **options).left
    deed.asked = {n: earlier.units[n] for n in written if earlier.has(n) and n not in left}
    return deed


def _job(s, kind, **parameters):
    job = start_job(s.viewer, kind, parameters, at_once=True)
    assert job.state == "done", job.error
    return job


@work(6)
def correct_in_a_batch(s):
    numbers, steps, edits = s.some_own(4), [], []
    if s.chance(0.6):
        target = s.own()
        link = s.typist.link(s.now, target, "")
        steps += [CorrectionStep("set", "490 $w", f"{target:09}")]
        edits += [lambda unit: moved(unit, link) if links(unit) else unit]
    if not steps or s.chance(0.3):
        if tag := s.random.choice(["355", "909", "", ""]):
            steps += [CorrectionStep("remove", tag)]
            edits += [lambda unit: changed(unit, [tag])]
        else:
            new = s.random.choice([HIDE, s.typist.embargo("0"), s.typist.embargo("5")])
            steps += [CorrectionStep("add-field", text=format_field(Field(*new)))]
            edits += [lambda unit: changed(unit, (), new)]
    size = s.random.choice([1, 1000, 1000])
    s.say(numbers, *((step.action, step.spot, step.text) for step in steps), "in chunks of", size)
    batch = Batch.objects.create(
        user=s.user,
        token=uuid4(),
        selection=f"numbers={'+'.join(map(str, numbers))}",
        plan=msgspec.to_builtins(Correction(tuple(steps))),
    )
    batch.previewing = _job(s, previewing.KIND, batch=batch.pk)
    batch.save()
    offered = batch.protection_preview.offered if s.chance(0.5) else []
    s.say("ticks", _listed(offered))
    with patch.object(applying, "CHUNK_SIZE", size):
        _job(s, applying.KIND, batch=batch.pk, reveal=bool(offered) and list_digest(offered))
    deed = Deed(worded=True, ticked=_listed(offered), in_parts=size == 1)
    for number in batch.items.filter(outcome=Item.Outcome.APPLIED).values_list("record", flat=True):
        deed.asked[number] = s.now.units[number]
        for edit in edits:
            deed.asked[number] = edit(deed.asked[number])
    return deed


def _import(s, name, content, **options):
    """Import a file, and return the numbers of the records that were taken."""
    taken, path = [], s.folder / name
    path.write_bytes(content)
    report = ImportReport(on_record=lambda each: taken.append(each.description.number))
    Import(s.viewer, report, **options).run(Sources([path]))
    s.say("took", taken)
    return taken


def _imported(units, taken, **more):
    refused = {n: unit for n, unit in units.items() if n not in taken}
    return Deed({n: units[n] for n in taken}, worded=True, refused=refused, in_parts=True, **more)


def _hidden_or_shown(unit, row):
    """Mark the row as hidden, or empty the cells that say so."""
    if not row["Hidden"]:
        row["Hidden"] = "x"
        endless = ("355", "5 ", (("a", "Sperrfrist"),), "")  # which outlasts those that it has
        return changed(unit, (), HIDE, *[endless] * bool(unit.record_ends))
    ends = [each for each in unit.embargoes if each[1] == "5 " and row["Hidden until"]]
    row["Hidden"] = row["Hidden until"] = ""
    return changed(unit, ["909", *ends])


def _with_other_end(s, unit, row):
    """Type another end for one kind of 355 0_, or empty its cell."""
    column, kind = s.pick([("Closure period", "Sperrfrist"), ("Protection period", "Schutzfrist")])
    end = row[column] = s.pick(["", "2020", "2030", "2090"])
    old = [each for each in unit.embargoes if each[1] == "0 " and ("a", kind) in each[2]]
    return changed(unit, old, *([("355", "0 ", (("a", kind), ("h", end)), "")] if end else []))


@work(5)
def correct_in_a_sheet(s):
    records = Record.objects.filter(number__in=s.some_own(4)).order_by("number")
    exported = b"".join(EXPORT_FORMATS["csv"].write(Export(s.viewer, records, language="en")))
    text = exported.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text, newline="")))
    asked = {}
    for row in rows:
        number = int(row["System number"])
        unit = s.now.units[number]
        if s.chance(0.6):
            link = _link(s, unit.archive, number)
            unit, row["Parent"] = moved(unit, link), link[2][-1][1] if link else ""
        if s.chance(0.3):
            unit = _hidden_or_shown(unit, row)
        if s.chance(0.3):
            unit = _with_other_end(s, unit, row)
        if s.chance(0.2):
            row["Title"] = s.typist.title()
        asked[number] = unit
        s.say(number, "in", row["Parent"], unit.own)
    content = io.StringIO()
    writer = csv.DictWriter(content, rows[0])
    writer.writeheader()
    writer.writerows(rows)
    taken = _import(s, "list.csv", content.getvalue().encode())
    return _imported(asked, taken)


def _file(s):
    """The records of a file: stored ones altered, awaited and deleted ones, and new ones."""
    units = {}
    for number in s.some_own(3) if s.chance(0.6) else ():
        units[number] = _altered(s, s.now.units[number], number)
    gone = [n for n, row in s.now.rows.items() if row.state != "live"]
    if gone and s.chance(0.2):
        number = s.pick(gone)
        units[number] = _altered(s, s.now.rows[number].unit)
    wanted = {s.now.units[n].parent for n in s.now.live} - {*s.now.live, *units, None}
    numbers = [n for n in sorted(wanted) if s.chance(0.5)]
    if len(s.now.live) < ENOUGH_RECORDS:
        numbers += [next(s.numbers) for _ in range(s.random.randrange(4))]
    for number in numbers:
        archive = s.archive() if s.chance(0.8) else s.random.choice(ARCHIVES)
        if units and s.chance(0.6):
            link = s.typist.link(s.now, s.pick(list(units)), archive)
        elif s.chance(0.25):  # to a parent that is in no file yet, or that was deleted
            link = s.typist.link(s.now, s.pick([*gone[:1], next(s.numbers)]), archive)
        else:
            link = _link(s, archive)
        units[number] = s.typist.new(archive, link)
    if not units:
        raise NothingToDoError
    order = s.random.sample(list(units), len(units))
    s.say(*(f"[{n} in {units[n].links} {units[n].own}]" for n in order))
    return {number: units[number] for number in order}


def _text(units):
    return "".join(aleph.record_text(described(unit, n)) for n, unit in units.items()).encode()


@work(9)
def import_a_file(s):
    units, replacing = _file(s), s.chance(0.6)
    s.say(f"{replacing=}")
    return _imported(units, _import(s, "records.seq", _text(units), replace=replacing))


@work(4)
def import_a_file_that_is_cut_short(s):
    """The file ends with records whose parent would have come after the cut."""
    _needs_room(s)
    parent, archive = next(s.numbers), s.archive()
    link = s.typist.link(s.now, parent, archive)
    units = {next(s.numbers): s.typist.new(archive, link)}
    units |= {n: moved(s.now.units[n], link) for n in s.some_own(1) if s.chance(0.4)}
    s.say(list(units), "in", parent)
    head = _text(units | {parent: s.typist.new(archive)})[: len(_text(units)) + 70]
    packer = zlib.compressobj(wbits=31)
    content = packer.compress(head) + packer.flush(zlib.Z_FULL_FLUSH)
    with patch("records.files.source.CHUNK", len(head)):  # as if the file were large
        taken = _import(s, "records.seq.gz", content, replace=True)
    return _imported(units, taken, lost={parent})


@work(1.5)
def import_until_the_power_fails(s):
    """It fails before the last transaction, and leaves the new records pending.

    None is the missing parent of a public record. The model has no rule for that moment.
    """
    awaited = {s.now.units[number].parent for number in s.now.public}
    units = {number: unit for number, unit in _file(s).items() if number not in awaited}
    with patch.object(Import, "_finish", side_effect=PowerCut), suppress(PowerCut):
        _import(s, "records.seq", _text(units))
    return Deed()


@work(4)
def release(s):
    """On the last day of some embargo, when it must stay, or on the day after."""
    ends = {end_of(each) for n in s.now.live for each in s.now.units[n].embargoes} - {NO_END}
    day = min(s.pick(sorted(ends)), s.pick(sorted(ends))) + timedelta(s.chance(0.7))
    s.say(day)
    releasing.release(s.viewer, s.viewer.own_records(), day)
    asked = {n: s.now.units[n].released(day) for n in s.now.live if s.owns(n)}
    return Deed(asked, worded=True, released=day)


@work(0.7)
def merge(s):
    institutions = list(Institution.objects.order_by("pk"))
    other = s.pick(institutions[1:][-1:])
    kept = s.pick([each for each in institutions if each != other])
    s.say(other.name, "into", kept.name)
    merge_institutions(kept, [other])
    s.meet_the_staff()
    return Deed()
