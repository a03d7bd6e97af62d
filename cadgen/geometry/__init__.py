"""Plane geometry that knows nothing of roads.

A point is a complex number, east + north * 1j. Headings are radians anticlockwise from east. Curvature and offsets
are positive to the left. `planar` is the bridge to shapely.
"""
