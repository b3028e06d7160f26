"""`han adduser`: add a cataloguer, a trainee or an administrator."""

import getpass
import sys
from typing import Any

from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.management.base import CommandError, CommandParser
from django.db import transaction

from han.management.base import DONE, HanCommand
from records.cataloguing.ownership import add_institution
from records.models import Institution
from records.models.institution import name_key


class Command(HanCommand):
    """Adds a user, with a password from a prompt or from standard input."""

    help = "Add a cataloguer, a trainee or an administrator."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", metavar="NAME")
        parser.add_argument("--admin", action="store_true", help="may see and change everything")
        parser.add_argument(
            "--trainee",
            action="store_true",
            help="makes and changes the institution's drafts, and cannot publish",
        )
        parser.add_argument(
            "--institution",
            metavar="NAME",
            action="append",
            default=[],
            help="the archive as 852 names it; it is created if it is new",
        )

    def run(self, **options: Any) -> int:
        if options["trainee"] and options["admin"]:
            raise CommandError("An administrator may publish everything, and so is no trainee.")
        if options["trainee"] and not options["institution"]:
            raise CommandError("A trainee needs an institution. Name it with --institution.")
        user = User(username=options["name"])
        user.is_superuser = user.is_staff = options["admin"]
        try:
            user.full_clean(exclude=["password"])
            password = _password()
            validate_password(password, user)
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from None
        user.set_password(password)
        with transaction.atomic():
            user.save()
            role = user.trainee_institutions if options["trainee"] else user.institutions
            role.set([self._institution(name) for name in options["institution"]])
        self.say(f"Added {user.username}.")
        if not options["admin"] and not options["institution"]:
            self.say("Until the admin gives this user an institution, they see the public view.")
        return DONE

    def _institution(self, name: str) -> Institution:
        known = Institution.objects.filter(names__key=name_key(name)).first()
        if known := known or Institution.objects.filter(name=name).first():
            return known
        self.say(f"Created the institution {name}.")
        return add_institution(name)


def _password() -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    password = getpass.getpass("Password: ")
    if password != getpass.getpass("Once more: "):
        raise CommandError("The two passwords differ.")
    return password
