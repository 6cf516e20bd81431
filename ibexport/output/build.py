"""Renders a design with the chosen adapters, then writes the files."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from ..bridge.tables.output import names_in
from ..errors import InputError, Problem, did_you_mean
from ..memory import without_collection
from ..progress import steps
from .adapter import Adapter, Context, find_adapters
from .expected import expected_files
from .folder import write_outputs
from .model_file import model_files

if TYPE_CHECKING:
    from ..bridge.schema import Bridge
    from ..results import Design


@dataclass(frozen=True)
class Built:
    paths: list[Path]
    warnings: list[str]
    deck_limits: list[str] = field(default_factory=list)  # what the frame formats cannot hold


def format_names(to: str | Iterable[str] | None, key: str = "--to") -> list[str]:
    """The formats asked for, or all. Nothing is imported. `key` is where they were asked for."""
    known = find_adapters()
    names = list(known) if to is None else names_in([to] if isinstance(to, str) else to)
    choices = f"Use any of: {', '.join(known)}."
    if not names:
        raise InputError(Problem(key, f"names no format. {choices} Leave it out to write them all."))
    if unknown := [name for name in names if name not in known]:
        raise InputError(*(Problem(key, f"is not a format. {choices}{_hint(name)}", f"'{name}'") for name in unknown))
    return names


def chosen_formats(bridge: Bridge, to: str | Iterable[str] | None) -> list[str] | None:
    """The formats of `to`, or else those of [output]. None stands for all."""
    if to is not None:
        return format_names(to)
    return format_names(bridge.output.formats, "output.formats") if bridge.output.formats else None


def choose_adapters(to: str | Iterable[str] | None, warnings: list[str]) -> dict[str, Adapter]:
    """Import the named adapters, or all.

    A broken plug-in stops only a build that names it.
    """
    known, adapters = find_adapters(), {}
    for name in format_names(to):
        try:
            adapters[name] = known[name].load()
        except Exception as error:
            if to is not None:
                raise InputError(
                    Problem("--to", f"its adapter cannot be loaded ({error}). Reinstall it.", name)
                ) from error
            warnings.append(f"Format '{name}' was not written: its adapter cannot be loaded ({error}).")
    return adapters


def _hint(name: str) -> str:
    """The format that a program's name or a file's extension stands for, or else the nearest name."""
    adapters = choose_adapters(None, [])
    word = re.compile(rf"\b{re.escape(name.lstrip('.'))}", re.IGNORECASE)
    meant = [known for known in adapters if word.match(known)] or [
        known for known, adapter in adapters.items() if word.search(adapter.DESCRIPTION)
    ]
    if len(meant) in (1, 2):
        return f" Did you mean {' or '.join(map(repr, meant))}?"
    return did_you_mean(name, adapters, closeness=0.7)


def render_all(
    design: Design, adapters: Mapping[str, Adapter], context: Context, deck_limit: Callable[[str], None] | None = None
) -> dict[str, dict[str, bytes]]:
    """Each adapter's files, and the expected results that come with any frame format.

    The frame formats' warnings go to `deck_limit`, if it is given.
    """
    decks = {name for name, adapter in adapters.items() if getattr(adapter, "FRAMES", False)}
    deck_context = replace(context, warn=deck_limit or context.warn)
    with without_collection():
        rendered = {
            name: dict(adapter.render(design, deck_context if name in decks else context))
            for name, adapter in steps(adapters.items(), lambda named: f"Writing {named[0]}")
        }
    if decks:
        writers = {name: adapter for name, adapter in adapters.items() if name in decks}
        rendered["expected"] = expected_files(design.frames, writers, deck_context.warn)
        rendered["expected"] |= model_files(design, rendered["expected"])
        if not design.frames:
            context.warn("No frame deck was written, since every frame model was left out.")
    return rendered


def build(
    design: Design,
    folder: str | PathLike[str],
    to: str | Iterable[str] | None = None,
    *,
    force: bool = False,
    template: str | PathLike[str] | None = None,
) -> Built:
    warnings: list[str] = []
    deck_limits: list[str] = []
    names = chosen_formats(design.bridge, to)
    context = Context(warnings.append, None if template is None else Path(template))
    if template is not None and names is not None and "xlsx" not in names:
        chooser = "output.formats" if to is None else "--to"
        warnings.append(f"The cover {template} was not used: it is for calc.xlsx, which {chooser} leaves out.")
    rendered = render_all(design, choose_adapters(names, warnings), context, deck_limits.append)
    sources = [path for path in (design.bridge._path, context.template) if path]
    paths = write_outputs(Path(folder), rendered, design.fingerprint, warnings.append, sources=sources, force=force)
    return Built(paths, list(dict.fromkeys(warnings)), list(dict.fromkeys(deck_limits)))
