"""Import paths and names that an earlier release promised, and what they are called now.

A script that imports a former name gets the very same module or object as one that imports the
present name. Add a line here when you move or rename anything that docs/python.md lists.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec
from pkgutil import resolve_name
from types import ModuleType

# A package stands for all modules in it. `module:name` is one name in a module that still exists.
FORMER_NAMES = {
    "records.editor.batches": "records.batches",
    "records.editor.imports": "records.imports",
    "records.format.rules.reference": "records.format.rule_reference",
    "records.cataloguing.writing:HIDING_FIELD": "records.format.facts:HIDING_FIELD",
    "records.cataloguing.writing:Manner": "records.cataloguing.writing:WriteMode",
    "records.format.description:remembered": "records.format.description:cached",
    "records.format.vocabulary:Term": "records.format.vocabulary:VocabularyTerm",
}


class FormerNameFinder(MetaPathFinder):
    """The import hook that serves `FORMER_NAMES`. Importing `records` installs it."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        for former, present in FORMER_NAMES.items():
            if former.startswith(f"{fullname}:"):
                spec = PathFinder.find_spec(fullname, path)
                if spec and spec.origin:
                    spec.loader = _LoaderWithFormerNames(fullname, spec.origin)
                return spec
            if f"{fullname}.".startswith(f"{former}."):
                moved = find_spec(present + fullname.removeprefix(former))
                if moved and moved.origin:
                    loader = _MovedModuleLoader(fullname, moved.origin, moved.name)
                    return ModuleSpec(fullname, loader, origin=moved.origin)
        return None


class _MovedModuleLoader(SourceFileLoader):
    """Hands out the present module, so that no model is defined twice. `python -m` works too."""

    def __init__(self, fullname: str, path: str, present: str) -> None:
        super().__init__(fullname, path)
        self.present = present

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self.present)


class _LoaderWithFormerNames(SourceFileLoader):
    """Loads a module as usual, and then adds the former names of its objects."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        for former, present in FORMER_NAMES.items():
            home, _, name = former.partition(":")
            if name and home == module.__name__:
                setattr(module, name, resolve_name(present))
