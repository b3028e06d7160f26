"""The walk over the definition: all that is public is there, and nothing else."""

from functools import cache

import msgspec
import pytest
from lxml import etree

from archival.findingaids.aid import FindingAid, FindingAidUnit
from archival.findingaids.ead import rules as ead_rules
from archival.findingaids.mapping import keys_of
from archival.findingaids.omissions import (
    NO_ATTRIBUTE,
    SHARED_ATTRIBUTES,
    omitted_codes,
    omitted_fields,
)
from archival.findingaids.printed.inventory import compose
from archival.findingaids.tei import rules as tei_rules
from records.format.description import EDITIONS, Description
from records.format.editions import definition
from tests.every_field import samples, with_only
from tests.findingaids.aids import ARCHIVE, WRITERS, aid_of, written

# What changes its form on the way.
NORMALISED = {
    "1510.03.04-1520.05.06": "1510-03-04",
    "1510.03.04": "1510-03-04",
    "1520.05.06": "1520-05-06",
    "Dokument=Item=Pièce": "item",
    "lat": "la",
}


def all_text(root):
    values = [value for element in root.iter() for value in element.attrib.values()]
    return " ".join([*root.itertext(), *values])


@cache
def document(schema, field, edition, staff):
    xml = written(WRITERS[schema], aid_of(with_only(field, edition), staff=staff))
    return etree.fromstring(xml)


def is_omitted(sample, edition):
    return sample.key in omitted_fields(edition) or sample.code in omitted_codes(
        edition, sample.key
    )


def lists(omission, sample):
    return omission.source in ("*", sample.key) and sample.code in omission.codes


def is_written(sample, schema, edition):
    field = sample.field
    if any(lists(each, sample) for each in SHARED_ATTRIBUTES):
        field = field.with_subfields([field.subfields[0], (sample.code, sample.text)])
    text = all_text(document(schema, field, edition, False))
    own = sample.text.removeprefix("(DE-588)")
    return own in text or NORMALISED.get(own, own) in text


@pytest.mark.parametrize("edition", EDITIONS)
@pytest.mark.parametrize("schema", WRITERS)
def test_each_public_subfield_is_written_or_omitted_for_a_reason(schema, edition):
    no_place = NO_ATTRIBUTE.get({"apeEAD.xsd": "apeEAD", "tei_all.xsd": "TEI"}.get(schema))
    missing = {
        f"{sample.key} ${sample.code}"
        for sample in samples(edition)
        if not sample.hidden
        and not is_omitted(sample, edition)
        and not (no_place and lists(no_place, sample))
        and not is_written(sample, schema, edition)
    }
    assert missing == set()


@pytest.mark.parametrize("edition", EDITIONS)
@pytest.mark.parametrize("schema", ["ead.xsd", "ead3.xsd", "tei_all.xsd"])
def test_staff_get_each_hidden_subfield_and_only_as_internal(schema, edition):
    hidden = [each for each in samples(edition) if each.hidden and each.text.startswith("Wort")]
    assert hidden
    for sample in hidden:
        root = etree.fromstring(etree.tostring(document(schema, sample.field, edition, True)))
        assert sample.text in all_text(root) or is_omitted(sample, edition), sample
        for element in root.xpath("//*[@audience='internal' or @ana='#internal']"):
            element.clear()
        assert sample.text not in all_text(root), sample


@pytest.mark.parametrize("edition", EDITIONS)
def test_no_hidden_subfield_is_in_a_public_finding_aid(edition):
    hidden = [each for each in samples(edition) if each.hidden and each.text.startswith("Wort")]
    record = Description(list({each.field: 1 for each in hidden}), 1, edition)
    # Even if a description should arrive uncut.
    aid = FindingAid(
        [FindingAidUnit(0, record), FindingAidUnit(1, record.with_number(2))], repository=ARCHIVE
    )
    public = b"".join(written(write, aid) for write in WRITERS.values())
    public += msgspec.json.encode(compose(aid))
    assert [each for each in hidden if each.text.encode() in public] == []


@pytest.mark.parametrize("rules", [ead_rules.RULES, tei_rules.RULES], ids=["EAD", "TEI"])
def test_each_rule_names_fields_that_exist(rules):
    unknown = [
        key
        for rule in rules
        for key in keys_of(rule.source)
        if not any(key in definition(edition).fields for edition in rule.editions)
    ]
    assert unknown == []
