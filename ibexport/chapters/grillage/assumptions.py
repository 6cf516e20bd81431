"""The space frame in words."""

from ... import units as u
from ...calc.document import Column, Table
from ...calc.term import scalar
from ...engine.findings import Severity
from ...engine.run import Calc
from ...models.soil.nodes import BEST
from ...models.space.assembly import SpaceAssembly
from ...models.space.plan import skew_mesh_limit


def describe(calc: Calc, built: SpaceAssembly) -> None:
    structure, grillage, layout, plan = built.real(BEST), built.grillage, built.layout, built.grid.plan
    most = max(map(abs, grillage.skews.values()))
    calc.note(
        f"{len(structure.nodes)} nodes and {len(structure.members)} members, before the backfill is added. Cross "
        f"members lie {'square to the deck' if plan.is_orthogonal or not most else 'parallel to the supports'}. "
        "Lines, wall strips, columns and piles are numbered with Y rising; a second row of piles carries on the count."
    )
    rows = tuple(
        (girder.part, girder.y, girder.share * built.width, sum(map(len, girder.spans))) for girder in structure.girders
    )
    columns = Column("Line"), Column("Y", u.LENGTH), Column("Width loaded", u.LENGTH), Column("Members", u.RATIO)
    calc.add(Table("Lines along the deck", columns, rows))
    calc.warn(
        f"The mesh is skew at {most:.3g}°. That makes a slab too flexible, by 6 % at 15° and 30 % at 30°, and moves "
        "its moments. Remove grillage.mesh.",
        most > skew_mesh_limit(grillage.girders is not None) and not plan.is_orthogonal,
        Severity.TOO_LOW,
    )
    calc.warn(
        "The plane models, the choice of earth pressure and the limits of suitability use deck.skew, and a support "
        f"has more: {most:.3g}°. Make deck.skew the greatest.",
        most > scalar(calc.bridge.deck.skew) + 1e-9,
        Severity.TOO_LOW,
    )
    calc.assume(
        "In the space frames, slabs and walls are grids of strips with J = b t³/6 and G = E/2, and a second moment in "
        "their own plane that gives the grid the plate's stiffness in shear. Keep shear deformation off in any "
        "program that runs them. Forces across the deck are global ones, without the local bending under a wheel."
    )
    calc.assume(
        "In the space frames the deck's uniform temperature and the strain and curvature of its gradients act along "
        "and across it. Creep and shrinkage act along it only. Weights on the supports are those of the plane frames. "
        "Braking is spread over the whole width, so it does not turn the deck as it would from an outer lane."
    )
    calc.assume(
        "In the space frames the design shear and axial force of a solid slab or a wall are means across it, which "
        "spread a peak over four thicknesses, or two at an edge. The slab's, and a girder's axial force, are also "
        "means over one depth from the wall's face. Moments at supports are each strip's own, so at an obtuse corner "
        "they grow as the strips get narrower."
    )
    if grillage.girders:
        calc.assume(
            "The girders share the deck's section equally, all on its centroid, and each carries the weight of the "
            "slab that lies nearest to it. The slab spans between them, and an overhang ends in a line of slab alone."
        )
    if built.grid.slab:
        calc.assume(
            "The slab's members lie at its own level, on stiff arms, so that its forces in plan bend the girders. An "
            "overhang's area counts with the girders, so its edge line has no axial force."
        )
    calc.warn(
        "The girders carry the early weight alone, but the slab between them follows their shape in the space frames. "
        "So its forces (deck_across) include some from self_weight that wet concrete would not have. Take that case "
        "out of them before designing the slab.",
        bool(layout.deck.early_weight),
    )
    _warn_of_corners(calc, built)
    if layout.piers and not grillage.crossheads:
        calc.assume("Each pier has a stiff crosshead at the soffit. Give [grillage.crosshead] for its true stiffness.")
    if layout.piles:
        calc.assume(
            "Each pile has independent springs in two directions, so at 45° to them it can resist up to 1.41 times "
            "as much. A stiff arm joins its head to the nearest wall strip or column."
        )
    if built.guided_ends:
        calc.assume(
            f"A guide or key holds the deck sideways at the middle of the {' and '.join(built.guided_ends)} "
            f"end{'s' * (len(built.guided_ends) - 1)}, and lets it slide along X. Friction under a pad does not count "
            "against turning, since slip builds up with each cycle."
        )
    if grillage.wings:
        calc.assume(
            "Wings are level cantilevers with their own weight and earth pressure, and no springs, water or surcharge."
        )


def _warn_of_corners(calc: Calc, built: SpaceAssembly) -> None:
    """Where a grid on centrelines is known to differ from shells."""
    grillage, deck = built.grillage, built.layout.deck
    walls = [wall for wall in built.layout.walls.values() if wall.type != "jointed" and not wall.on_bearings]
    if not walls:
        return
    calc.warn(
        "The frames join the girders to the walls at one point, though their webs stiffen the top of each wall. "
        "Against shells of T-beam bridges, the thrust at the walls was up to 20 % low, most with deep girders on "
        "short, thin walls. Give abutments.rigid_joint: 0.5 suited those bridges.",
        grillage.girders is not None and not all(wall.rigid_joint for wall in walls),
        Severity.TOO_LOW,
    )
    spacing = built.grid.ys[1] - built.grid.ys[0]
    calc.warn(
        f"The slab's lines are {calc.show(spacing, u.LENGTH)} apart, less than its depth. The grid has no shear "
        "deformation, so the shear that temperature gives near the corners grows without limit as they get closer. "
        "The strips' design forces are means, and do not. Take the shear across the deck from a run with a lower "
        "grillage.lines.",
        grillage.girders is None
        and spacing < deck.section.depth
        and bool(calc.bridge.thermal)
        and grillage.wall_temperature < 1,
    )
