"""A skew girder bridge in OpenSees shells, written from its description and not from any frame of ours.

Concrete T-beams, rectangular webs under a slab, are built into a wall at each end. The walls are pinned along their
bases, and there is no soil. Slab, webs and walls are all shells, on their middle surfaces.

`python -m tests.validation.shell_bridge SKEW HEIGHT WALL WEB_DEPTH POISSON CASE...` prints results as JSON.
"""

import json
import math
import sys
from itertools import pairwise
from typing import NamedTuple

import numpy as np

SPAN, WIDTH, GIRDERS, SPACING = 20.0, 10.0, 5, 2.0
SLAB, WEB, MODULUS = 0.2, 0.3, 32e6
PRESSURE, EDGE_LOAD, STRAIN = 10.0, 20.0, 3e-4  # kPa on the deck; kN/m on its first girder; free strain of the deck
ALONG, ACROSS, DOWN_WEB, DOWN_WALL = 40, 20, 4, 10  # elements
YS = np.linspace(-WIDTH / 2, WIDTH / 2, ACROSS + 1)
GIRDER_LINES = [int(np.abs(YS - (at - (GIRDERS - 1) / 2) * SPACING).argmin()) for at in range(GIRDERS)]


class Portal(NamedTuple):
    skew: float
    height: float  # from the top of the deck to the pins
    wall: float
    web_depth: float  # below the slab


class ShellBridge:
    """A web's top row of shells lies within the slab, so it only joins the two: it has no stiffness along X."""

    def __init__(self, portal, poisson):
        import openseespy.opensees as ops

        self.ops, self.tan, self.tags, self.places, self.deck = ops, math.tan(math.radians(portal.skew)), {}, {}, []
        self.poisson, soffit = poisson, -SLAB - portal.web_depth
        self.levels = [
            -SLAB / 2,
            *np.linspace(-SLAB, soffit, DOWN_WEB),
            *np.linspace(soffit, -portal.height, DOWN_WALL + 1)[1:],
        ]
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        for tag, thickness in enumerate((SLAB, WEB, portal.wall), 1):
            ops.section("ElasticMembranePlateSection", tag, MODULUS, poisson, thickness, 0.0)
        shear = MODULUS / (2 * (1 + poisson))
        ops.nDMaterial("ElasticOrthotropic", 1, 1e-4 * MODULUS, MODULUS, MODULUS, 0.0, 0.0, 0.0, shear, shear, shear)
        ops.section("PlateFiber", 4, 1, WEB)
        self.count = 0
        for i in range(ALONG):
            for j in range(ACROSS):
                self.shell(1, (i, j, 0), (i + 1, j, 0), (i + 1, j + 1, 0), (i, j + 1, 0))
            for j in GIRDER_LINES:
                for k in range(DOWN_WEB):
                    self.shell(2 if k else 4, (i, j, k), (i + 1, j, k), (i + 1, j, k + 1), (i, j, k + 1))
        for i in (0, ALONG):
            for j in range(ACROSS):
                for k in range(len(self.levels) - 1):
                    self.shell(3, (i, j, k), (i, j + 1, k), (i, j + 1, k + 1), (i, j, k + 1))
            for j in range(ACROSS + 1):
                ops.fix(self.tags[i, j, len(self.levels) - 1], 1, 1, 1, 0, 0, 0)
        ops.timeSeries("Constant", 1)
        ops.system("UmfPack")
        ops.numberer("RCM")
        ops.constraints("Plain")
        ops.integrator("LoadControl", 1.0)
        ops.algorithm("Linear", "-factorOnce")
        ops.analysis("Static")

    def node(self, key):
        if key not in self.tags:
            i, j, k = key
            self.tags[key] = len(self.tags) + 1
            self.places[key] = np.array([SPAN * i / ALONG - YS[j] * self.tan, YS[j], self.levels[k]])
            self.ops.node(self.tags[key], *self.places[key].tolist())
        return self.tags[key]

    def shell(self, section, *corners):
        self.count += 1
        self.ops.element("ShellDKGQ", self.count, *map(self.node, corners), section)
        if section < 3:
            self.deck.append((self.count, (SLAB, WEB)[section - 1], corners))

    def pressure(self):
        force = PRESSURE * SPAN * WIDTH / (ALONG * ACROSS) / 4
        return [(key, (0, 0, -force)) for _, thickness, corners in self.deck if thickness == SLAB for key in corners]

    def edge_load(self):
        force = EDGE_LOAD * SPAN / ALONG / 2
        return [((i + end, GIRDER_LINES[0], 0), (0, 0, -force)) for i in range(ALONG) for end in (0, 1)]

    def swelling(self):
        """The webs also expand downwards, against walls that do not."""
        return self.expansion(downwards=1.0)

    def expansion(self, downwards=0.0):
        """The pull on each element's edges that would give it the free strain in plan, and a share of it downwards."""
        nu = self.poisson
        stresses = {
            thickness: MODULUS * STRAIN / (1 - nu**2) * np.array([1 + nu * other, other + nu, other + nu])
            for thickness, other in ((SLAB, 1.0), (WEB, downwards))
        }
        loads = []
        for _, thickness, corners in self.deck:
            points = [self.places[key] for key in corners]
            normal = np.cross(points[1] - points[0], points[3] - points[0])
            for a, b in pairwise((*corners, corners[0])):
                outwards = np.cross(self.places[b] - self.places[a], normal) / np.linalg.norm(normal)
                loads += [(key, outwards * stresses[thickness] * thickness / 2) for key in (a, b)]
        return loads

    def solve(self, loads):
        ops = self.ops
        ops.pattern("Plain", 1, 1)
        for key, force in loads:
            ops.load(self.tags[key], *map(float, force), 0.0, 0.0, 0.0)
        assert ops.analyze(1) == 0
        ops.reactions()
        moved = {key: ops.nodeDisp(tag) for key, tag in self.tags.items()}
        feet = [ops.nodeReaction(self.tags[0, j, len(self.levels) - 1]) for j in range(ACROSS + 1)]
        ops.remove("loadPattern", 1)
        middle, step = ALONG // 2, 2 * SPAN / ALONG

        def curvature(j):
            """At midspan, from the strains along the top and the bottom of a web."""
            top, bottom = ((moved[middle + 1, j, k][0] - moved[middle - 1, j, k][0]) / step for k in (0, DOWN_WEB))
            return (bottom - top) / (self.levels[0] - self.levels[DOWN_WEB])

        return {
            "deflections": [-moved[middle, j, 0][2] for j in GIRDER_LINES],
            "curvatures": [curvature(j) for j in GIRDER_LINES],
            "plan_rotation": (moved[ALONG, ACROSS // 2, 1][1] - moved[0, ACROSS // 2, 1][1]) / SPAN,
            "thrust": sum(foot[0] for foot in feet),
        }


if __name__ == "__main__":
    *sizes, poisson = map(float, sys.argv[1:6])
    bridge = ShellBridge(Portal(*sizes), poisson)
    print(json.dumps({name: bridge.solve(getattr(bridge, name)()) for name in sys.argv[6:]}))
