"""Authorities for tests."""

from records.authorities.models import Authority
from records.authorities.operations import add_variants, set_name
from records.files.tagged import format_field, parse_field
from tests.store import record


def name(text):
    return parse_field(f"100 __ {text}").subfields


def authority(text, *variants, kind="person", gnd=""):
    made = set_name(Authority(kind=kind), kind, name(text))
    if gnd:
        made.identifier = f"(DE-588){gnd}"
    made.save()
    add_variants(made, map(name, variants))
    return made


def lines(number, *tags):
    return [format_field(field) for field in record(number).description if field.tag in tags]
