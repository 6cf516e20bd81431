"""Girders carry the early weight each by itself, since the slab between them is still wet.

The finished frame has that slab, which on a skew would take a part of the weight by twisting and shear. So its
weight case also holds the loads that bring the slab to the girders' shape, and leave them as they were without it.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ...frame.axes import Array, member_axes
from ...frame.model import NodeLoad
from ...frame.solution import Solution
from ..structure import Structure

WET = 1e-5  # of the hardened slab's stiffness
_LEAST = 1e-6  # kN or kNm


def with_wet_slab(structure: Structure, slab: Collection[str]) -> Structure:
    """`slab` names the members that are wet."""
    wet = structure.copy()
    for at, member in enumerate(wet.members):
        if member.name in slab:
            section = replace(member.section, name=f"{member.section.name}_wet", modulus=WET * member.section.modulus)
            wet.members[at] = replace(member, section=section)
    return wet


def hardening_loads(wet: Solution, slab: Collection[str]) -> tuple[NodeLoad, ...]:
    """From the solution with the wet slab. Each member's loads balance each other."""
    frame, axes = wet.frame, member_axes(wet.frame)
    loads: dict[str, Array] = defaultdict(lambda: np.zeros((2, 3)))  # force and moment, along X, Y and Z
    for at, member in enumerate(frame.members):
        if member.name in slab:
            x, y, z = axes[at]
            for node, sign, (axial, shear, moment, side_shear, torsion, side_moment) in zip(
                (member.start, member.end), (1, -1), wet.forces[0, at], strict=True
            ):
                force, couple = shear * z + side_shear * y - axial * x, moment * y - torsion * x - side_moment * z
                loads[node] += sign * (1 / WET - 1) * np.array([force, couple])
    return tuple(
        NodeLoad(node, fx, fz, my, fy, mx, mz)
        for node, load in loads.items()
        for (fx, fy, fz), (mx, my, mz) in [np.where(np.abs(load) < _LEAST, 0.0, load).tolist()]
        if np.abs(load).max() >= _LEAST
    )
