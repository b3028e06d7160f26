"""What the public must not see, sought on the whole site."""

from urllib.parse import urlencode
from uuid import uuid4

import pytest
from django.db import connection

from records.access import SYSTEM
from records.catalogue import results
from records.cataloguing.writing import Edit, WriteMode, save, writing
from records.exports import EXPORT_FORMATS
from records.format.description import Description
from records.models import Institution, Record
from records.search.indexes import BROWSE_INDEXES
from tests.catalogue.crawling import addresses, crawl, fetch, route_of, routes
from tests.catalogue.reading import link, texts, titles, visit
from tests.every_field import samples
from tests.outside import IS_CI, IS_LONG, corpus
from tests.samples import described, dossier, fonds, manuscript, series
from tests.store import import_files, record, store

MARKER = "Arcanum"
STEM = "arcan*"  # finds the marker, and can be repeated on a page without being it
ISIL = "CH-000001-5"  # apeEAD needs one
TOP, ITEM, LATER, STANDARD, SERIES, BELOW, LONE, DELETED = 1, 2, 3, 4, 7001, 7002, 7003, 7004

# As the format lists them. `_hidden_by_definition` adds whatever else the editions hide.
HIDDEN_TEXT = (
    "019 __ $a Arcanum",
    "506 __ $a Offen $d Arcanum",
    "520 X_ $a Arcanum",
    "530 1_ $a Arcanum",
    "540 __ $a Offen $d Arcanum",
    "541 __ $a Offen $b Arcanum $h Arcanum",
    "542 __ $a Arcanum",
    "545 0_ $a Arcanum",
    "583 0_ $a Arcanum",
    "597 __ $a Arcanum",
    "852 __ $a CH $b Testarchiv $d NL 1 $x Arcanum",
    "909 __ $f Arcanum",
    "CAT __ $a Arcanum $c 20200101",
    "987 __ $a Arcanum",
    "500 __ $a Offen $y Arcanum",
    "100 __ $a Offen, Olga $y Arcanum",
)
TELLING = (
    "100 __ $a Arcanum, Anna",
    "245 __ $a Brief Arcanum",
    "593 __ $a 1900",
    "650 __ $a Arcanum",
    "655 __ $a Arcanum",
    "752 __ $d Arcanum",
    "852 __ $a CH $b Testarchiv $d Arcanum 1",
    "856 __ $u https://example.org/Arcanum",
    "901 9_ $a Offen, Olga",
)
PROTOCOLS = (
    "/oai?verb=ListSets",
    "/oai?verb=ListMetadataFormats",
    "/sru?operation=searchRetrieve&version=1.2&query=offen",
    "/sru?operation=searchRetrieve&version=1.2&query=offen&recordSchema=dc",
    f"/sru?operation=searchRetrieve&version=1.2&query={STEM}",
)


def _hidden_by_definition(edition):
    fields = {}
    for sample in samples(edition):
        if sample.hidden:
            field = fields.get(sample.field, sample.field)
            fields[sample.field] = field.with_subfields(
                (code, MARKER if code == sample.code else text) for code, text in field.subfields
            )
    # Hidden subfields of a link or a shelfmark must not move the record.
    return [field for field in fields.values() if field.tag not in ("490", "773", "852")]


@pytest.fixture
def planted(institution):
    def with_hidden(number, edition, *lines):
        own = described("245 __ $a Offen", "490 __ $a Nachlass $w 1", *lines).fields
        return Description((*own, *_hidden_by_definition(edition)), number, edition)

    Institution.objects.filter(pk=institution.pk).update(isil=ISIL)
    hidden = "909 __ $f hide_this"
    store(
        fonds(*HIDDEN_TEXT, number=TOP),
        manuscript("245 __ $a Arcanum", number=ITEM, parent=TOP),
        with_hidden(LATER, "2017", "541 0_ $a Arcanum", "561 0_ $a Arcanum"),
        with_hidden(STANDARD, "marc21", "591 __ $a Arcanum", "583 0_ $a Arcanum"),
        series("245 __ $a Arcanum", hidden, number=SERIES, parent=TOP),
        dossier(*TELLING, f"490 __ $a Arcanum $w {SERIES}", "490 __ $a N $w 1", number=BELOW),
        fonds("245 __ $a Arcanum", "852 __ $a CH $b Testarchiv $d Arcanum", hidden, number=LONE),
        manuscript(*TELLING, number=DELETED, parent=TOP),
    )
    save(SYSTEM, Edit.deleting(record(DELETED)))
    links = ("490 __ $a Nachlass $w 1", f"490 __ $a Arcanum $w {LONE}")
    second = manuscript(*HIDDEN_TEXT, *links, "245 __ $a Offen", "901 9_ $a Zeuge", number=ITEM)
    # The first version of this record, which the history keeps, has the marker in its title.
    with_all = second.with_fields([*second.fields, *_hidden_by_definition("2012")])
    with writing(SYSTEM, "import") as write:
        write.apply([Edit(with_all, record(ITEM).version)], WriteMode.IMPORT)


def _starts():
    numbers = [f"{number:09}" for number in Record.objects.values_list("number", flat=True)]
    words = [*EXPORT_FORMATS, *BROWSE_INDEXES]
    values = {"sys": numbers, "int": [0, 1, 2, SERIES], "uuid": [uuid4()]}
    values |= {"slug": words, "str": words, "path": ["x"]}
    asked = urlencode({"q": STEM, "start": "arc", "text": "arc", "root": SERIES, "parent": SERIES})
    for route in routes():
        found = addresses(route, values)
        if "/export/" in route and "<sys:" in route:
            tops = (f"/{TOP:09}/", f"/{SERIES:09}/")
            found = [a for a in found if any(n in a for n in tops) and not a[-1].isupper()]
        yield from found
        if "<" not in route:
            yield f"/{route}?{asked}"
    yield from (f"/records/{n}/?view={view}" for n in numbers for view in ("isad", "tagged"))
    yield from (f"/search/?{name}={SERIES}" for name in ("within", "fonds"))
    yield from (f"/search/?fonds={LONE}", "/search/?q=offen", "/persons/?name=Offen, Olga")
    yield from (f"/records/{TOP:09}/export/aleph?staff=1", "/search/export/aleph?staff=1")
    everything = f"records={','.join(number.lstrip('0') for number in numbers)}"
    yield from (f"/marked/{page}?{everything}" for page in ("", "export/ris", "export/aleph"))
    yield from (f"/unapi?id={n}&format=ris" for n in numbers)
    yield from (f"/records/{n}/?found=q%3D" for n in numbers)
    # Corrections, word forms and suggestions that would lead to the marker.
    yield from (f"/search/?q={near}" for near in ("Arcanun", "Arcanu", "*canum", "WTI=Arcanun"))
    yield from (f"/search/suggest/?q={start}" for start in ("arc", "brief", "anna", "offen"))
    yield "/search/?q=&group=fonds"
    yield from PROTOCOLS


@pytest.mark.parametrize("signed_in", [False, True], ids=["visitor", "other institution"])
def test_no_route_shows_hidden_text_or_a_hidden_record(planted, stranger, client_of, signed_in):
    client = client_of(stranger if signed_in else None)
    starts = list(_starts())
    formats = fetch(client, "/oai?verb=ListMetadataFormats")[1].split("<metadataPrefix>")[1:]
    starts += [f"/oai?verb=ListRecords&metadataPrefix={each.split('<')[0]}" for each in formats]
    faults, reached, downloads = [], set(), set()
    assert formats
    for address in (starts[-1], *PROTOCOLS[2:4]):
        assert "Offen" in fetch(client, address)[1], address
    for address in ("/sitemap.xml", "/sitemap-0.xml"):
        assert address in starts
        assert fetch(client, address)[1].count("/records/") == Record.objects.public().count()
    for address, response, text in crawl(client, starts):
        reached.add(route_of(address))
        assert response.status_code < 500, address
        secrets = [MARKER.lower(), *(f"{n:09}" for n in (SERIES, BELOW, LONE, DELETED))]
        if any(each in text.lower() and each.lstrip("0") not in address for each in secrets):
            faults.append(address)
        if address.startswith(f"/records/{TOP:09}/export/") and "Nachlass Anna Muster" in text:
            downloads.add(address.rpartition("/")[2])
    assert faults == []
    assert reached >= set(routes())
    assert downloads >= set(EXPORT_FORMATS)


def test_the_crawler_finds_the_marker_where_staff_see_it(planted, cataloguer, client_of):
    client = client_of(cataloguer)
    # These are for portals and for citing, and never have hidden text.
    names = EXPORT_FORMATS.keys() - {"apeead", "ris"}
    downloads = [f"/records/{TOP:09}/export/{name}?staff=1" for name in names]
    pages = [f"/records/{number:09}/" for number in (TOP, ITEM, LATER, STANDARD, BELOW)]
    for address in (*downloads, *pages, "/browse/PER/", f"/search/?q={STEM}"):
        assert MARKER in fetch(client, address)[1], address


def test_a_hidden_record_answers_as_one_that_never_existed(planted, client):
    hidden, missing = (client.get(f"/records/{number:09}/") for number in (BELOW, 7999))
    assert hidden.status_code == missing.status_code == 404
    assert len(hidden.text) == len(missing.text)


@pytest.mark.parametrize(
    "line", ["541 __ $a Offen $h Arcanum", "583 0_ $a Arcanum", "520 X_ $a Arcanum"]
)
def test_a_hidden_word_gives_staff_alone_a_hit(line, cataloguer, client, client_of):
    store(manuscript(line))
    assert texts(visit(client, "/search/", q=MARKER), "//h1") == ["Nothing was found"]
    staff = client_of(cataloguer)
    found = visit(staff, "/search/", q=MARKER)
    assert titles(found) == ["Chronik der Stadt"]
    assert "Staff only" in texts(found, "//*[contains(@class, 'snippet')]")[0]
    assert "Chronik" not in fetch(staff, f"/search/export/aleph?q={MARKER}")[1]
    assert MARKER in fetch(staff, f"/search/export/aleph?q={MARKER}&staff=1")[1]


def test_a_name_in_a_hidden_record_is_in_no_count(planted, client):
    assert client.get("/persons/", {"name": "Arcanum, Anna"}).status_code == 404
    person = visit(client, "/persons/", name="Offen, Olga")
    assert len(titles(visit(client, link(person, "2 records")))) == 2
    assert texts(visit(client, "/search/", q="WPE=olga"), "//h1") == ["2 results"]


@pytest.mark.slow
def test_the_hidden_word_of_the_corpus_is_in_no_public_page_or_export(
    shared_db, client, monkeypatch
):
    is_large = IS_LONG or (IS_CI and connection.vendor == "sqlite")  # once in each CI run
    size, step = (38_000, 397) if is_large else (900, 97)
    import_files(corpus(size))
    monkeypatch.setattr(results, "MOST_FOR_VISITORS", size)  # so that downloads have all records
    Institution.objects.filter(name="Basel UB").update(isil=ISIL)
    assert Record.objects.filter(is_public=False).count() > 50
    public = Record.objects.public().order_by("number").values_list("number", flat=True)
    starts = ["/", "/fonds/", "/fonds/export/csv", "/sitemap.xml"]
    starts += ["/search/?q=", "/search/?q=geschenk", "/search/?q=intimu*"]
    starts += [f"/records/{n:09}/{view}" for n in public[::step] for view in ("", "?view=tagged")]
    smallest = Record.objects.public().filter(level="fonds").order_by("number").last()
    for name, each in EXPORT_FORMATS.items():
        base = f"/records/{smallest.sys}" if each.finding_aid else "/search"
        starts.append(f"{base}/export/{name}")
    for address in starts:
        response, text = fetch(client, address)
        assert response.status_code == 200, address
        assert "intimum" not in text.lower(), address
    assert texts(visit(client, "/search/", q="Intimum"), "//h1") == ["Nothing was found"]
