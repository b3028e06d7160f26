"""A new child in one large tree, and everyday work in a catalogue ten times the size."""

from itertools import count

from benchmarks.measure import Bench, median_seconds

_UNITS_IN_A_SERIES = 100


def run(bench: Bench) -> None:
    units = bench.size * 100_000 // 38_000
    costs = bench.empty_catalogue("tree").call(_new_child, units)
    work = f"A new child in one tree of {units:,} units / django-mptt's bare insert"
    bench.ratio(work, costs["ours"], costs["bare"], 2)

    base, full = bench.catalogue(bench.size), bench.catalogue(bench.full_size)
    chosen = base.call(_choose)
    small, large = base.call(_everyday, *chosen), full.call(_everyday, *chosen)
    for work in small:
        title = f"{work} at {bench.full_size:,} / at {bench.size:,}"
        bench.ratio(title, large[work], small[work], 1.5)


def _new_child(units: int) -> dict[str, float]:
    """Time adding a child to the middle series of a tree, so that half of its bounds shift."""
    from django.db import transaction

    from archival.models import Node
    from records.access import SYSTEM
    from records.cataloguing.linking import link_to
    from records.cataloguing.writing import Edit, WriteMode, save, writing
    from records.format.description import Field
    from records.models.bulk import chunks
    from tests.samples import dossier, fonds, series
    from tests.store import record

    def series_of(number: int) -> int:
        return number - (number - 2) % _UNITS_IN_A_SERIES

    shapes = {True: series(), False: dossier()}

    def unit(number: int) -> Edit:
        is_series = series_of(number) == number
        parent = 1 if is_series else series_of(number)
        upward = Field("490", "  ", (("a", "Nachlass"), ("i", str(number)), ("w", str(parent))))
        return Edit(shapes[is_series].with_added(upward).with_number(number))

    # The last records stay without a node, for django-mptt to insert.
    spare = range(units + 1, units + 11)
    with writing(SYSTEM, "import") as write:
        write.apply([Edit(fonds(number=1))], WriteMode.IMPORT)
        for chunk in chunks(range(2, spare.stop)):
            write.apply([unit(number) for number in chunk], WriteMode.IMPORT)
        write.publish(range(1, units + 1))
    parent, unplaced = record(series_of(units // 2)), iter(spare)

    def bare() -> None:
        with transaction.atomic():
            node, above = Node(record_id=next(unplaced)), Node.objects.get(pk=parent.number)
            node.insert_at(above, "last-child", save=True, allow_existing_pk=True)

    def ours() -> None:
        save(SYSTEM, Edit(dossier().with_added(link_to(SYSTEM, parent))))

    return {"ours": median_seconds(ours), "bare": median_seconds(bare)}


def _choose() -> tuple[int, int]:
    """Return the widest unit of the largest fonds, and a child. Both corpora have them."""
    from django.db.models import Count

    from archival.models import Node

    largest = Node.objects.filter(parent=None, record__is_public=True).latest("rght")
    nodes = Node.objects.filter(tree_id=largest.tree_id).exclude(parent=None)
    parent = nodes.values("parent").annotate(width=Count("*")).order_by("-width")[0]["parent"]
    return parent, Node.objects.filter(parent=parent).order_by("lft")[0].pk


def _everyday(parent: int, number: int) -> dict[str, float]:
    from functools import partial
    from uuid import uuid4

    from django.contrib.auth.models import User
    from django.test import Client

    from records.editor.worksheet import Worksheet
    from tests.store import record

    user, _ = User.objects.get_or_create(username="tree")
    user.institutions.add(record(number).institution)
    client = Client(headers={"host": "localhost"})
    client.force_login(user)
    text, versions = Worksheet.of(record(number).description).text, count(record(number).version)

    def visit(address: str) -> None:
        if client.get(address).status_code != 200:
            raise RuntimeError(f"{address} did not answer.")

    def saving() -> None:
        version = next(versions)
        typed = {"token": uuid4(), "number": number, "version": version, "edition": "2012"}
        typed |= {"view": "text", "text": f"{text}\n500 __ $a Fassung {version}"}
        client.post(f"/records/{number:09}/edit/", typed)
        if record(number).version != version + 1:
            raise RuntimeError("The editor did not save.")

    work = {
        "Opening a tree node": partial(visit, f"/records/{parent:09}/tree/rows/"),
        "Opening a record": partial(visit, f"/records/{number:09}/"),
        "Opening a record in the editor": partial(visit, f"/records/{number:09}/edit/"),
        "Saving a record": saving,
    }
    return {name: median_seconds(request, 21) for name, request in work.items()}
