"""A frame as some of its springs feel it: how far forces along them stretch them.

Piles are condensed to their heads. Those heads and the remaining springs are the ports, whose flexibility is dense.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, partial

import numpy as np
from numpy.typing import DTypeLike
from scipy.sparse import csc_array, csr_array, hstack

from .chains import Alike, HeldChains, chains_of
from .members import Array, Indices, scatter
from .springs import Springs
from .stiffness import Factors, Stiffness

_FEW = 200  # springs: these are all ports
_MOST_DENSE = 400  # entries for each spring: with more, the frame's sparse factors cost less
_REPAID = 2.5  # entries for each spring, whose making one case repays
_BLOCK = 32  # cases whose own tangents are held at once
_HELD = 2_000_000  # displacements that are found at once

Flexibility = Callable[[Array], Array]  # from forces along the springs to their stretches, both [case, spring]


class Condensed:
    """`springs` are those that it was given, in its own `order`. `factors` have them at their initial stiffness."""

    def __init__(
        self, springs: Springs, stiffness: Stiffness, every: tuple[Springs, Array], factors: Factors, cases: float
    ) -> None:
        """`every` holds all the frame's springs, with the slopes that `factors` have. It will serve `cases`."""
        members, count = stiffness.members, len(springs.initial)
        chains = chains_of(members, springs) if count > _FEW else []
        chained = [at for chain in chains for at in chain.springs]
        entries = sum(len(chain.springs) ** 2 for chain in chains)
        entries += (count - len(chained) + members.width * len(chains)) ** 2
        dense = count <= _FEW or entries <= min(_MOST_DENSE, _REPAID * cases) * count
        if not dense:
            chains, chained = [], []
        self.order: Indices = np.array([*chained, *sorted(set(range(count)) - set(chained))], np.intp)
        self.springs, self._chained = springs.among(self.order) if chains else springs, len(chained)
        self._chains = None
        if chains:
            self._chains = HeldChains(chains, members.width, self.springs, stiffness.matrix([every]), stiffness.free)
        self._between = self._between_ports(factors) if dense else np.zeros((0, 0))
        self._sparse = None if dense else (stiffness, every, factors)

    @cached_property
    def ports(self) -> csc_array:
        """A unit load on each: [freedom, port]."""
        if not self._chains:
            return self.springs.lines
        heads = self._chains.heads[:, None]
        on_heads = scatter(heads, np.ones(heads.shape), self.springs.lines.shape[0])
        return csc_array(hstack([on_heads, self.springs.lines[:, self._chained :]]))

    def at_ports(self, forces: Array) -> Array:
        """The loads [case, port] that forces along the springs come to, once they have left their chains."""
        if not self._chains:
            return forces
        heads = np.empty((len(forces), len(self._chains.places)), forces.dtype)
        for group in self._chains.groups:
            np.matmul(group.split(forces), group.passed.astype(forces.dtype), out=group.split(heads, heads=True))
        shared = np.eye(len(self._chains.heads), dtype=forces.dtype)[self._chains.places]
        return np.hstack([heads @ shared, forces[:, self._chained :]])

    def with_heads_held(self) -> csr_array:
        """What a unit force along each spring adds within its chain: [freedom, spring]."""
        return self._chains.displacements() if self._chains else csr_array(self.springs.lines.shape)

    def _between_ports(self, factors: Factors) -> Array:
        """With each chain's head by itself, though several may share a node."""
        ports = self.ports
        step = max(_HELD // ports.shape[0], 1)
        batches = (ports[:, at : at + step] for at in range(0, ports.shape[1], step)) if self._chains else (ports,)
        found: Array = np.hstack([ports.T @ factors.solve(loads.toarray()) for loads in batches])
        if self._chains:
            places = np.append(self._chains.places, np.arange(len(self._chains.heads), len(found)))
            found = found[np.ix_(places, places)]
        return found

    def flexibility(self, slopes: Array | None = None, dtype: DTypeLike = float) -> Flexibility:
        """With the springs at these slopes in every case, or else at their initial ones."""
        springs, groups = self.springs, self._chains.groups if self._chains else []
        if self._sparse:
            stiffness, every, factors = self._sparse
            if slopes is not None:
                factors = Factors(stiffness.matrix([every, (springs, slopes - springs.initial)]), stiffness.free)
            return lambda forces: springs.stretches(factors.solve(springs.at_nodes(forces))).astype(dtype, copy=False)
        between = self._between
        if slopes is not None:
            groups, between = _stiffened(groups, between, slopes - springs.initial)
        own = [each._replace(held=each.held.astype(dtype), passed=each.passed.astype(dtype)) for each in groups]
        return partial(_stretches, own, between.astype(dtype, copy=False))

    def each(self, slopes: Array, forces: Array) -> Array:
        """The stretches where each case has slopes of its own."""
        if self._chains or self._sparse:
            return np.concatenate([self.flexibility(own)(row[None]) for own, row in zip(slopes, forces, strict=True)])
        matrix, changes = self._between, (slopes - self.springs.initial)[:, None]
        free, identity = (forces @ matrix)[..., None], np.eye(len(matrix))
        blocks = (slice(at, at + _BLOCK) for at in range(0, len(forces), _BLOCK))
        return np.concatenate([np.linalg.solve(matrix * changes[at] + identity, free[at])[..., 0] for at in blocks])


def _stiffened(groups: Sequence[Alike], between: Array, change: Array) -> tuple[list[Alike], Array]:
    """With stiffness added to the springs, by Woodbury's identity."""
    springs, heads = (groups[-1].springs.stop, groups[-1].heads.stop) if groups else (0, 0)
    coupling, found = np.empty_like(between), []
    coupling[:, heads:] = between[:, heads:] * change[springs:]
    for group in groups:
        own, size = change[group.springs].reshape(len(group.held), 1, -1), group.held.shape[1]
        both = np.linalg.solve(group.held * own + np.eye(size), np.concatenate([group.held, group.passed], axis=2))
        found.append(group._replace(held=both[..., :size], passed=both[..., size:]))
        at_heads = (group.passed.transpose(0, 2, 1) * own) @ found[-1].passed
        np.matmul(group.split(between, heads=True), at_heads, out=group.split(coupling, heads=True))
    return found, np.linalg.solve(coupling + np.eye(len(between)), between)


def _stretches(groups: Sequence[Alike], between: Array, forces: Array) -> Array:
    if not groups:
        return forces @ between
    springs, heads = groups[-1].springs.stop, groups[-1].heads.stop
    loads, found = np.empty((len(forces), len(between)), forces.dtype), np.empty(forces.shape, forces.dtype)
    loads[:, heads:] = forces[:, springs:]
    for group in groups:
        np.matmul(group.split(forces), group.passed, out=group.split(loads, heads=True))
    moved = loads @ between
    found[:, springs:] = moved[:, heads:]
    for group in groups:
        with_heads = group.split(moved, heads=True) @ group.passed.transpose(0, 2, 1)
        np.add(group.split(forces) @ group.held, with_heads, out=group.split(found))
    return found
