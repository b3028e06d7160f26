"""What other systems wrote, imported and then exported as finding aids."""

import pytest
from lxml import etree

from records.models import Institution, Record
from tests import outside
from tests.store import import_files, run

EADS = {"ead": "ead.xsd", "apeead": "apeEAD.xsd", "ead3": "ead3.xsd"}
SCHEMAS = {
    "han/letters/x-server": EADS | {"tei": "tei_all.xsd"},
    "samples/ead": EADS,
    "samples/ead3": EADS,
}


@pytest.mark.parametrize("folder", SCHEMAS)
@pytest.mark.slow
def test_every_public_unit_is_in_a_valid_file(db, tmp_path, folder):
    import_files(*sorted(outside.shared(f"data/{folder}").iterdir()))
    for institution in Institution.objects.all():
        institution.isil = f"CH-{institution.pk:06}-5"
        institution.save()
    public = {f"han-{record.sys}" for record in Record.objects.public()}
    assert len(public) >= 5
    for name, schema in SCHEMAS[folder].items():
        assert run("export", "--to", name, "-o", tmp_path / name) == 0
        documents = [etree.parse(path) for path in (tmp_path / name).iterdir()]
        assert documents
        for document in documents:
            outside.schema(schema).assertValid(document)
        if name in ("ead", "ead3"):
            assert {found for each in documents for found in each.xpath("//@id")} == public
