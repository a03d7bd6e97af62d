"""The lines and areas of a layout, each with what it is."""

from __future__ import annotations

from dataclasses import dataclass

from shapely.geometry.base import BaseGeometry

from cadgen.geometry.path import Path


@dataclass(frozen=True)
class Feature:
    """A line or an area. `role` says what it is; `drawing.layers.ROLES` lists the roles."""

    role: str
    shape: Path | BaseGeometry
    hidden: bool = False
    """It lies under a bridge."""
