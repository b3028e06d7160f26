"""Streams the manuscripts of a finding aid as one TEI document."""

from collections.abc import Iterable, Iterator
from itertools import chain

from lxml import etree

from archival.findingaids import wording
from archival.findingaids.aid import FindingAid, FindingAidUnit, report_replaced
from archival.findingaids.tei.manuscript import INTERNAL, Manuscript, describe
from records.files.markup import escape_text
from records.files.writing import Report
from records.format import facts, levels

# Elements without text of their own, which may be laid out on lines.
_BLOCKS = frozenset(
    """msDesc msPart msIdentifier altIdentifier msContents msItem physDesc objectDesc supportDesc
    layoutDesc handDesc scriptDesc decoDesc bindingDesc history additional adminInfo listBibl
    summary origin""".split()  # noqa: SIM905
)


def write_tei(aid: FindingAid, report: Report) -> Iterator[bytes]:
    units = iter(aid.units)
    top = next(units)
    title = wording.title_of(top.description, aid.language)
    shelfmark = facts.active_shelfmark(top.description)
    publisher = aid.repository.name or (shelfmark.archive if shelfmark else "")
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="{aid.language}">\n<teiHeader>\n'
        f"<fileDesc>\n<titleStmt><title>{escape_text(title)}</title></titleStmt>\n"
        f"<publicationStmt><publisher>{escape_text(publisher)}</publisher>"
        f'<date when="{aid.made}">{aid.made}</date></publicationStmt>\n<sourceDesc>\n'
    ).encode()
    for manuscript in _manuscripts(chain([top], units)):
        element = describe(manuscript, aid)
        _indent(element, 0)
        xml = etree.tostring(element, encoding="unicode")
        for unit in _units(manuscript):
            report_replaced(xml, unit.description, report)
        yield f"{xml}\n".encode()
    marks = (
        f'<encodingDesc><classDecl><taxonomy><category xml:id="{INTERNAL}">'
        f"<catDesc>{wording.STAFF_ONLY.text(aid.language)}</catDesc>"
        "</category></taxonomy></classDecl></encodingDesc>\n"
    )
    yield (
        f"</sourceDesc>\n</fileDesc>\n{marks if aid.staff else ''}</teiHeader>\n"
        "<text><body><p/></body></text>\n</TEI>\n"
    ).encode()


def _manuscripts(units: Iterable[FindingAidUnit]) -> Iterator[Manuscript]:
    """Yield each file or item with all below it as its parts. Higher units stand by themselves."""
    path: list[Manuscript] = []
    for unit in units:
        while path and path[-1].unit.depth >= unit.depth:
            finished = path.pop()
            if not path:
                yield finished
        manuscript = Manuscript(unit)
        level = facts.level(unit.description)
        if path:
            path[-1].parts.append(manuscript)
        elif level and level.rank < levels.FILE.rank:
            yield manuscript
            continue
        path.append(manuscript)
    yield from path[:1]


def _units(manuscript: Manuscript) -> Iterator[FindingAidUnit]:
    yield manuscript.unit
    for part in manuscript.parts:
        yield from _units(part)


def _indent(element: etree._Element, depth: int) -> None:
    if element.tag in _BLOCKS and len(element):
        element.text = "\n" + "  " * (depth + 1)
        for child in element:
            child.tail = element.text
            _indent(child, depth + 1)
        element[-1].tail = "\n" + "  " * depth
