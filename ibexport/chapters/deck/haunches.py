"""A deck whose soffit drops towards its supports: the section at each support and along each haunch."""

from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

from ... import units as u
from ...calc.document import Column, Table
from ...calc.formula import GEOMETRY
from ...calc.term import Num, scalar
from ...engine.run import Calc, LeftOut, chapter
from ...frame.model import Section
from ...methods.sections import trapezoid_centroid_offset
from ...models import haunches as plain
from .aside import Aside
from .girder import torsion_ratio
from .layers import axial_rigidity, centroid_depth, flexural_rigidity
from .section import DEPTH_TOLERANCE, DeckSection, deck_section, unit_weight_of_layer

PIECES = 8  # in a haunch that doubles the depth, they give its flexibility within 0.5 %
SHORTEST = 0.2  # m


@dataclass(frozen=True, eq=False)
class Cut:
    """A section of a haunch, which every haunch of the same depth shares."""

    id: str
    title: str
    section: DeckSection


@dataclass(frozen=True)
class Piece:
    """A length of a haunch, with the section at its middle."""

    cut: Cut
    span: int  # from 0
    middle: Num  # from the span's left support
    length: Num


@dataclass(frozen=True)
class DeckHaunches:
    supports: tuple[Cut | None, ...]  # from the left; None where there is no haunch
    lengths: tuple[Num, ...]  # at each support
    pieces: tuple[Piece, ...]  # from the left
    grown: int  # the layer that deepens, from 0
    between: tuple[Piece, ...]  # the constant part of each span, divided likewise, if the beams are precast

    def whole_span(self, span: int) -> list[Piece]:
        pieces = (piece for piece in (*self.pieces, *self.between) if piece.span == span)
        return sorted(pieces, key=lambda piece: scalar(piece.middle))

    @property
    def cuts(self) -> list[Cut]:
        """Of the pieces, each once."""
        return list(dict.fromkeys(piece.cut for piece in self.pieces))


@chapter("Haunches", arrays=True)
def deck_haunches(calc: Calc) -> DeckHaunches:
    deck = calc.bridge.deck
    if (table := deck.haunches) is None:
        raise LeftOut
    section, count = calc.need(deck_section), len(deck.spans) + 1
    depths, lengths = (values * (count // len(values)) for values in (table.depth, table.length))
    _check(calc, section, depths, lengths)
    grown = _grown_layer(calc, section)
    calc.note(
        f"Layer {grown + 1} deepens, and the top stays level. The frames follow the centroid, and take each haunch as "
        f"{PIECES} prismatic pieces with the section at the middle of each. Places are shares of the haunch's length "
        "from the support. Axial force acts along the sloping centroid and shear square to it, so the shear is already "
        "less the vertical part of the axial force."
    )
    families: dict[int, list[Cut]] = {}
    at_supports: list[list[Cut]] = []
    for at, (depth, length) in enumerate(zip(depths, lengths, strict=True)):
        family = at if len(table.depth) > 1 else 0
        if scalar(length) and family not in families:
            families[family] = _cuts(calc, section, grown, depth, family + 1, len(table.depth) > 1)
        at_supports.append(families[family] if scalar(length) else [])
    pieces: list[Piece] = []
    between: list[Piece] = []
    with calc.workings():
        for span in range(len(deck.spans)):
            left, middle, right = _divide(calc, span, lengths, at_supports, Cut("section", "Constant section", section))
            pieces += left + right
            between += middle
    added = sum(
        (1 if at in (0, count - 1) else 2)
        * length
        * (sum(cut.section.weight for cut in cuts[1:]) / PIECES - section.weight)
        for at, (length, cuts) in enumerate(zip(lengths, at_supports, strict=True))
        if cuts
    )
    calc.row("haunches.weight", "Weight that the haunches add to the deck", "W_h", added, u.FORCE, GEOMETRY)
    return DeckHaunches(
        tuple(cuts[0] if cuts else None for cuts in at_supports), lengths, tuple(pieces), grown, tuple(between)
    )


def _divide(calc: Calc, span: int, lengths: tuple[Num, ...], cuts: list[list[Cut]], constant: Cut) -> list[list[Piece]]:
    """The pieces of a span's left haunch, of its constant part and of its right haunch."""

    def row(id: str, description: str, symbol: str, number: Num) -> Num:
        return calc.row(f"haunches.span_{span + 1}.{id}", description, symbol, number, u.LENGTH, GEOMETRY)

    reach, left, right = calc.bridge.deck.spans[span], lengths[span], lengths[span + 1]
    rest = reach - left - right
    # Only precast beams bend unevenly along the constant part.
    uneven = calc.run.plain.precast is not None and scalar(rest) > DEPTH_TOLERANCE
    parts = (
        ("left", "the left haunch", 0.0, left, cuts[span][1:]),
        ("constant", "the constant part", left, rest, [constant] * (2 * PIECES if uneven else 0)),
        ("right", "the right haunch", reach - right, right, cuts[span + 1][:0:-1]),
    )
    found: list[list[Piece]] = []
    calc.heading(f"Pieces of span {span + 1}, from its left support")
    for id, name, start, length, sections in parts:
        found.append([])
        if sections:
            step = row(f"{id}.length", f"Length of each piece of {name}", f"l_{id[0]}", length / len(sections))
            for at, cut in enumerate(sections, 1):
                middle = row(
                    f"{id}.middle_{at}", f"To the middle of piece {at}", f"x_{id[0]},{at}", start + step * (at - 0.5)
                )
                found[-1].append(Piece(cut, span, middle, step))
    return found


def _check(calc: Calc, section: DeckSection, depths: tuple[Num, ...], lengths: tuple[Num, ...]) -> None:
    deck = calc.bridge.deck
    table = deck.haunches
    assert table is not None
    for depth, length in zip(depths, lengths, strict=True):
        message = f"is the overall depth, so it cannot be less than the deck's, {calc.show(section.depth, u.LENGTH)}."
        calc.require(depth >= section.depth - DEPTH_TOLERANCE, table, "depth", message)
        message = f"must be 0 m, for no haunch, or at least {calc.show(SHORTEST, u.LENGTH)}."
        calc.require((length <= 0) | (length >= SHORTEST), table, "length", message)
    calc.require(any(map(scalar, lengths)), table, "length", "is 0 at every support. Remove [deck.haunches].")
    for at, (span, (left, right)) in enumerate(zip(deck.spans, pairwise(lengths), strict=True), 1):
        message = f"makes the haunches of span {at} overlap: together they may be {calc.show(span, u.LENGTH)} long."
        calc.require(left + right <= span * (1 + 1e-9), table, "length", message)


def _grown_layer(calc: Calc, section: DeckSection) -> int:
    deck, layers = calc.bridge.deck, section.layers
    table = deck.haunches
    assert table is not None
    if table.layer is not None:
        calc.require(table.layer <= len(layers), table, "layer", f"the section has only {len(layers)} layer(s).")
        return table.layer - 1
    first = len(deck.layers) if deck.girders else 0
    thickest = max(range(first, len(layers)), key=lambda at: (scalar(layers[at].thickness), at))
    if len(layers) > 1:
        calc.default(table, "layer", f"{thickest + 1}, the thickest")
    return thickest


def _cuts(calc: Calc, section: DeckSection, grown: int, depth: Num, number: int, several: bool) -> list[Cut]:
    """The section at the support, and then at the middle of each piece."""
    table = calc.bridge.deck.haunches
    assert table is not None
    name, power = f"Haunch at support {number}" if several else "Haunch", 2 if table.shape == "parabolic" else 1
    places = [0.0, *((at + 0.5) / PIECES for at in range(PIECES))]
    cuts = []
    for at, place in enumerate(places):
        id, title = (
            (f"haunch_{number}.piece_{at}", f"{name}, piece {at}")
            if at
            else (f"haunch_{number}", f"{name}, deepest section")
        )
        extra = (depth - section.depth) * (1 - place) ** power
        cuts.append(Cut(id, title, _deepened(Aside(calc, id, title), section, grown, extra)))
    columns = (
        Column("Place", u.RATIO),
        Column("Depth", u.LENGTH),
        Column("Area", u.AREA),
        Column("Depth of the centroid", u.LENGTH),
        Column("Second moment of area", u.INERTIA),
        Column("Self weight", u.LINE_FORCE),
    )
    sections = zip([*places, 1.0], [*(cut.section for cut in cuts), section], strict=True)
    rows = tuple((place, one.depth, one.area, one.centroid, one.inertia, one.weight) for place, one in sections)
    calc.add(Table(f"{name}: sections", columns, rows))
    return cuts


def _deepened(calc: Calc, section: DeckSection, grown: int, extra: Num) -> DeckSection:
    def row(id: str, description: str, symbol: str, number: Num, measure: u.Measure) -> Num:
        return calc.row(f"section.{id}", description, symbol, number, measure, GEOMETRY)

    extra, old = row("added_depth", "Depth added", "Δh", extra, u.LENGTH), section.layers[grown]
    thickness = row("grown_thickness", f"Thickness of layer {grown + 1}", "d", old.thickness + extra, u.SMALL_LENGTH)
    new = replace(old, thickness=thickness, area=row("grown_area", "Its area", "A_d", old.width * thickness, u.AREA))
    if old.taper is not None:
        sink = trapezoid_centroid_offset(old.width, old.taper, thickness)
        new = replace(new, sink=row("grown_sink", "Its centroid below its mid-depth", "Δz", sink, u.SMALL_LENGTH))
    layers, top = list(section.layers[:grown]), old.top
    for at, layer in enumerate((new, *section.layers[grown + 1 :]), grown + 1):
        description = f"Depth to the bottom of layer {at}"
        bottom = row(f"layer_{at}.bottom", description, f"z_{at}", layer.bottom + extra, u.SMALL_LENGTH)
        layers.append(replace(layer, top=top, bottom=bottom))
        top = bottom
    depth = row("depth", "Overall depth", "h", section.depth + extra, u.LENGTH)
    area = row("area", "Area, transformed to the deck's modulus", "A", axial_rigidity(layers) / section.modulus, u.AREA)
    centroid = row("centroid", "Depth of the centroid", "z_c", centroid_depth(layers, section.modulus * area), u.LENGTH)
    gross = flexural_rigidity(layers, centroid) / section.modulus
    gross = row("gross_inertia", "Second moment of area, uncracked", "I_g", gross, u.INERTIA)
    inertia = calc.bridge.deck.stiffness_factor * gross
    inertia = row("inertia", "Second moment of area in the frames", "I", inertia, u.INERTIA)
    weight = section.weight + old.width * extra * unit_weight_of_layer(calc, grown, old)
    return replace(
        section,
        depth=depth,
        centroid=centroid,
        area=area,
        inertia=inertia,
        gross_inertia=gross,
        weight=row("weight", "Self weight", "w", weight, u.LINE_FORCE),
        layers=tuple(layers),
        layer_weights=(),
    )


def section_at_support(calc: Calc, support: int) -> DeckSection:
    """`support` counts from 0 at the left abutment; -1 is the right one."""
    haunches = calc.optional(deck_haunches)
    cut = haunches.supports[support] if haunches else None
    return cut.section if cut else calc.need(deck_section)


def plain_section(name: str, section: DeckSection) -> Section:
    numbers = (
        section.modulus,
        section.area,
        section.inertia,
        section.depth,
        section.expansion_coefficient,
        section.weight,
    )
    modulus, area, inertia, depth, alpha, weight = map(scalar, numbers)
    return Section(name, modulus, area, inertia, depth, alpha, weight)


def extent(calc: Calc, piece: Piece) -> tuple[float, float]:
    """The X of its ends."""
    middle = sum(map(scalar, calc.bridge.deck.spans[: piece.span])) + scalar(piece.middle)
    return middle - scalar(piece.length) / 2, middle + scalar(piece.length) / 2


def plain_haunches(calc: Calc) -> plain.Haunches | None:
    if (haunches := calc.optional(deck_haunches)) is None:
        return None
    section, spans = calc.need(deck_section), calc.bridge.deck.spans
    sections = {
        cut: plain_section(cut.id.replace("haunch_", "deck_h").replace(".piece", ""), cut.section)
        for cut in haunches.cuts
    }
    pieces = tuple(
        plain.Piece(*extent(calc, piece), sections[piece.cut], torsion_ratio(section, piece.cut.section))
        for piece in haunches.pieces
    )
    known = {sum(extent(calc, piece)) / 2: piece.cut.section for piece in haunches.pieces}
    supports = list(accumulate(map(scalar, spans), initial=0.0))
    for x, length in zip(supports, map(scalar, haunches.lengths), strict=True):
        known |= {toe: section for toe in (x - length, x + length) if 0 <= toe <= supports[-1]}
    known |= {x: section_at_support(calc, at) for at, x in enumerate(supports)}
    outline = tuple(sorted((x, scalar(one.depth), scalar(one.centroid)) for x, one in known.items()))
    return plain.Haunches(supports[-1], plain_section("deck", section), pieces, outline)
