"""Report what today's code finds in the catalogue of `fill.py`, and what comes of working on."""

import re
import traceback

from running import PASSWORDS, Browser, answer, command, contents, output_of, set_up, words

set_up()

from records.jobs.queue import run_pending  # noqa: E402
from records.models import Record  # noqa: E402


def carry_on(changes, pages, queries):
    found = {"verify": command("verify"), **contents()}
    found["hits"] = {query: [hits(query), hits(query, "--staff")] for query in queries}
    found["harvest"] = harvest()
    users = {name: Browser(name) for name in PASSWORDS}
    found["signed in"] = [name for name, user in users.items() if user.is_signed_in]
    carla = users["carla"]
    found["history"] = attempt(read_history, carla, changes)
    found["draft"] = attempt(save_draft, carla, pages["draft"])
    found["undone"] = attempt(undo, carla, changes)
    found["uploads"] = attempt(import_uploads, carla, pages)
    found["verify at last"] = command("verify")
    return found


def attempt(work, *arguments):
    """A failure is the answer, so that it fails its own test and no other."""
    try:
        return work(*arguments)
    except Exception:
        return traceback.format_exc()


def hits(*arguments):
    return sorted(int(line[:9]) for line in output_of("search", *arguments).splitlines())


def harvest():
    """Whether each record that a harvester is told of is deleted."""
    page = Browser().get("/oai?verb=ListIdentifiers&metadataPrefix=oai_dc")
    headers = re.findall(r"<header([^>]*)>\s*<identifier>[^<]*:(\d+)<", page)
    return {int(number): "deleted" in attributes for attributes, number in headers}


def read_history(carla, changes):
    for address in ("/journal/", "/batches/", "/batches/1/", "/deleted/", "/quality/"):
        carla.get(address)
    for change in changes.values():
        carla.get(f"/journal/{change}/")
    return words(carla.get("/records/000000002/history/2/"))


def save_draft(carla, address):
    carla.post("/records/000000006/edit/", carla.form(address))
    return Record.objects.get(number=6).title


def undo(carla, changes):
    def state():
        records = Record.objects.in_bulk()
        return {
            "edit": records[2].description.get("500", "a"),
            "move": records[7].node.parent_id,
            "deletion": records[8].state,
            "batch": records[3].title,
        }

    before = state()
    for change in changes.values():
        carla.post(f"/journal/{change}/undo/")
    return {name: [before[name], after] for name, after in state().items()}


def import_uploads(carla, pages):
    preview = words(carla.get(pages["previewed"]))
    carla.confirm_upload(pages["previewed"])
    run_pending()
    return {
        "preview": preview,
        "outcome": words(carla.get(pages["queued"])),
        "imported": hits("nachlieferung OR eilsendung"),
    }


answer(carry_on)
