"""Describe the interface of the code at hand as facts, which `test_interface.py` compares.

A release is asked for its stable `modules`, and works out the Python `names` that they promise.
Later code is asked for those very `names`, wherever it defines them now.
"""

import ast
import dis
import enum
import inspect
import os
import re
import typing
from importlib import import_module
from pkgutil import resolve_name
from unittest.mock import patch

from django.apps import apps
from django.core.management import get_commands, load_command_class
from django.db import models
from django.urls import URLResolver, get_resolver
from running import answer, set_up

PACKAGES = ("han", "records", "archival")
PROTOCOLS = {"__iter__", "__len__", "__getitem__", "__contains__", "__enter__", "__call__"}


def describe(modules=(), names=None):
    facts = dict(settings_read_by(set_up))
    names = names or promised_names(modules)
    for source in (commands(), formats(), job_kinds(), routes(get_resolver()), python(names)):
        facts.update(source)
    return {"names": names, "facts": facts}


def settings_read_by(start):
    os.environ["HAN_URL"] = "http://catalogue.example.org"  # or HAN_PROXY is not asked for
    kind = type(os.environ)
    with patch.object(kind, "__getitem__", autospec=True, side_effect=kind.__getitem__) as read:
        start()
    for (_, name), _ in read.call_args_list:
        if name.startswith(("HAN_", "DATABASE_")):
            yield f"setting {name}", True


def commands():
    for name, app in get_commands().items():
        yield f"command {name}", True
        if app not in PACKAGES:
            continue
        actions = load_command_class(app, name).create_parser("han", name)._actions
        positionals = [action for action in actions if not action.option_strings]
        required = []
        for action in actions:
            spellings = action.option_strings or [f"argument {positionals.index(action) + 1}"]
            required += spellings[:1] if action.required else []
            for spelling in spellings:
                key = f"command {name} {spelling}"
                yield key, {"takes": action.nargs, "default": plain(action.default)}
                yield f"{key} choices", action.choices and {"at least": list(action.choices)}
        yield f"command {name} requires", {"at most": required}


def formats():
    for name, each in resolve_name("records.exports:EXPORT_FORMATS").items():
        yield f"export format {name}", [each.extension, each.content_type, each.finding_aid]
    for each in resolve_name("records.files.formats:FORMATS"):
        yield f"import format {each.name}", True


def job_kinds():
    """A queued job names its kind, and may outlast an upgrade."""
    for name in resolve_name("records.jobs.kinds:KINDS"):
        yield f"job kind {name}", True


def routes(resolver, path="/", namespace=""):
    for each in resolver.url_patterns:
        if isinstance(each, URLResolver):
            inner = f"{namespace}{each.namespace}:" if each.namespace else namespace
            yield from routes(each, f"{path}{each.pattern}", inner)
        else:
            name = f" named {namespace}{each.name}" if each.name else ""
            pattern = f"{path}{each.pattern}"
            # The admin has one route that lists the apps, in the order in which they registered.
            listed = re.fullmatch(r"(.*<app_label>)([\w|]+)(.*)", pattern)
            for one in listed[2].split("|") if listed else [""]:
                route = f"{listed[1]}{one}{listed[3]}" if listed else pattern
                yield f"route {route}", True
                yield f"route {route}{name}", True


def promised_names(modules):
    """The names in these modules, the classes that they take or return, and every model."""
    names = {name for module in modules for name in names_in(module)}
    waiting = list(names)
    while waiting:
        found = {path_of(each) for each in classes_used_by(resolve_name(waiting.pop()))}
        waiting += found - names
        names |= found
    for model in filter(is_ours, apps.get_models()):
        names.update(path_of(base) for base in model.__mro__ if is_ours(base))
        names.update(path_of(manager._queryset_class) for manager in managers(model))
        home = model._meta.app_config.models_module
        if getattr(home, model.__name__, None) is model:
            names.add(f"{home.__name__}:{model.__name__}")
    return sorted(names)


def names_in(module_name):
    """The public names that a module defines or lists in `__all__`, but not what it imports."""
    if ":" in module_name:
        return [module_name]
    module = import_module(module_name)
    names = set(getattr(module, "__all__", ()))
    for statement in ast.parse(inspect.getsource(module)).body:
        if isinstance(statement, ast.FunctionDef | ast.ClassDef):
            names.add(statement.name)
        elif isinstance(statement, ast.Assign | ast.AnnAssign):
            targets = getattr(statement, "targets", None) or [statement.target]
            names.update(n.id for t in targets for n in ast.walk(t) if isinstance(n, ast.Name))
    return [
        f"{module_name}:{name}"
        for name in names - {"logger"}
        if not name.startswith("_") and not isinstance(getattr(module, name), typing.TypeVar)
    ]


def classes_used_by(thing):
    parts = [thing]
    if inspect.isclass(thing):
        parts += [thing.__init__, *members(thing).values()]
    for part in parts:
        part = getattr(part, "fget", None) or getattr(part, "real_func", None) or part
        part = getattr(part, "func", part)
        try:
            hints = list(typing.get_type_hints(part).values())
        except (NameError, TypeError):  # imported for the type checker alone, or not annotated
            hints = list(getattr(part, "__annotations__", {}).values())
        while hints:
            hint = hints.pop()
            hints += hint if isinstance(hint, list) else typing.get_args(hint)
            if inspect.isclass(hint) and is_ours(hint) and not hint.__name__.startswith("_"):
                yield hint


def python(names):
    found = {}
    for name in names:
        try:
            found[name] = resolve_name(name)
        except (ImportError, AttributeError):
            continue
    classes = {name: thing for name, thing in found.items() if inspect.isclass(thing)}
    for name, thing in found.items():
        yield from facts_of(name, thing)
    for name, cls in classes.items():
        bases = [other for other, base in classes.items() if base in cls.__mro__]
        bases += [path_of(base) for base in cls.__mro__ if not is_ours(base)]
        yield f"{name} bases", {"at least": bases}


def facts_of(name, thing):
    if isinstance(thing, enum.Enum):
        yield name, plain(thing.value)
    elif typing.get_origin(thing) is typing.Literal:
        yield name, {"at least": typing.get_args(thing)}
    elif inspect.isclass(thing) and is_ours(thing):
        yield name, True if issubclass(thing, enum.Enum) else signature(thing)
        for member, value in members(thing).items():
            yield from facts_of(f"{name}.{member}", value)
        if issubclass(thing, models.Model):
            yield from model_facts(name, thing)
    elif inspect.isfunction(inspect.unwrap(thing)) or inspect.ismethod(thing):
        yield name, signature(thing)
    else:
        yield name, True


def members(cls):
    """The public attributes of a class and its instances, as far as HAN's code gives them."""
    names = set()
    for base in filter(is_ours, cls.__mro__):
        names.update(vars(base), vars(base).get("__annotations__", ()))
        if inspect.isfunction(initialiser := vars(base).get("__init__")):
            steps = dis.get_instructions(initialiser)
            names.update(step.argval for step in steps if step.opname == "STORE_ATTR")
    if issubclass(cls, enum.Enum):
        names.update(cls.__members__)
    public = {name for name in names if not name.startswith("_") or name in PROTOCOLS}
    return {name: getattr(cls, name, None) for name in sorted(public - {"Meta"})}


def model_facts(name, model):
    if model._meta.abstract:
        return
    # A second copy of the class, from a module that was loaded twice, would not be this one.
    yield f"{name} model", [model._meta.label, apps.get_model(model._meta.label) is model]
    for field in model._meta.get_fields():
        target = field.related_model and field.related_model._meta.label
        yield f"{name} field {field.name}", [field.get_internal_type(), target]
        if choices := getattr(field, "flatchoices", None):
            yield f"{name} field {field.name} choices", {"at least": [v for v, _ in choices]}
    for manager in managers(model):
        offered = [each for each in members(manager._queryset_class) if hasattr(manager, each)]
        yield f"{name} manager {manager.name}", {"at least": offered}


def managers(model):
    return [manager for manager in model._meta.managers if is_ours(manager._queryset_class)]


def signature(function):
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # an exception that takes what its built-in base takes
        return True
    return {
        "parameters": [
            [each.name, each.kind.name, None if each.default is each.empty else plain(each.default)]
            for each in parameters
        ]
    }


def plain(value):
    """A default, without the name of its class, which may have changed."""
    if isinstance(value, enum.Enum):
        return repr(value.value)
    if value is None or isinstance(value, str | bytes | int | float | tuple | list | dict):
        return repr(value)
    return "an object"


def is_ours(cls):
    return cls.__module__.partition(".")[0] in PACKAGES


def path_of(cls):
    return f"{cls.__module__}:{cls.__qualname__}"


answer(describe)
