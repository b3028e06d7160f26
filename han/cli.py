"""The `han` command. Its subcommands are Django management commands."""

import gc
import io
import os
import pkgutil
import sys
from importlib import import_module

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line

from han import __version__, folders
from han.management import commands

# Those of Django's own commands that read or write the catalogue's data.
_NEED_DATABASE = ("shell", "changepassword", "createsuperuser", "dumpdata", "loaddata")


def main() -> None:
    """Run the command that `sys.argv` names, and exit with its status."""
    if sys.argv[1:2] in (["--version"], ["version"]):
        print(__version__)
        return
    # Records are millions of small objects without cycles. At the default pace, looking for
    # cycles takes a fifth of an import or export, and a tenth of each command's start.
    gc.set_threshold(400_000, 10, 10)
    os.environ["DJANGO_SETTINGS_MODULE"] = "han.settings"
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Results are UTF-8 whatever the locale, which under cron or systemd may be ASCII.
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    arguments = sys.argv[1:]
    if arguments[:1] == ["serve"] and "--demo" in arguments:
        # Settled before Django starts, so that the demo can never reach the real database.
        os.environ["HAN_DATA_DIR"] = str(folders.data_folder() / "demo")
        os.environ.pop("DATABASE_URL", None)
    try:
        import_module("han.settings")
    except (OSError, ValueError, ImproperlyConfigured) as error:
        print(f"han: cannot start: {error}", file=sys.stderr)
        sys.exit(2)
    if arguments in ([], ["help"], ["--help"], ["-h"]):
        print(_overview())
    elif arguments[0] not in (*_known_commands(), "help"):
        print(f"han: there is no command {arguments[0]!r}; see han --help", file=sys.stderr)
        sys.exit(2)
    else:
        if arguments[0] in _NEED_DATABASE and not {"-h", "--help"}.intersection(arguments):
            from han.management.base import HanCommand

            HanCommand().open_database()
        execute_from_command_line(["han", *arguments])


def _known_commands() -> list[str]:
    import django
    from django.core.management import get_commands

    django.setup()
    return list(get_commands())


def _overview() -> str:
    own = {module.name for module in pkgutil.iter_modules(commands.__path__)}
    lines = ["Usage: han COMMAND [options]     (han COMMAND --help for more)", ""]
    for name in sorted(own.intersection(_known_commands())):
        lines.append(f"  {name:<10} {import_module(f'{commands.__name__}.{name}').Command.help}")
    return "\n".join([*lines, "", f"Data folder (HAN_DATA_DIR): {folders.data_folder()}"])
