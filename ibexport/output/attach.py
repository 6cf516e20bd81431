"""Writes the soil for the user's own model: tables, a fragment for each program, and a merged copy of the model."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain
from pathlib import Path

from ..attach.assemble import Attached
from ..attach.attachment import Attachment
from ..attach.hints import Hints, readable
from ..attach.node_table import is_plain
from ..attach.picture import picture
from ..attach.placing import Placed, place_on_model, place_on_table
from ..attach.tables import ONE_CASE, Table, result_tables
from ..attach.user_model import MERGED_MARK, UserModel
from ..errors import InputError, Problem
from ..memory import without_collection
from ..results import Design
from .adapter import Adapter, Context, find_adapters
from .build import Built, choose_adapters
from .csv_text import csv_bytes
from .folder import write_outputs

TABLES = "tables"  # the format that asks for no fragment
Files = dict[str, bytes]


def attach(
    design: Design,
    source: Path,
    folder: Path,
    to: str | Iterable[str] | None = None,
    *,
    nodes: Path | None = None,
    top_level: float | None = None,
    clockwise: bool | None = None,
    axis: str | None = None,
    up: str | None = None,
    groups: Mapping[str, str] | None = None,
    force: bool = False,
    tell: Callable[[Sequence[str]], None] = lambda findings: None,
) -> tuple[Attached, Built]:
    """`source` is a model or a table of nodes; `nodes` is a table for a model. `tell` is given what was found."""
    warnings: list[str] = []
    warn, hints = warnings.append, Hints(top_level, clockwise, axis, up, groups or {})
    writers = _writers(to or TABLES, warnings)
    with without_collection():
        if found := _read_model(source, Context(warn)):
            program, adapter, model = found
            placed = place_on_model(design, model, nodes, hints, warn)
            if hasattr(adapter, "attach") and not to:
                writers[program] = adapter
            if program in writers and placed.up != model.usual_up:
                warn(f"The {model.program} fragment was left out: it needs {model.usual_up.upper()} upwards.")
                del writers[program]
        elif nodes:
            raise InputError(Problem("--nodes", f"goes with a model, but {source.name} is itself a table of nodes."))
        else:
            placed = place_on_table(design, source, hints, warn)
        of_fragment = (lambda text: warn(f"In the fragment only: {text}")) if found else warn
        rendered = _tables(design, placed) | _fragments(design, placed.attached, writers, of_fragment)
        if placed.skeleton:
            drawn = picture(placed.skeleton, placed.attached.nodes, placed.normals, placed.findings)
            rendered["attach model"] = {"attach/nodes.svg": drawn, **_merged(design, placed, warn)}
    sources = [path for path in (design.bridge._path, source, nodes) if path]
    _protect(sources, folder, rendered)
    paths = write_outputs(folder, rendered, design.fingerprint, warn, sources=sources, force=force)
    tell(placed.findings)
    return placed.attached, Built(paths, list(dict.fromkeys(map(readable, warnings))))


def _writers(to: str | Iterable[str], warnings: list[str]) -> dict[str, Adapter]:
    chosen = choose_adapters(to, warnings)
    if unfit := [name for name, found in chosen.items() if not hasattr(found, "attach") and name != TABLES]:
        able = [name for name, found in choose_adapters(None, []).items() if hasattr(found, "attach")]
        message = f"writes no fragment for your own model. Use any of: {', '.join([*able, TABLES])}."
        raise InputError(*(Problem("--to", message, f"'{name}'") for name in unfit))
    return {name: found for name, found in chosen.items() if hasattr(found, "attach")}


def _read_model(path: Path, context: Context) -> tuple[str, Adapter, UserModel] | None:
    """By the first adapter that knows the file's suffix and takes it for a model. None for a table of nodes."""
    suffix = path.suffix.lower()
    if suffix in (".csv", ".tsv"):
        return None
    # The frame formats come first, so that the others are seldom imported.
    for name, entry in sorted(find_adapters().items(), key=lambda item: ".frames." not in item[1].value):
        try:
            adapter = entry.load()
        except Exception:  # a broken plug-in stops only a run that names it
            continue
        read = getattr(adapter, "read_model", None)
        if read and suffix in getattr(adapter, "MODEL_SUFFIXES", ()) and (model := read(path, context)):
            return name, adapter, model
    if suffix in (".sdb", ".bdb", ".mcb", ".mgb", ".mcbz", ".esa", ".rf5", ".rf6", ".axs"):
        message = "is a program's own database, which cannot be read. Export it as .s2k, .mct, .std or SAF."
        raise InputError(Problem(str(path), message))
    return None


def _origin(design: Design, attachment: Attachment) -> str:
    return f"ibexport {design.version}, input {design.fingerprint}, nodes {attachment.fingerprint}."


def _tables(design: Design, placed: Placed) -> dict[str, Files]:
    """The table of nodes has its own owner, so that a run which is given that table leaves it alone."""
    notes = [_origin(design, placed.attached.attachments[0]), placed.axes, *placed.findings]
    tables = result_tables(placed.attached, notes, placed.up, placed.units)
    rendered = {"attach": dict(map(_csv, tables))}
    return rendered | ({"attach nodes": dict([_csv(placed.inferred)])} if placed.inferred else {})


def _csv(table: Table) -> tuple[str, bytes]:
    """A large mesh repeats most of its values, so each is spelt once."""

    @lru_cache(maxsize=None, typed=True)
    def spelt(cell: object) -> str:
        if isinstance(cell, float):
            return repr(float(f"{cell:.10g}") + 0.0)
        return "" if cell in (None, "") else csv_bytes([[readable(str(cell))]]).decode("utf-8-sig").removesuffix("\n")

    name, headers, rows = table
    text = "".join([",".join(map(spelt, row)) + "\n" for row in chain([headers], rows)])
    return f"attach/{name}.csv", text.encode("ascii" if text.isascii() else "utf-8-sig")


def _fragments(
    design: Design, attached: Attached, writers: Mapping[str, Adapter], warn: Callable[[str], None]
) -> dict[str, Files]:
    odd = next((node.name for node in attached.nodes if not is_plain(node.name)), None)
    rendered: dict[str, Files] = {f"attach {name}": {} for name in writers}
    for attachment in attached.attachments if writers else ():
        if odd or not attachment.has_one_direction:
            reason = (
                f"cannot hold the name of node '{odd}'" if odd else "has one direction, but the supports' skews differ"
            )
            warn(f"The fragment '{attachment.name}' was left out: a fragment {reason}. The other files are complete.")
            continue
        for name, adapter in writers.items():
            rendered[f"attach {name}"] |= adapter.attach(design, attachment, Context(warn))  # type: ignore[attr-defined]
    return rendered


def _merged(design: Design, placed: Placed, warn: Callable[[str], None]) -> Files:
    assert placed.skeleton
    model, files = placed.skeleton.model, Files()
    stem = re.sub(r"\.saf$", "", model.path.stem, flags=re.IGNORECASE)
    for attachment in placed.attached.attachments:
        comments = [f"{MERGED_MARK} {_origin(design, attachment).removeprefix('ibexport ')}", *attachment.notes]
        comments += [ONE_CASE] * bool(attachment.springs)
        comments += [f"Check: {check}." for check in attachment.checks_for(placed.up, placed.units)]
        if data := model.merge(attachment, placed.up, comments, warn):
            files[f"attach/{stem}.with-{attachment.name}{model.path.name.removeprefix(stem)}"] = data
    return files


def _protect(sources: Sequence[Path], folder: Path, rendered: Mapping[str, Files]) -> None:
    """Not even --force writes over what is being read."""
    for path in (folder / name for files in rendered.values() for name in files):
        if path.exists() and any(source.exists() and path.samefile(source) for source in sources):
            raise InputError(Problem(str(path), "is the file being read. Choose another folder with -o."))
