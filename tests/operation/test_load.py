"""Many people at once, against the real server."""

from concurrent.futures import ThreadPoolExecutor
from random import Random

from tests.operation.site import Person, archive, parent_in
from tests.outside import IS_LONG, SHARED, corpus

CATALOGUERS, READERS = 20, 50
ROUNDS, IMPORTED = (25, 38_000) if IS_LONG else (2, 2_100)
TOP = 800_000_001
SERIES = (TOP + 1, TOP + 2)
FILES = range(TOP + 3, TOP + 3 + CATALOGUERS)


def catalogue(person, seed):
    """Everyone writes in the same few files, and moves one of their own, which others edit."""
    random, saved = Random(seed), []
    for turn in range(ROUNDS):
        number, note = random.choice(FILES[: 2 * ROUNDS]), f"Notiz {seed}-{turn}."
        editing = person.noting(number, note)
        person.move([FILES[seed]], place := SERIES[(turn + 1) % 2])
        status = editing.submit().status_code
        assert status in (302, 409)  # saved, or shown beside another's version
        if status == 302:
            saved.append((number, note))
    return saved, place


def read(person, seed):
    random = Random(seed)
    for _ in range(ROUNDS):
        words = random.choice(("briefe", "korrespondenz", "notiz", "WTI=serie", "bas*"))
        assert person.get("/search/", q=words).status_code == 200
        assert person.get(f"/records/{random.choice(FILES)}/").status_code == 200


def test_cataloguers_readers_and_an_import_lose_no_update(site, database_url):
    imported = corpus(IMPORTED) if SHARED.exists() else site.file(archive(1, IMPORTED - 3))
    site.han("import", site.file(archive(TOP, len(FILES))))
    site.add_cataloguers(f"user{n}" for n in range(CATALOGUERS))
    for _ in range(2 if database_url else 1):
        site.serve()
    with ThreadPoolExecutor(CATALOGUERS + READERS + 1) as pool:
        people = list(pool.map(lambda n: Person(site, n).signed_in(f"user{n}"), range(CATALOGUERS)))
        others = [pool.submit(site.han, "import", imported)]
        others += [pool.submit(read, Person(site, n), n) for n in range(READERS)]
        done = list(pool.map(catalogue, people, range(CATALOGUERS)))
        for each in others:
            each.result()

    stored = site.stored("--staff")
    assert len(stored) == IMPORTED + 3 + len(FILES)
    saved = sorted(pair for pairs, _ in done for pair in pairs)
    notes = [(n, line[11:]) for n in FILES for line in stored[n] if line.startswith("500")]
    assert sorted(notes) == saved
    assert len(saved) >= 2 * ROUNDS
    assert [parent_in(stored[number]) for number in FILES] == [place for _, place in done]
    assert " ERROR " not in site.log.read_text()
    site.han("verify")
