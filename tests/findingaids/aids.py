"""Finding aids for tests, made without a database."""

from collections import defaultdict
from datetime import date
from functools import cache

from lxml import etree

from archival.findingaids.aid import FindingAid, FindingAidUnit, Repository, public_units
from archival.findingaids.ead.writer import write_apeead, write_ead, write_ead3
from archival.findingaids.tei.writer import write_tei
from han.folders import shipped
from records.files.formats import read_file
from records.files.reading import Entry
from records.format import facts
from records.format.public import public_view
from records.format.sorting import natural_key
from tests import outside
from tests.samples import vocabularies

ARCHIVE = Repository("Testarchiv", "CH-000001-5", "Archivgasse 1\n3000 Bern", "CH")
EADS = {"ead.xsd": write_ead, "apeEAD.xsd": write_apeead, "ead3.xsd": write_ead3}
WRITERS = {**EADS, "tei_all.xsd": write_tei}


def aid_of(*units, **settings):
    """Descriptions stand directly below the first; a `FindingAidUnit` says its own depth."""
    units = [
        unit if isinstance(unit, FindingAidUnit) else FindingAidUnit(min(at, 1), unit)
        for at, unit in enumerate(units)
    ]
    defaults = {"repository": ARCHIVE, "made": date(2024, 1, 15), "vocabularies": vocabularies()}
    if not settings.get("staff"):
        units = list(public_units(units))
        settings["context"] = [public_view(each) for each in settings.get("context", ())]
    return FindingAid(units, **defaults | settings)


def written(write, aid):
    return b"".join(write(aid, lambda number, message: None))


def parsed(write, aid, schema):
    """The document without its namespace, once the schema has accepted it."""
    root = etree.fromstring(written(write, aid))
    outside.schema(schema).assertValid(root)
    for element in root.iter():
        element.tag = etree.QName(element).localname
    return root


def ead(*units, schema="ead.xsd", **settings):
    return parsed(EADS[schema], aid_of(*units, **settings), schema)


def texts(root, path):
    return ["".join(element.itertext()) for element in root.xpath(path)]


def read(*paths):
    found = []
    for path in paths:
        with read_file(path) as reading:
            found += [entry.description for entry in reading if isinstance(entry, Entry)]
    return found


def trees(descriptions):
    """The units of each tree in order, by the system number of its top."""
    numbers = {description.number for description in descriptions}
    below = defaultdict(list)
    for description in descriptions:
        link = facts.parent_link(description)
        parent = link.target if link and link.target in numbers else None
        order = natural_key(link.sort_form) if parent else ""
        below[parent].append((order, description.number, description))

    def walk(description, depth, hidden):
        hidden = hidden or facts.hides_itself(description)
        yield FindingAidUnit(depth, description, hidden)
        for *_, child in sorted(below[description.number]):
            yield from walk(child, depth + 1, hidden)

    return {number: list(walk(top, 0, False)) for _, number, top in below[None]}


@cache
def demo():
    return trees(read(*sorted((shipped("fixtures") / "demo").glob("*.txt"))))


@cache
def gosteli():
    return trees(read(outside.corpus("gosteli")))
