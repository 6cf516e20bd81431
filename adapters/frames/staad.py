"""STAAD.Pro command files. Y is up: our (X, Y, Z) is its (X, -Z, Y), and its MZ turns the other way from our `my`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from typing import TYPE_CHECKING

from ibexport.frame.case_loads import Run, case_factors, case_loads
from ibexport.frame.grounding import lumped_springs, softens
from ibexport.frame.model import Frame, Section, Spring
from ibexport.frame.program_axes import section_angles
from ibexport.frame.shapes import unit_weight
from ibexport.frame.solution import Solution
from ibexport.frame.thinning import thinned
from ibexport.output.adapter import Context
from ibexport.results import Design

from .groups import part_groups, ranges_by
from .header import fragment_header, header, member_ends, section_labels, section_numbers
from .plan import Deck, nonlinear_springs, only_one_way, plan
from .staad_springs import Supports, holds, nonlinear_commands, thinning_note, with_its_curves
from .staad_text import MOST_PAIRS, WIDTH, block, comments, encode, inclined, joint_load, multilinear, record, span

if TYPE_CHECKING:
    from pathlib import Path

    from ibexport.attach import Attachment, UserModel

DESCRIPTION = "frames/MODEL.std, plane or space, for STAAD.Pro, with secant decks for a nonlinear plane model."
VERIFICATION = "not run in the program. Read back by our own reader, which also parses real files."
FRAMES = "all"
MODEL_SUFFIXES = (".std",)
AXES = (
    "X from the left abutment to the right, Y up. Z in our tables is Y here and their Y is -Z, so their clockwise "
    "moments are -MZ. Each member's x, y, z are our local x, z, -y"
)
SHEAR_AREA = 1e6  # times the area. Left out, it would be worked out from YD and bring in shear deformation
RELEASES = {"T": "MX", "Mz": "MY", "M": "MZ"}
LOAD_TYPES = {"permanent": "Dead", "variable": "Live", "temperature": "Temperature"}
INSIDE = 1e-7  # of a member's length: keeps a point load off its ends, since no distance means the middle
FIRST_ADDED_LOAD = 901  # in a fragment


class Writer:
    """Writes each part of a model once, for all its decks."""

    def __init__(self, solution: Solution) -> None:
        self.solution, self.frame, self.cases = solution, solution.frame, case_loads(solution.frame)
        self.lengths = [self.frame.length(member) for member in self.frame.members]
        self.loads = cache(self._loads)

    @cached_property
    def _linear(self) -> tuple[str, Supports]:
        return "".join(_structure(self.frame)), Supports(self.frame)

    def deck(self, deck: Deck) -> tuple[list[str], list[str]]:
        """Its notes and its commands."""
        frame = self.frame
        if deck.case is None and nonlinear_springs(frame):
            return self._nonlinear()
        structure, supports = self._linear
        loads = [*map(self.loads, range(len(frame.cases))), *_combinations(frame)] if deck.case is None else []
        one = [] if deck.case is None else [self.loads(deck.case)]
        return [], [structure, supports.text(deck.stiffnesses), *loads, *one, "PERFORM ANALYSIS\n"]

    def _nonlinear(self) -> tuple[list[str], list[str]]:
        frame, notes = with_its_curves(self.solution)
        supports = Supports(frame).text([spring.stiffness for spring in lumped_springs(frame)])
        springs = nonlinear_commands(frame, curved=not only_one_way(self.frame))
        runs = "CHANGE\n".join(self.loads(at) + "PERFORM ANALYSIS\n" for at in range(len(self.cases)))
        model = [f"SET NL {len(self.cases)}\n", *_structure(frame), supports, springs]
        return notes, [*model, runs, "CHANGE\nLOAD LIST ALL\n"]

    def _loads(self, at: int) -> str:
        """A case, or a combination's factored loads in full."""
        case = self.cases[at]
        on_members = (
            *self._line_loads("GX", 1, case.along_x),
            *self._line_loads("GY", 1, case.along_z),
            *self._line_loads("GZ", -1, case.along_y),
            *(
                f"{on} CON GY {fz:.10G} {min(max(share, INSIDE), 1 - INSIDE) * self.lengths[on - 1]:.10G}"
                for on, share, fz in case.points
            ),
        )
        loads = (
            (f"SELFWEIGHT Y {-case.self_weight:.10G}\n" if case.self_weight else "")
            + block(
                "JOINT LOAD", (joint_load(at, fx, fy, fz, mx, my, mz) for at, fx, fz, my, fy, mx, mz in case.on_nodes)
            )
            + block("MEMBER LOAD", on_members)
            + block("TEMPERATURE LOAD", self._temperatures(case.thermal))
        )
        title = f"LOAD {at + 1} LOADTYPE {LOAD_TYPES.get(case.kind or '', 'None')} TITLE {case.name}\n"
        return title + (loads or "JOINT LOAD\n1 FX 0\n")

    def _line_loads(self, direction: str, sign: int, runs: Sequence[Run]) -> Iterator[str]:
        for run in runs:
            start, end = sign * run.a + 0.0, sign * run.b + 0.0
            if start == end:
                yield f"{span(run.members)} UNI {direction} {start:.10G}"
                continue
            for at in run.members:
                yield f"{at} TRAP {direction} {start:.10G} {end:.10G} 0 {self.lengths[at - 1]:.10G}"

    def _temperatures(self, runs: Sequence[Run]) -> Iterator[str]:
        for run in runs:
            if not run.b:
                yield f"{span(run.members)} TEMP {run.a:.10G}"
                continue
            for at in run.members:  # the whole difference across YD
                yield f"{at} TEMP {run.a:.10G} {run.b * self.frame.members[at - 1].section.depth:.10G}"


def _structure(frame: Frame) -> Iterator[str]:
    yield "UNIT METER KN\n"
    joints = (f"{at} {n.x:.12G} {n.z:.12G} {0.0 - n.y:.12G}" for at, n in enumerate(frame.nodes, 1))
    yield block("JOINT COORDINATES", joints)
    yield block("MEMBER INCIDENCES", (f"{at} {i} {j}" for at, (i, j) in enumerate(member_ends(frame), 1)))
    if groups := [record(f"_{name.upper()}", *map(span, runs)) for name, runs in part_groups(frame, 23).items()]:
        yield block("START GROUP DEFINITION\nMEMBER", groups) + "END GROUP DEFINITION\n"
    labels = [label.upper() for label in section_labels(frame, 24)]
    materials = (_material(label, section) for label, section in zip(labels, frame.sections, strict=True))
    yield block("DEFINE MATERIAL START", materials) + "END DEFINE MATERIAL\n"
    properties, constants = [], []
    for number, runs in ranges_by(section_numbers(frame)).items():
        properties += [record(members, *_prismatic(frame.sections[number - 1])) for members in _lists(runs)]
        constants += [f"MATERIAL {labels[number - 1]} MEMB {members}" for members in _lists(runs)]
    for angle, runs in ranges_by(section_angles(frame, rising_top=-1)).items():
        constants += [f"BETA {angle:.12G} MEMB {members}" for members in _lists(runs) if angle]
    yield block("MEMBER PROPERTY AMERICAN", properties) + block("CONSTANTS", constants)
    releases = (
        f"{at} {end} {' '.join(key for force, key in RELEASES.items() if force in freed)}"
        for at, member in enumerate(frame.members, 1)
        for end, freed in zip(("START", "END"), member.freed, strict=True)
        if freed
    )
    yield block("MEMBER RELEASE", releases)


def _lists(runs: Sequence[range]) -> Iterator[str]:
    """Lists of members, each short enough to share a line with a command."""
    return (" ".join(map(span, runs[at : at + 2])) for at in range(0, len(runs), 2))


def _material(label: str, section: Section) -> str:
    """Poisson's ratio must be from 0.01 to 0.499. Where G is given, a frame makes no use of it."""
    poisson = min(max(section.poisson, 0.01), 0.499)
    return (
        f"ISOTROPIC {label}\nE {section.modulus:.10G}\nPOISSON {poisson:.10G}\nDENSITY {unit_weight(section):.10G}\n"
        f"ALPHA {section.expansion_coefficient:.10G}\nG {section.shear_modulus:.10G}"
    )


def _prismatic(section: Section) -> list[str]:
    """The area that sets the shear areas is at least that of a square as stiff in plan, since it may be nominal."""
    area = max(section.area, (12 * section.inertia_z) ** 0.5)
    inertia, shear, depth = section.inertia, f"{SHEAR_AREA * area:.4G}", f"{section.depth:.10G}"
    values = {
        "PRIS AX": section.area,
        "IX": section.torsion or inertia,
        "IY": section.inertia_z or inertia,
        "IZ": inertia,
    }
    return [
        *(f"{key} {value:.10G}" for key, value in values.items()),
        f"AY {shear}",
        f"AZ {shear}",
        f"YD {depth}",
        f"ZD {depth}",
    ]


def _combinations(frame: Frame) -> Iterator[str]:
    for at, factors in enumerate(case_factors(frame).tolist()[len(frame.cases) :], len(frame.cases)):
        parts = [f"{case} {factor:.10G}" for case, factor in enumerate(factors, 1) if factor]
        yield block(f"LOAD COMBINATION {at + 1} {frame.case_names[at]}", [record(*parts or ["1 0"])])


def render(design: Design, context: Context) -> dict[str, bytes]:
    files = {}
    for solution, decks in plan(design, context, "STAAD.Pro", holds):
        writer, start = Writer(solution), f"STAAD {'SPACE' if solution.frame.space else 'PLANE'}\n"
        for deck in decks:
            case, (notes, commands) = deck.case_name(solution.frame), writer.deck(deck)
            lines = header(design, solution, axes=AXES, notes=[*deck.notes, *notes], case=case, up="y", width=WIDTH - 2)
            files[f"{deck.stem}.std"] = encode(start, comments(lines), "INPUT WIDTH 79\n", *commands, "FINISH\n")
    return files


def read_model(path: Path, context: Context) -> UserModel:
    from .user_models.staad import read

    return read(path, context)


def attach(design: Design, attachment: Attachment, context: Context) -> dict[str, bytes]:
    notes, springs = _attached_springs(attachment, context)
    loads = (
        block(
            f"UNIT METER KN\nLOAD {number} LOADTYPE None TITLE {name}\nJOINT LOAD",
            (joint_load(attachment.number(on.node), on.fx, on.fy, 0.0, on.mx, on.my) for on in loads),
        )
        for number, (name, loads) in enumerate(attachment.loads.items(), FIRST_ADDED_LOAD)
    )
    paste = "Paste the supports before your loads, and these loads after them. Your own units must follow each."
    axes = "X from the left abutment to the right, Y up. Y in our tables is -Z here"
    lines = fragment_header(design, attachment, axes=axes, notes=[paste, *notes], up="y", width=WIDTH - 2)
    return {f"attach/{attachment.name}.std": encode(comments(lines), springs, *loads)}


def _attached_springs(attachment: Attachment, context: Context) -> tuple[list[str], str]:
    if not attachment.springs:
        return [], ""
    curves = {attachment.number(s.node): Spring("", s.node, "x", s.points) for s in attachment.springs}
    notes = [
        "A joint has one support record. Leave out the records of a joint that your model holds along the spring: "
        "they would free it. If your model holds it in another direction, take that direction out of the list."
    ]
    if attachment.angle or any(map(softens, curves.values())):
        context.warn(f"STAAD.Pro cannot hold inclined or softening curves. {attachment.secant_note}")
        notes.append(attachment.secant_note)
        stiffnesses, commands = [spring.secant for spring in attachment.springs], ""
    else:
        fitted = {node: thinned(curve, MOST_PAIRS) or (curve, 0.0) for node, curve in curves.items()}
        stiffnesses = [curve.stiffness for curve in curves.values()]
        commands = block("MULTILINEAR SPRINGS", (multilinear(node, curve) for node, (curve, _) in fitted.items()))
        notes += [
            "Put no other spring on a joint that has a curve: the curve names no direction, so it may govern them all. "
            "Move yours to a joint nearby.",
            "Curves need SET NL, and PERFORM ANALYSIS and CHANGE after each load. Make each combination a LOAD with "
            "REPEAT LOAD: a LOAD COMBINATION only adds results.",
        ]
        if worst := max(error for _, error in fitted.values()):
            notes.append(thinning_note(worst, "Between the points that are kept,"))
            context.warn(f"STAAD.Pro: {notes[-1]} The tables have the whole curves.")
    turn = [inclined(*attachment.normal)] * bool(attachment.angle)
    supports = (
        record(str(node), *turn, "FIXED BUT FY FZ MX MY MZ", f"KFX {stiffness:.8G}")
        for node, stiffness in zip(curves, stiffnesses, strict=True)
    )
    return notes, block("UNIT METER KN\nSUPPORTS", supports) + commands
