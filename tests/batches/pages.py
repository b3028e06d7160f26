"""Filling in the pages for batches and undos, and reading them."""

from uuid import uuid4

from lxml import html

from records.models import ChangeSet
from tests.store import record

BASEL = {"action": "replace", "spot": "245 $a", "find": "Basle", "text": "Basel"}


def form(*steps, conditions=(), **inputs):
    data = {"token": uuid4(), "source": "all", **inputs}
    for prefix, rows in (("step", steps), ("condition", conditions)):
        data |= {f"{prefix}-TOTAL_FORMS": len(rows), f"{prefix}-INITIAL_FORMS": 0}
        for at, row in enumerate(rows):
            data |= {f"{prefix}-{at}-{name}": value for name, value in row.items()}
    return data


def previewed(client, *steps, **inputs):
    """The address of the new batch."""
    response = client.post("/batches/new/", form(*steps, **inputs))
    assert response.status_code == 302, words(response)
    return response.url


def applied(client, *steps, **inputs):
    return client.post(f"{previewed(client, *steps, **inputs)}apply", follow=True)


def words(response):
    return " ".join(html.fromstring(response.text).find(".//main").text_content().split())


def last_change():
    return ChangeSet.objects.latest("pk").pk


def title(number):
    return record(number).title


def but_for_cat(*numbers):
    return [[f for f in record(number).description if f.tag != "CAT"] for number in numbers]
