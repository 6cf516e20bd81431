"""The slab over girders, at its own level.

A girder is the composite section, on its centroid. The slab's forces in its own plane act above that, and so bend it.
Stiff arms carry the cross members at the slab's level, where a member over each girder completes the grid in shear.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from ...frame.model import Member, Node, Section
from ..description import Deck
from ..geometry import RIGID
from ..structure import Structure
from .description import Grillage
from .sections import SectionBook

NOMINAL = 1e-4  # of a stiffness that another member has: programs refuse none at all
SHORTEST_ARM = 0.02  # m: a slab that is nearer to the centroid lies on it


def above(node: str) -> str:
    """The slab's node over one on the centroid. Its arm has the same name."""
    return f"{node}_slab"


def in_plane(node: str) -> str:
    """The member over a girder that ends at this node of the slab."""
    return f"{node}_shear"


@dataclass(frozen=True)
class RaisedSlab:
    z: float
    thickness: float
    arm: Section

    @classmethod
    def of(cls, deck: Deck, grillage: Grillage) -> "RaisedSlab | None":
        if (girders := grillage.girders) is None:
            return None
        middle, whole = girders.slab_thickness / 2, deck.section
        if min([deck.centroid, *map(deck.centroid_at, deck.supports)]) - middle < SHORTEST_ARM:
            return None
        area, inertia = (RIGID * size / grillage.count for size in (whole.area, whole.inertia))
        arm = replace(
            whole, name="slab_arm", area=area, inertia=inertia, inertia_z=inertia, torsion=inertia, weight=0.0
        )
        return cls(-middle, girders.slab_thickness, arm)

    def add_nodes(self, structure: Structure, nodes: Mapping[int, Node], armed: Iterable[int]) -> dict[int, Node]:
        """Adds a node over each of a line's, by row. Those of the `armed` rows are added too, with their arms."""
        raised = {row: structure.add_node(above(node.name), node.x, self.z, node.y) for row, node in nodes.items()}
        for row in armed:
            structure.nodes.append(nodes[row])
            structure.members.append(Member(raised[row].name, nodes[row].name, raised[row].name, self.arm, "link"))
        return raised

    def take_shear(self, structure: Structure, start: Node, end: Node, girder: Section, book: SectionBook) -> Section:
        """Adds the member that has a girder's stiffness in plan. Gives the section that is left for the girder."""
        slight = {size: NOMINAL * getattr(girder, size) for size in ("area", "inertia", "torsion")}
        section = book.named("slab_shear", replace(girder, depth=self.thickness, weight=0.0, **slight))
        structure.members.append(Member(name := in_plane(end.name), start.name, end.name, section, "link"))
        structure.across[name] = 1.0
        return replace(girder, inertia_z=NOMINAL * girder.inertia_z)
