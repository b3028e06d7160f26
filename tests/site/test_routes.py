"""Who may use which route. A new route fails here until it has its row."""

import re

from django.contrib import admin
from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from archival.arranging.operations import move
from records.access import viewer_of
from records.models import Revision
from tests.catalogue.crawling import route_of, routes
from tests.editor.pages import Editing
from tests.samples import dossier, fonds, series
from tests.site.work import work_on
from tests.store import store
from tests.workflow.made import DRAFT, REVIEW

PEOPLE = ("visitor", "stranger", "trainee", "cataloguer", "administrator")
EVERYONE, STAFF, OWN, CATALOGUER, ADMINISTRATOR = (PEOPLE[at:] for at in range(5))
AUTHOR = ("cataloguer",)
# In an address, `#` is the number or key of something that the cataloguer has made. That
# record is published. Record 5 is a draft, and record 6 is up for review.
TABLE = {
    EVERYONE: """
        GET /  GET /fonds/  GET /records/#/  GET /records/#/tree/  GET /records/#/tree/rows/
        GET /records/#/finding-aids/  GET /records/#/finding-aids/page/
        GET /records/#/export/ead  GET /search/?q=brief  GET /search/advanced/
        GET /search/suggest/?q=bri
        GET /search/export/csv?q=brief  GET /browse/  GET /browse/PER/  GET /persons/?name=Muster
        GET /oai  GET /sru  GET /robots.txt  GET /health  POST /language/
        GET /sitemap.xml  GET /sitemap-0.xml  GET /unapi  GET /fonds/export/csv
        GET /marked/?records=2  GET /marked/export/ris?records=2
        GET /accounts/login/  GET /accounts/reset/  GET /accounts/reset/#/
    """,
    STAFF: """
        GET /records/new/  GET /drafts/  GET /editor/format/  GET /editor/lookup/?key=100&code=a
        GET /deleted/  GET /batches/  GET /batches/new/  GET /journal/  GET /quality/
        GET /imports/  GET /imports/template.csv  GET /deliveries/  GET /jobs/  GET /embargoes/
        GET /embargoes/opened/  GET /work/  GET /work/review/  GET /work/report/
        GET /work/report.csv  GET /help/
        POST /embargoes/release/  GET /arrange/destinations/?q=brief  GET /arrange/count/
        POST /drafts/#/discard/  GET /accounts/password/
        POST /editor/check/  POST /editor/redraw/  POST /editor/preview/  POST /editor/draft/
        POST /editor/templates/  GET /pick/units/?q=brief  GET /pick/fields/
    """,
    OWN: """
        GET /records/000000005/edit/  POST /records/#/edit/  GET /records/#/export/aleph?staff=1
        GET /records/#/finding-aids/page/?staff=1
        GET /records/#/history/  GET /records/#/history/compare/?from=1&to=2
        GET /records/#/history/1/  GET /records/#/arrange/  POST /records/#/paths/
        GET /records/000000005/delete/  GET /records/#/grid/  GET /records/000000005/embargo/
        GET /records/#/embargo/end/?end=30y  POST /editor/templates/#/delete/
        GET /records/#/renumber/  GET /records/#/concordance/
        GET /records/000000005/hand-in/  POST /records/000000005/hand-in/
        GET /journal/#/  GET /journal/#/undo/  POST /journal/#/undo/
    """,
    # What changes a published record, the review, and the cataloguer's own batches and jobs.
    CATALOGUER: """
        GET /records/#/edit/  GET /records/#/delete/  GET /records/#/embargo/
        POST /records/#/embargo/lift/  POST /records/#/unhide/
        POST /arrange/move/  POST /arrange/shift/  POST /arrange/insert/  POST /arrange/paths/
        POST /arrange/undo/
        GET /records/000000006/send-back/  POST /records/000000006/send-back/
        GET /records/000000006/publish/  POST /records/000000006/publish/
        GET /batches/#/  POST /batches/#/apply  GET /imports/#/  POST /imports/#/columns
        POST /imports/#/import  POST /imports/#/discard  GET /imports/#/report
        GET /deliveries/#/  GET /deliveries/#/file
        GET /jobs/#/  GET /jobs/#/progress  POST /jobs/#/stop  POST /jobs/#/resume
    """,
    AUTHOR: "GET /drafts/#/",
    ADMINISTRATOR: "GET /admin/  GET /admin/authorities/authority/gnd/",
}
ARRANGING = {
    "units": "2", "target": "3", "position": "after", "direction": "down", "title": "Neu",
    "level": "subfonds",
}  # fmt: skip


def rows():
    for allowed, listed in TABLE.items():
        for method, address in re.findall(r"(GET|POST) (\S+)", listed):
            yield method, address, allowed
    for model in admin.site._registry:
        name = f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist"
        yield "GET", reverse(name), ADMINISTRATOR
    yield "POST", "/accounts/logout/", EVERYONE


def outcome(client, method, address, data):
    """Nothing of an attempt stays, so that all five find the same catalogue."""
    with transaction.atomic():
        revisions = Revision.objects.count()
        response = client.post(address, data) if method == "POST" else client.get(address)
        content = response.getvalue()
        wrote = Revision.objects.count() != revisions
        transaction.set_rollback(True)
    status, target = response.status_code, response.get("Location", "")
    turned_away = (
        status in (403, 404)
        or "login" in target
        or b'"done": false' in content
        or (method, target) == ("GET", "/drafts/")  # as if it had been discarded
    )
    if turned_away and not wrote:
        return "refused"
    return "allowed" if status < 400 else status


def test_each_route_lets_in_those_whom_the_table_names(
    client_of, stranger, trainee, cataloguer, administrator, settings, monkeypatch
):
    settings.EMAIL_HOST = "localhost"
    monkeypatch.setattr("shutil.rmtree", lambda *_, **__: None)  # files know no rollback
    store(fonds(number=1), series(number=2, parent=1), series(number=3, parent=1))
    store(dossier("100 __ $a Muster", number=4, parent=2))
    store(dossier(DRAFT, number=5, parent=3), dossier(REVIEW, number=6, parent=3))
    store(dossier(number=7, parent=2))
    arranging = ARRANGING | {"change": move(viewer_of(cataloguer), [7], 3).change_set.pk}
    users = dict(zip(PEOPLE, (None, stranger, trainee, cataloguer, administrator), strict=True))
    clients = {name: client_of(user) for name, user in users.items()}
    keys = work_on(clients["cataloguer"], 2)
    user = urlsafe_base64_encode(str(stranger.pk).encode())
    keys["accounts/reset/"] = f"{user}/{default_token_generator.make_token(stranger)}"
    forms = {
        "/editor/": Editing(clients["cataloguer"], "/records/new/?copy=4").controls,
        "/records/": Editing(clients["cataloguer"], "/records/000000002/edit/").controls,
    }

    faults, tried = [], set()
    for method, pattern, allowed in rows():
        address = pattern.replace("#", str(keys.get(pattern[1:].partition("#")[0])))
        tried.add(route_of(address))
        data = {"/arrange/": arranging}.get(address[:9], {"name": ["Vorlage"]})
        for start, controls in forms.items():
            for name, value in controls if address.startswith(start) else ():
                data = data | {name: [*data.get(name, []), value]}
        for name, client in clients.items():
            found = outcome(client, method, address, data)
            if found != ("allowed" if name in allowed else "refused"):
                faults.append((method, address, name, found))
    assert faults == []
    assert set(routes()) - tried == set()
