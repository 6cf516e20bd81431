"""The finished design: everything that the adapters write."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any, TypeVar

from . import __version__
from .bridge.fields import Number
from .bridge.inputs import Input, fingerprint
from .bridge.schema import Bridge
from .calc.document import Part, Row
from .chapters.contents import CHAPTERS
from .engine.findings import Finding, Severity, SourceNote
from .engine.run import Chapter, LeftOut, Run
from .frame.first_release import with_first_loads
from .frame.solution import Solution
from .memory import without_collection
from .progress import steps

T = TypeVar("T")


@dataclass(frozen=True, eq=False, repr=False)
class Design:
    bridge: Bridge
    version: str
    fingerprint: str
    values: Mapping[str, Row]  # by result id; a row has `value` and `unit`
    warnings: tuple[str, ...]  # the findings, then sentences on the sources
    frames: Mapping[str, Solution]  # each frame model with its results
    inputs: Mapping[str, Input]  # those that were given, and the defaults that were used
    defaults: Mapping[str, str]  # each default that was used, in words, by key
    assumptions: tuple[str, ...]
    left_out: tuple[str, ...]
    parts: tuple[Part, ...]
    _outputs: Mapping[Chapter[Any], Any]
    findings: tuple[Finding, ...] = ()  # about this bridge, worst first
    source_notes: tuple[SourceNote, ...] = ()

    def __repr__(self) -> str:
        counts = f"{len(self.values)} values, {len(self.warnings)} warnings, models {list(self.frames)}"
        return f"<Design of {self.bridge.project.name!r}, input {self.fingerprint}: {counts}>"

    @cached_property
    def models(self) -> Mapping[str, Solution]:
        """The plane frames, with only the first release's kinds of load."""
        plane = {name: each for name, each in self.frames.items() if not each.frame.space}
        return MappingProxyType({name: with_first_loads(each) for name, each in plane.items()})

    def output(self, chapter: Chapter[T]) -> T | None:
        """What a chapter returned, or None if it was left out."""
        return self._outputs.get(chapter)


@without_collection()
def compute_design(bridge: Bridge) -> Design:
    run = Run(bridge)
    for chapter in steps(CHAPTERS, lambda chapter: chapter.title):
        with suppress(LeftOut):
            run.get(chapter)
    inputs = {
        key: entry for key, entry in run.inputs.items() if entry.given or key in run.used or key.startswith("project.")
    }
    defaults = {key: entry for key, entry in inputs.items() if not entry.given and not key.startswith("project.")}
    parts = tuple(run.parts[chapter] for chapter in CHAPTERS if chapter in run.parts)
    rows = sorted(run.rows.values(), key=lambda row: CHAPTERS.index(run.chapter_of[row.id]))
    findings = sorted(
        (Finding(run.severities[text], text) for text in run.warnings if text not in run.source_notes),
        key=lambda finding: finding.severity,
    )
    findings += [Finding(Severity.ADVICE, text) for text in _unused_inputs(run)]
    guesses = (SourceNote(f"The default of {text}", key) for key, text in _unconfirmed(defaults).items())
    return Design(
        bridge=bridge,
        version=__version__,
        fingerprint=fingerprint(bridge),
        values=MappingProxyType({row.id: row for row in rows}),
        warnings=(*(finding.text for finding in findings), *run.source_notes, *unconfirmed_defaults(defaults)),
        frames=MappingProxyType(run.solutions),
        inputs=MappingProxyType(inputs),
        defaults=MappingProxyType({key: _as_written(entry) for key, entry in defaults.items()} | run.derived_defaults),
        assumptions=tuple(run.assumptions),
        left_out=_left_out(run),
        parts=parts,
        _outputs=MappingProxyType(run.outputs),
        findings=tuple(findings),
        source_notes=(*run.source_notes.values(), *guesses),
    )


def _left_out(run: Run) -> tuple[str, ...]:
    """A note for each reason, naming the chapters that it stopped."""
    titles: dict[str, list[str]] = {}
    for chapter in CHAPTERS:
        if reason := run.left_out.get(chapter):
            titles.setdefault(reason, []).append(chapter.title)
    return tuple(
        f"{first}: {reason}" + (f" So too: {'; '.join(others)}." if others else "")
        for reason, (first, *others) in titles.items()
    )


def _as_written(entry: Input) -> str:
    if isinstance(entry.field, Number):
        return f"{entry.value.number:g} {entry.value.unit}".strip()
    return str(entry.value).lower() if isinstance(entry.value, bool) else str(entry.value)


def _unconfirmed(defaults: Mapping[str, Input]) -> dict[str, str]:
    return {
        key: _as_written(entry)
        for key, entry in defaults.items()
        if isinstance(entry.field, Number) and entry.field.unconfirmed
    }


def unconfirmed_defaults(defaults: Mapping[str, Input]) -> list[str]:
    listed = [f"{key} = {text}" for key, text in _unconfirmed(defaults).items()]
    return [f"Unconfirmed defaults were used: {', '.join(listed)}. Check them, and give the keys."] if listed else []


def _unused_inputs(run: Run) -> list[str]:
    unused = [
        key
        for key, entry in run.inputs.items()
        if entry.given and key not in run.acting and key.split(".")[0] not in ("format", "project", "output")
    ]
    return [f"Given but not used in any result: {', '.join(unused)}."] if unused else []
