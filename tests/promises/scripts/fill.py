"""Fill a catalogue as its users would, write `backup.han`, and report what the catalogue holds."""

import sys
from io import StringIO
from uuid import uuid4

from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from running import (
    PASSWORDS,
    Browser,
    answer,
    contents,
    import_demo,
    import_records,
    output_of,
    rows_of,
    set_up,
    tagged,
)

set_up()

from archival.arranging.operations import delete, move  # noqa: E402
from records.access import viewer_of  # noqa: E402
from records.cataloguing.writing import Edit, save  # noqa: E402
from records.format.description import Field  # noqa: E402
from records.models import ChangeSet, Institution, Record, Term, Vocabulary  # noqa: E402

FONDS, SERIES, FILE = "Bestand=Fonds", "Serie=Series=Série", "Dossier=File"


def fill():
    add_records()
    add_users()
    ada, carla = Browser("ada"), Browser("carla")
    shipped = rows_of([Vocabulary, Term, apps.get_model("editor.RecordTemplate")])
    administer(ada)
    add_authorities(ada)
    changes = make_history(carla)
    pages = {"draft": leave_draft(carla), **leave_uploads(carla)}
    carla.get("/quality/")
    output_of("verify")
    output_of("backup", "backup.han")
    return {"changes": changes, "pages": pages, "shipped": shipped, **contents()}


def add_records():
    import_demo()
    hidden = "355 5_ $a Sperrfrist $h 2099", "909 __ $f hide_this"
    import_records(
        tagged(1, "Nachlass", FONDS, "541 __ $a Erben $h Freundschaftspreis", "909 __ $f alpen"),
        tagged(2, "Korrespondenz", SERIES, parent=1),
        tagged(3, "Briefe aus Basle", FILE, "655 __ $a Predigt", parent=2),
        tagged(4, "Fotos aus Basle", FILE, "355 0_ $a Schutzfrist $h 2090", parent=2),
        tagged(5, "Privates", SERIES, *hidden, parent=1),
        tagged(6, "Intimum", FILE, parent=5),
        tagged(7, "Wanderbuch", FILE, parent=2),
        tagged(8, "Dubletten", FILE, parent=2),
        tagged(9, "Zettel", FILE, "999 __ $a Ein Feld, das keine Ausgabe kennt", parent=404),
    )
    later = "046 __ $a s $c 1917", "852 __ $n CH $a Testarchiv $b Magazin $p NL 20"
    maps = tagged(20, "Gletscherkarten", FONDS, *later, "776 08 $t Nachlass $w 000000001")
    import_records(maps, options=["--edition", "2017"])
    book = [
        "LDR 00000nam_a2200000_c_4500",
        f"008 240115s1999____sz{'_' * 18}ger__",
        "245 10 $a Murmeltiere",
    ]
    import_records("\n".join(book), options=["--edition", "marc21"])


def add_users():
    for name, *options in (("ada", "--admin"), ("carla", "--institution", "Testarchiv")):
        sys.stdin = StringIO(PASSWORDS[name])
        output_of("adduser", name, *options)


def admin_page(row, page):
    key = "" if isinstance(row, type) else f"{row.pk}/"
    return f"/admin/{row._meta.app_label}/{row._meta.model_name}/{key}{page}/"


def administer(ada):
    genre = Vocabulary.objects.get(key="genre")
    ada.submit(admin_page(Term, "add"), vocabulary=genre.pk, value="Brevier", label_fr="Bréviaire")
    ada.submit(admin_page(genre.terms.get(value="Predigt"), "change"), value="Sermon")
    ada.submit(admin_page(genre.terms.get(value="Rezepte"), "delete"))
    level = Term.objects.get(vocabulary__key="level", value=FILE)
    ada.submit(admin_page(level, "change"), label_en="Folder")
    ada.submit(admin_page(genre, "change"), closed="")

    templates = apps.get_model("editor.RecordTemplate").objects.filter(edition="2012")
    letter = templates.get(name="Letter")
    ada.submit(admin_page(letter, "change"), text=f"{letter.text}\n500 __ $a Hausregel")
    ada.submit(admin_page(templates.get(name="Codex"), "change"), name="Manuscript book")
    ada.submit(admin_page(templates.get(name="Map"), "delete"))

    collection = apps.get_model("search.Collection")
    ada.submit(admin_page(collection, "add"), code="alpen", slug="alps", label_en="The Alps")
    archive = Institution.objects.get(name="Testarchiv")
    ada.submit(admin_page(archive, "change"), isil="CH-TEST-1", address="Gasse 1\nMusterau")


def add_authorities(ada):
    authorities = apps.get_model("authorities.Authority")
    person = {"kind": "person", "heading": "Muster, Anna", "variant_names": "Beispiel, Änni"}
    ada.submit(admin_page(authorities, "add"), gnd_number="118540238", **person)
    anna = authorities.objects.get()
    add_field(1, Field("600", "  ", (("a", "Muster, Anna"), ("0", anna.identifier))))
    ada.submit(admin_page(anna, "change"), heading="Muster, Anne", gnd_number="119441748")


def carlas_view():
    return viewer_of(apps.get_model("auth.User").objects.get(username="carla"))


def add_field(number, field):
    record = Record.objects.get(number=number)
    save(carlas_view(), Edit(record.description.with_added(field), record.version))


def make_history(carla):
    """Returns the change sets that nothing has built on since, so that they can be undone."""

    def latest():
        return ChangeSet.objects.latest("pk").pk

    changes = {}
    add_field(2, Field("500", "  ", (("a", "Irrtum"),)))
    carla.post(f"/journal/{latest()}/undo/")
    add_field(2, Field("500", "  ", (("a", "Wasserschaden"),)))
    changes["edit"] = latest()
    move(carlas_view(), [7], 1)
    changes["move"] = latest()
    delete(carlas_view(), 8)
    changes["deletion"] = latest()
    step = {"action": "replace", "spot": "245 $a", "find": "Basle", "text": "Basel"}
    batch = carla.post(
        "/batches/new/",
        carla.form("/batches/new/")
        | {"token": uuid4(), "source": "all"}
        | {f"step-0-{name}": value for name, value in step.items()},
    )
    carla.post(f"{batch}apply")
    changes["batch"] = latest()
    return changes


def leave_draft(carla):
    typed = {
        name: [value.replace("Intimum", "Halb getippt") for value in values]
        for name, values in carla.form("/records/000000006/edit/").items()
    }
    return carla.client.post("/editor/draft/", typed).json()["url"]


def leave_uploads(carla):
    """One upload waits for its user's word. The import of another is queued, and has not begun."""
    pages = {}
    for name, number, title in (("previewed", 40, "Nachlieferung"), ("queued", 41, "Eilsendung")):
        file = SimpleUploadedFile(f"{name}.txt", tagged(number, title, FILE, parent=1).encode())
        pages[name] = carla.post("/imports/", {"uploaded": file})
    carla.confirm_upload(pages["queued"])
    return pages


answer(fill)
