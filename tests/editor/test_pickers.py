"""A unit or a field may be asked for by words, wherever a number or a tag is wanted."""

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from records.access import viewer_of
from records.batches.models import Batch
from records.editor.field_picker import typed_field
from records.harvest.deliveries.forms import DeliveryForm
from records.imports.forms import ChoicesForm
from tests.batches.pages import applied, form, title, words
from tests.samples import dossier, fonds
from tests.store import store


@pytest.mark.parametrize(
    ("language", "typed", "wants_subfield", "meant"),
    [
        ("de", "Titel", False, "245"),
        ("de", "titel", True, "245 $a"),
        ("de", "Signatur", True, "852 $d"),
        ("de", "Standort", False, "852 $c"),
        ("de", "Lagen", False, "500 CB"),
        ("de", "Shelfmark", False, "852"),
        ("fr", "reliure", False, "563"),
        ("it", "Consistenza", False, "300 $a"),
        ("en", "7** $a", False, "7** $a"),
        ("en", "LDR", False, "LDR"),
        ("en", "$e", False, "$e"),
    ],
)
def test_a_fields_name_stands_for_its_tag(language, typed, wants_subfield, meant):
    with translation.override(language):
        assert typed_field(typed, wants_subfield) == meant


@pytest.mark.parametrize(("typed", "offered"), [("Name", "100 .a Name"), ("Magazin", "852")])
def test_a_word_that_is_no_one_fields_name_is_answered_with_tags(typed, offered):
    with pytest.raises(ValidationError, match=offered):
        typed_field(typed)


def test_forms_take_a_unit_by_number_shelfmark_or_title(carla, cataloguer, stranger, client_of):
    shelved = "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : {}".format
    store(
        fonds(number=1),
        dossier(shelved(1), number=2, parent=1),
        dossier(shelved(2), "909 __ $f hide_this", number=3, parent=1),
    )
    viewer = viewer_of(cataloguer)
    for typed in ("2", "NL 1:1"):
        choices = ChoicesForm(viewer, {"parent": typed})
        assert choices.is_valid() and choices.cleaned_data["parent"] == "000000002"
    order = DeliveryForm(viewer, {"scope": "record", "number": "NL 1 : 1", "format": "marcxml"})
    assert order.is_valid() and [each.number for each in order.export().records] == [2]

    step = {"action": "set", "spot": "Title", "text": "Neu"}
    twice = carla.post("/batches/new/", form(step, source="root", root="Briefe der Familie"))
    assert "000000002 NL 1 : 1 Briefe der Familie; 000000003" in words(twice)
    applied(carla, step, source="root", root="NL 1 : 2")
    assert (title(2), title(3)) == ("Briefe der Familie", "Neu")

    def offered(client, **query):
        return [int(each["number"]) for each in client.get("/pick/units/", query).json()["options"]]

    sven = client_of(stranger)
    assert offered(carla, q="NL 1 : 2")[0] == 3
    assert (offered(sven, q="NL 1"), offered(sven, q="NL 1", own=1)) == ([1, 2], [])


def test_a_batch_form_that_is_sent_again_after_its_batch_ran_makes_another(carla):
    store(fonds(number=1))
    first = form({"action": "set", "spot": "245 $a", "text": "A"})
    for text in "ABA":
        address = carla.post("/batches/new/", first | {"step-0-text": text}).url
        carla.post(f"{address}apply")
        assert title(1) == text
    assert Batch.objects.count() == 3
