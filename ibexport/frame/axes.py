"""The local axes of members and the turned axes of nodes, as `Member` and `Spring` define them."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .model import Frame, Node

Array = NDArray[np.floating[Any]]
NO_RUN = 1e-9  # of a member's length: a run along Y that is less than this is round-off


def local_axes(runs: Array, rolls: Array) -> Array:
    """[member, local (x, y, z), global (X, Y, Z)], from each member's run (X, Y, Z) and its roll in degrees."""
    x = runs / np.linalg.norm(runs, axis=1, keepdims=True)
    y = np.zeros_like(x)
    in_plane = np.abs(x[:, 1]) < NO_RUN
    y[:, 0], y[:, 1] = np.where(in_plane, 0.0, -x[:, 1]), np.where(in_plane, 1.0, x[:, 0])
    y /= np.linalg.norm(y, axis=1, keepdims=True)
    z = x[:, [1, 2, 0]] * y[:, [2, 0, 1]] - x[:, [2, 0, 1]] * y[:, [1, 2, 0]]
    cos, sin = cos_sin(rolls[:, None])
    axes: Array = np.stack([x, cos * y + sin * z, cos * z - sin * y], axis=1) + 0.0
    return axes


def cos_sin(degrees: Array) -> tuple[Array, Array]:
    """Exact at right angles."""
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.where(np.abs(cos) < 1e-15, 0.0, cos), np.where(np.abs(sin) < 1e-15, 0.0, sin)


@lru_cache(maxsize=8)
def member_axes(frame: Frame) -> Array:
    """[member, local (x, y, z), global (X, Y, Z)]"""
    ends = np.array([(frame.node(member.start).xyz, frame.node(member.end).xyz) for member in frame.members], float)
    return local_axes(ends[:, 1] - ends[:, 0], np.array([member.roll for member in frame.members], float))


def roll_towards(start: Node, end: Node, direction: Sequence[float]) -> float:
    """The roll that points a member's local z as nearly as can be along a direction (X, Y, Z)."""
    _, y, z = local_axes(np.subtract([end.xyz], [start.xyz], dtype=float), np.zeros(1))[0] @ np.array(direction)
    return round(math.degrees(math.atan2(-y, z)), 10) + 0.0
