"""Asking what protects a record, today and after releases on later days."""

from datetime import date

from django.db import transaction
from lxml import html

from archival.embargoes.releasing import release
from records.access import SYSTEM
from records.models import Record
from records.protection import protection_of
from tests.store import record

HIDE = "909 __ $f hide_this"


def hidden_until(year):
    return f"355 5_ $a Sperrfrist $h {year}", HIDE


def first_year(is_free):
    """The first year on whose New Year's Day a release makes `is_free()` true, or None."""
    with transaction.atomic():
        for year in (2026, 2027, 2028, 2030, 2031, 2090, 2091, 3000):
            release(SYSTEM, Record.objects.live(), date(year, 1, 1))
            if found := is_free():
                break
        transaction.set_rollback(True)
    return year if found else None


def public_from(number):
    return first_year(lambda: record(number).is_public)


def usable_from(number):
    return first_year(lambda: not protection_of(number).restricted)


def listed(response):
    """The text of each list of changes to protection on a page, by the name of its tick."""
    lists = html.fromstring(response.text).find_class("protection-list")
    return {
        "".join(each.xpath(".//input/@name")): " ".join(each.text_content().split())
        for each in lists
    }


def tick(response, name="reveal"):
    return {name: html.fromstring(response.text).xpath(f"//input[@name='{name}']/@value")[0]}
