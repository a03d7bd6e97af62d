"""What one entity of a DXF looks like in plan."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

import numpy as np
import shapely
from ezdxf import path as curves
from ezdxf.entities import DXFEntity, Face3d, LWPolyline, Mesh, MLine, Polyline, Spline
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.lldxf.const import VTX_SPLINE_FRAME_CONTROL_POINT
from ezdxf.math import Matrix44, Vec3
from ezdxf.render import MeshBuilder, TraceBuilder
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from cadgen.geometry import planar

ANNOTATION = {
    "TEXT", "MTEXT", "ATTDEF", "ATTRIB", "RTEXT", "ARCALIGNEDTEXT", "DIMENSION", "ARC_DIMENSION",
    "LARGE_RADIAL_DIMENSION", "LEADER", "MLEADER", "MULTILEADER", "TOLERANCE", "ACAD_TABLE", "VIEWPORT", "LIGHT",
    "SEQEND",
}  # fmt: skip
"""What says something about the site, and is no part of it."""
_CURVES = {
    "LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "HELIX", "LWPOLYLINE", "POLYLINE", "SOLID", "TRACE", "3DFACE",
    "WIPEOUT",
}  # fmt: skip
_SAG = 0.01
_SAG_OF_SIZE = 1e-6
"""A curve read in the wrong unit would otherwise take millions of points."""
_FARTHEST = 1e13
_SLIVER = 1e-6


class NoOutline(ValueError):
    """The entity shows something in CAD that cannot be had as lines."""


def outlines_of(entity: DXFEntity, matrix: Matrix44, *, faces: bool) -> list[LineString]:
    """Its lines, placed by `matrix`. With `faces`, a wide polyline gives its two sides and not its middle.

    The list is empty if it has no size in plan. A damaged entity can raise anything.
    """
    if isinstance(entity, Mesh) or (
        isinstance(entity, Polyline) and (entity.is_poly_face_mesh or entity.is_polygon_mesh)
    ):
        return _footprint(_mesh_faces(entity), matrix)
    if isinstance(entity, MLine):
        parts = (part for part in entity.virtual_entities() if not isinstance(part, DXFPolygon))
        return _some([line for part in parts for line in outlines_of(part, matrix, faces=False)])
    if faces and isinstance(entity, LWPolyline | Polyline) and _is_wide(entity):
        elevation = entity.dxf.elevation
        height = elevation.z if isinstance(elevation, Vec3) else elevation
        return _footprint(TraceBuilder.from_polyline(entity).faces_wcs(entity.ocs(), height), matrix)
    lines = (_flattened(piece.transform(matrix)) for whole in _paths(entity) for piece in whole.sub_paths())
    return [line for line in lines if line is not None]


def area_in(line: LineString) -> BaseGeometry:
    """Empty unless the line is closed round some ground."""
    is_ring = line.is_closed and len(line.coords) > 3
    return shapely.make_valid(shapely.Polygon(line if is_ring else None), method="structure", keep_collapsed=False)


def _some(found: list[Any]) -> list[Any]:
    if not found:
        raise NoOutline
    return found


def _is_wide(polyline: LWPolyline | Polyline) -> bool:
    is_flat = isinstance(polyline, LWPolyline) or polyline.is_2d_polyline
    return bool(is_flat and len(polyline) > 1 and polyline.has_width)


def _paths(entity: DXFEntity) -> list[curves.Path]:
    if isinstance(entity, DXFPolygon):
        return _some([path for path in [curves.make_path(entity)] if len(path)])
    if entity.dxftype() not in _CURVES:
        raise NoOutline
    if isinstance(entity, Polyline):
        entity = _without_frame(entity)
    elif isinstance(entity, Spline) and not entity.control_point_count():
        entity = entity.copy()
        entity.fit_points = [point for point, _ in groupby(Vec3.list(entity.fit_points))]  # CAD allows a repeat.
    elif isinstance(entity, Face3d) and entity.dxf.invisible_edges:
        return [curves.from_vertices(edge) for edge in _shown_edges(entity)]
    return [curves.make_path(entity)]


def _without_frame(polyline: Polyline) -> Polyline:
    """A spline-fit polyline also stores the frame that pulls it, which CAD does not show."""
    if not any(vertex.dxf.flags & VTX_SPLINE_FRAME_CONTROL_POINT for vertex in polyline.vertices):
        return polyline
    curve = polyline.copy()
    curve.vertices[:] = _some([v for v in curve.vertices if not v.dxf.flags & VTX_SPLINE_FRAME_CONTROL_POINT])
    return curve


def _shown_edges(face: Face3d) -> Iterator[tuple[Vec3, Vec3]]:
    corners = [face.dxf.vtx0, face.dxf.vtx1, face.dxf.vtx2, face.dxf.get("vtx3", face.dxf.vtx2)]
    return ((corners[i], corners[(i + 1) % 4]) for i in range(4) if not face.is_invisible_edge(i))


def _flattened(path: curves.Path) -> LineString | None:
    if not len(path):
        return None
    size = np.ptp(_in_plan(path.control_vertices()), axis=0).max()
    points = _in_plan(path.flattening(max(_SAG, size * _SAG_OF_SIZE), segments=2))
    if len(points) > 2 and np.abs(points[0] - points[-1]).max() < _SLIVER:
        points[-1] = points[0]
    return LineString(points) if size > _SLIVER else None


def _in_plan(vertices: Iterable[Vec3]) -> Any:
    points = np.array([(vertex.x, vertex.y) for vertex in vertices])
    if not np.abs(points).max() < _FARTHEST:
        raise NoOutline
    return points


def _mesh_faces(entity: Mesh | Polyline) -> Iterator[list[Vec3]]:
    mesh = MeshBuilder.from_mesh(entity) if isinstance(entity, Mesh) else MeshBuilder.from_polyface(entity)  # type: ignore[arg-type]
    return mesh.faces_as_vertices()


def _footprint(faces: Iterable[Iterable[Vec3]], matrix: Matrix44) -> list[LineString]:
    """The edge of the ground that some faces cover. An upright face covers only a line."""
    rings = _some([_in_plan(matrix.transform_vertices(face)) for face in faces])
    areas = [shapely.make_valid(shapely.Polygon(ring), method="structure") for ring in rings if len(ring) > 2]
    covered = shapely.union_all(areas)
    edges = [LineString(ring) for area in planar.polygons(covered) for ring in shapely.get_rings(area)]
    return [*edges, *planar.lines(covered)]
