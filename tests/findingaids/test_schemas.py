"""Real archives, the whole format and awkward text, before the official schemas."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from archival.findingaids import standards
from archival.findingaids.aid import FindingAidUnit, Repository
from records.format import codes
from records.format.description import EDITIONS, Description, Field
from tests import outside
from tests.every_field import every_field, samples
from tests.findingaids.aids import EADS, WRITERS, aid_of, demo, gosteli, read, written
from tests.samples import fonds
from tests.store import store


def assert_valid(schema, aid):
    outside.schema(schema).assertValid(etree.fromstring(written(WRITERS[schema], aid)))


@pytest.mark.parametrize("schema", EADS)
def test_every_fonds_of_the_gosteli_archive_is_valid(schema):
    assert len(gosteli()) == 233
    for units in gosteli().values():
        assert_valid(schema, aid_of(*units))


def test_the_largest_fonds_has_all_its_units_in_the_archives_own_order(db, client):
    store(*(unit.description for unit in reversed(gosteli()[54361])))
    root = etree.fromstring(client.get("/records/000054361/export/ead").getvalue())
    outside.schema("ead.xsd").assertValid(root)
    units = "{*}archdesc", "{*}c"
    found = [(len(list(c.iterancestors(*units))) + 1, c.get("id")) for c in root.iter(*units)]
    own = etree.parse(outside.shared("data/han/gosteli-tree.xml")).find("rec[@recno='000054361']")
    assert len(found) == 6733
    assert found == [(int(rec.get("level")), f"han-{rec.get('recno')}") for rec in own.iter("rec")]


@pytest.mark.parametrize("staff", [False, True])
@pytest.mark.parametrize("schema", WRITERS)
def test_the_letters_are_valid(schema, staff):
    letters = read(*outside.shared("data/han/letters/marcxml").iterdir())
    assert len(letters) == 5
    for letter in letters:
        assert_valid(schema, aid_of(letter.with_edition("2017"), staff=staff, language="fr"))


@pytest.mark.parametrize("staff", [False, True])
@pytest.mark.parametrize("schema", WRITERS)
def test_the_demo_and_every_field_are_valid(schema, staff):
    for units in demo().values():
        assert_valid(schema, aid_of(*units, staff=staff, language="de"))
    for edition in EDITIONS:
        whole = every_field(edition)
        assert_valid(schema, aid_of(whole, whole.with_number(3), staff=staff, language="it"))


@pytest.mark.parametrize("schema", WRITERS)
def test_a_record_that_says_nothing_is_valid(schema):
    assert_valid(schema, aid_of(Description([]), Description([])))


@pytest.mark.parametrize("schema", ["ead.xsd", "apeEAD.xsd"])
def test_no_code_is_written_that_the_schema_lacks(schema):
    tree = etree.parse(str(outside.shared(f"schemas/{schema}")))

    def listed(name):
        return set(tree.xpath(f"//*[@name='{name}']//*[local-name()='enumeration']/@value"))

    letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
    countries = {standards.country_code(one + two) for one in letters for two in letters}
    assert {"CH"} < countries - {""} <= listed("countrycode")
    languages = set(map(standards.language_code, codes.LANGUAGES))
    assert {"ger"} < languages - {""} <= listed("langcode")


AWKWARD = st.one_of(
    st.text(max_size=12),
    st.lists(
        st.sampled_from(
            [*"<>&\"'%#[] \n\r\t\x00\x0b\x1f\ufffe", "<<", ">>", "]]>", "&nbsp;", "(DE-588)", "ä𝔄"]
        ),
        max_size=5,
    ).map("".join),
    st.from_regex(r"\Ahttps?://[a-z:@%\[\]]{0,5}/?[ -~]{0,8}\Z"),
    st.from_regex(r"\A[0-3u][09u]{3}(\.[01u][2u](\.[23u][09u])?)?(-[12u][09u]{3})?\Z"),
)
FIELDS = {edition: list({each.field: 1 for each in samples(edition)}) for edition in EDITIONS}


@st.composite
def awkward_records(draw, number):
    edition = draw(st.sampled_from(EDITIONS))
    fields = [
        Field(
            field.tag,
            field.indicators,
            tuple((code, draw(AWKWARD)) for code, _ in field.subfields if draw(st.booleans())),
        )
        for field in draw(st.lists(st.sampled_from(FIELDS[edition]), max_size=6))
    ]
    return Description([*fonds().fields[:3], *fields], number, edition)


@settings(derandomize=True, deadline=None, max_examples=100)
@given(awkward_records(1), awkward_records(2), st.booleans(), AWKWARD, AWKWARD)
def test_awkward_text_never_makes_a_file_invalid(top, part, staff, name, isil):
    above = [part.with_number(3)]
    for schema in WRITERS:
        own = "CH-1" if schema == "apeEAD.xsd" else isil
        repository = Repository(name, own, name, isil, name, name)
        aid = aid_of(
            top, FindingAidUnit(1, part), staff=staff, repository=repository, context=above
        )
        assert_valid(schema, aid)
