"""Lines of sprung nodes that hang from the rest of a frame by one node, as piles do.

With its head held, a chain is a small frame of its own. All that it passes on is a load at the head.
"""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array, csr_array

from .loading import ranges
from .members import Array, Indices, Members
from .springs import Springs
from .stiffness import Factors

_SHORTEST = 4  # nodes


class Chain(NamedTuple):
    nodes: list[int]
    head: int
    springs: list[int]


class Alike(NamedTuple):
    """Chains that have as many springs as each other."""

    springs: slice  # chain after chain
    heads: slice  # among the freedoms of all chains' heads, likewise
    held: Array  # stretches under unit forces along the springs, with the head held: [chain, spring, spring]
    passed: Array  # the load that each unit force puts on the head: [chain, spring, freedom]

    def split(self, values: Array, heads: bool = False) -> Array:
        """A view [chain, case, spring] of values [case, spring], or the same of the heads' freedoms."""
        own = values[:, self.heads if heads else self.springs]
        return own.reshape(len(values), len(self.held), -1).transpose(1, 0, 2)


def chains_of(members: Members, springs: Springs) -> list[Chain]:
    """Those with the fewest springs first."""
    return sorted(_walk(members, springs), key=lambda chain: len(chain.springs))


def _walk(members: Members, springs: Springs) -> Iterator[Chain]:
    neighbours: dict[int, list[int]] = {}
    for start, end in members.nodes.tolist():
        neighbours.setdefault(start, []).append(end)
        neighbours.setdefault(end, []).append(start)
    sprung: dict[int, list[int]] = {}
    for at, node in enumerate((springs.freedoms[:, 0] // members.width).tolist()):
        sprung.setdefault(node, []).append(at)
    stubs: dict[int, list[int]] = {}  # a spring at the end of a link counts as its other node's
    for end, (node, *others) in list(neighbours.items()):
        if not others and end in sprung and (node in stubs or node not in sprung) and len(neighbours[node]) > 1:
            neighbours[node].remove(end)
            del neighbours[end]
            stubs.setdefault(node, []).append(end)
            sprung.setdefault(node, []).extend(sprung[end])
    heads = set()
    for tip, (node, *others) in neighbours.items():
        if others or tip in heads:
            continue
        nodes = [tip]
        while node in sprung and len(neighbours[node]) == 2:
            nodes.append(node)
            node = sum(neighbours[node]) - nodes[-2]
        if len(nodes) >= _SHORTEST:
            heads.add(node)
            ends = [end for each in nodes for end in stubs.get(each, ())]
            yield Chain(nodes + ends, node, [at for each in nodes for at in sprung.get(each, ())])


class HeldChains:
    """What unit forces along their springs do with every head held. `springs` start with theirs, in order."""

    def __init__(self, chains: list[Chain], width: int, springs: Springs, matrix: csc_array, free: Indices) -> None:
        """`matrix` is the frame's stiffness over its `free` freedoms."""
        size, count = self._shape = springs.lines.shape
        sizes = np.array([len(chain.springs) for chain in chains])
        self._firsts, self._owners = np.cumsum(sizes) - sizes, np.full(size, -1)  # each freedom's chain
        for at, chain in enumerate(chains):
            self._owners.reshape(-1, width)[chain.nodes] = at
        inside = np.flatnonzero(self._owners[free] >= 0)
        # The chains do not feel one another, so one case loads a spring of each.
        forces = np.zeros((sizes.max(), count))
        forces[ranges(0 * sizes, sizes)[1], np.arange(sizes.sum())] = 1
        columns = matrix[:, inside]
        self._moved = Factors(csc_array(columns[inside]), free[inside]).solve(springs.at_nodes(forces))
        entries = columns.tocoo()
        outside = self._owners[free[entries.row]] < 0
        heads, inner = free[entries.row[outside]], free[inside[entries.col[outside]]]
        passed = np.zeros((len(chains), width, sizes.max()))
        np.subtract.at(passed, (self._owners[inner], heads % width), entries.data[outside, None] * self._moved[inner])
        # The heads' freedoms, each once; and where those of each chain's head are among them.
        every = (width * np.array([chain.head for chain in chains])[:, None] + np.arange(width)).ravel()
        self.heads, self.places = np.unique(every, return_inverse=True)
        stretches, first, self.groups = springs.stretches(self._moved), 0, list[Alike]()
        for each, group in groupby(sizes.tolist()):
            last = first + len(list(group))
            own = slice(self._firsts[first], self._firsts[first] + each * (last - first))
            held = stretches[:each, own].reshape(each, -1, each).transpose(1, 0, 2).copy()
            on_heads = passed[first:last, :, :each].transpose(0, 2, 1).copy()
            self.groups.append(Alike(own, slice(width * first, width * last), held, on_heads))
            first = last

    def displacements(self) -> csr_array:
        """[freedom, spring]"""
        rows, cases = np.nonzero(self._moved)
        return csr_array(
            (self._moved[rows, cases], (rows, self._firsts[self._owners[rows]] + cases)), shape=self._shape
        )
