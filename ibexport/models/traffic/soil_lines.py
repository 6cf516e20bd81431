"""How influence lines change where the soil is stiffer or softer than that of the linearised frame.

In a frame that sways, that can turn a pier's line over, so that traffic is worst somewhere else.
"""

from collections.abc import Sequence

import numpy as np

from ...frame.members import Indices, Single
from ...frame.nonlinear import Tangent
from ..linearised import Linearised
from .influence import Influence

_FAINT = 1e-7  # of the energy that the chief shape puts into the springs


class SoilLines:
    """Traffic moves the springs in few ways, so every change is a sum of a few `shapes` [shape, unit case]."""

    def __init__(self, linear: Linearised, influence: Influence, tangents: Sequence[Tangent]) -> None:
        self._linear, lines = linear, linear.condensed.springs.initial.astype(np.float32)
        weighted = (influence.stretches * np.sqrt(lines)[:, None]).astype(float)
        energies, vectors = np.linalg.eigh(weighted.T @ weighted)
        self.shapes: Single = vectors[:, energies >= _FAINT * energies[-1]].T.astype(np.float32)
        stretches, reliefs = self.shapes @ influence.stretches.T, [np.zeros((0, len(lines)), np.float32)]
        for slopes, flexibility in tangents:
            added = slopes.astype(np.float32) - lines
            reliefs.append(added * (flexibility(added * stretches) - stretches))
        self._reliefs = np.concatenate(reliefs)

    def amounts(self, effects: Indices) -> Single:
        """[effect, tangent, shape]"""
        return self._linear.of_reliefs(self._reliefs, effects).reshape(len(effects), -1, len(self.shapes))
