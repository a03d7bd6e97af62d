"""Which of the roads' figures and tables go on sheets."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadgen.checks.measures.roads import Way
from cadgen.config.keys.office import DrawingKeys
from cadgen.geometry.curvature import curves_of
from cadgen.views.curves import CURVE_HEADER, MAIN_POINTS_FROM, curve_rows
from cadgen.views.plan import Roads
from cadgen.views.roads.courses import Course, joined_courses, named_courses
from cadgen.views.roads.grades import GRADE_HEADER, grade_rows
from cadgen.views.roads.long_section import long_section
from cadgen.views.roads.stations import station_table
from cadgen.views.roads.typical import is_banked, typical_sections
from cadgen.views.tables import Table
from cadgen.words import say


def roads_of(ways: Sequence[Way], origin: complex, keys: DrawingKeys) -> Roads:
    """A kerb is only exported."""
    courses, whole = joined_courses(ways), keys.sections == "all"
    joined = tuple(course for course in courses if course.parts[0].way.kind != "kerb")
    shown = [(course, course.span if whole else course.drawn) for course in joined if keys.sections != "none"]
    profiles = tuple(filter(None, (long_section(course, span) for course, span in shown)))
    earns_its_place = whole or bool(profiles) or any(map(is_banked, ways))
    earns_its_place |= any(map(_is_street, ways))
    tabled = joined if keys.long_tables else ()
    return Roads(
        named=named_courses(ways, courses),
        joined=joined,
        long_sections=profiles,
        typical_sections=tuple(typical_sections(shown)) if earns_its_place else (),
        ledgers=(
            *(table for course in tabled for table in geometry_tables(course, origin)),
            *(station_table(course, origin) for course in tabled),
        ),
    )


def _is_street(way: Way) -> bool:
    """A road that is taken as flat across has no section worth a sheet."""
    return bool((way.section.footway or way.section.cycle_lane) and way.levels.camber.crossfall)


def geometry_tables(course: Course, origin: complex) -> Iterator[Table]:
    """Its curves and its grades, where it has any. A ring has no intersection points."""
    if any(curves_of(course.route.path)) and not course.parts[0].way.ring:
        title = say("{road}: straights and curves", road=course.title)
        yield Table(title, CURVE_HEADER, tuple(curve_rows(course.route, origin)))
    if course.graded:
        yield Table(
            say("{road}: grades and vertical curves", road=course.title), GRADE_HEADER, tuple(grade_rows(course))
        )


def narrowed(table: Table) -> tuple[Table, ...]:
    """For a narrow page."""
    return table.split(MAIN_POINTS_FROM) if table.header == CURVE_HEADER else (table,)
