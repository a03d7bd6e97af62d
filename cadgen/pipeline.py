"""The one way through: a design is laid out, judged, drawn and written. Each stage is imported when reached."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from cadgen import __version__
from cadgen.config.design import Design, design_of
from cadgen.config.source import Source
from cadgen.config.text import listed_names
from cadgen.cores import stand_by
from cadgen.drawing.layers import unknown_layers
from cadgen.errors import InputError, refuse
from cadgen.frozen import frozen

if TYPE_CHECKING:
    from cadgen.checks.assessment import Assessment
    from cadgen.drawing.shapes import Fill, Sheet
    from cadgen.output.pens import Pens
    from cadgen.views.plan import Plan

FORMATS = ("pdf", "png", "svg", "html", "csv", "landxml", "layouts")


@contextmanager
def located(source: Source) -> Iterator[None]:
    """Give a file and a line to the faults of later stages, which know only their keys."""
    try:
        yield
    except InputError as error:
        raise source.error(error.faults) from None


def validate(source: Source) -> Design:
    """The config's own faults, together with the layers and rules that it names and cadgen does not have."""
    layers = source.data.get("layers")
    faults = list(unknown_layers(layers)) if isinstance(layers, dict) else []
    if "waivers" in source.data:
        from cadgen.checks.waivers import waiver_faults

        faults += waiver_faults(source.data["waivers"])
    try:
        design = design_of(source)
    except InputError as error:
        raise source.error([*error.faults, *faults]) from None
    if faults:
        raise source.error(faults)
    return design


def assess(design: Design) -> Assessment:
    """Lay a design out and judge it. Raises InputError, with file and line, for geometry that cannot exist."""
    keys = design.keys
    if keys.kind == "intersection" and keys.control != "roundabout" and keys.swept_paths is not None:
        stand_by("scipy.optimize")  # Steering will need it once the junction is shaped.
    from cadgen.checks.assessment import Assessment

    with located(design.source):
        if design.keys.kind == "intersection" and design.keys.control == "roundabout":
            from cadgen.search.roundabout import solve_roundabout

            return Assessment.of(design, solve_roundabout(design.keys, design))
        if design.keys.kind == "intersection" and design.keys.stagger is not None:
            from cadgen.search.stagger import solve_stagger

            return Assessment.of(design, solve_stagger(design.keys, design))
        if design.keys.kind == "intersection":
            from cadgen.search.intersection import solve_intersection

            return Assessment.of(design, solve_intersection(design.keys, design))
        from cadgen.search.interchange import solve_interchange

        return Assessment.of(design, solve_interchange(design.keys, design))


def plan_of(assessment: Assessment) -> Plan:
    """What its sheets show."""
    from cadgen.views.roads.contents import roads_of

    plan = _own_plan(assessment)
    if assessment.signs:
        from cadgen.views.signs import with_signs

        plan = with_signs(plan, assessment.signs, assessment.measured.site.around)
    ways = (*assessment.measured.ways, *plan.rings)
    return replace(plan, roads=roads_of(ways, plan.origin, assessment.design.keys.drawing))


def _own_plan(assessment: Assessment) -> Plan:
    from cadgen.checks.measures.intersection import MeasuredIntersection, is_stagger

    if is_stagger(assessment.measured):
        from cadgen.views.stagger import stagger_plan

        return stagger_plan(assessment.measured, assessment)
    if isinstance(assessment.measured, MeasuredIntersection):
        from cadgen.views.intersection import intersection_plan

        return intersection_plan(assessment.measured, assessment)
    if assessment.measured.kind == "roundabout":
        from cadgen.views.roundabout import roundabout_plan

        return roundabout_plan(assessment.measured, assessment)
    from cadgen.views.interchange import interchange_plan

    return interchange_plan(assessment.measured, assessment)


def chosen_formats(names: str | Iterable[str], known: Sequence[str] = FORMATS) -> set[str]:
    """The formats in a list of names, each of which may hold several with commas between."""
    chosen = listed_names(names)
    if unknown := sorted(chosen - {*known, "dxf", "json"}):
        raise refuse(f"--with {', '.join(unknown)} is not a format; choose from {', '.join(known)}")
    return chosen


@frozen
class Drawn:
    """A design's sheets, and what they were made from."""

    plan: Plan
    paint: Sequence[Fill]
    sheets: Sequence[Sheet]
    pens: Pens


@frozen
class Rendering(Drawn):
    """`files` holds every file of a design, by name."""

    files: dict[str, bytes]


def draw(assessment: Assessment) -> Drawn:
    from cadgen.drawing.paint import lay_paint
    from cadgen.drawing.sheets import draw_sheets

    design, plan = assessment.design, plan_of(assessment)
    paint = lay_paint(plan.markings, design.standard)
    with located(design.source):
        sheets = draw_sheets(plan, paint, design.keys.drawing, design.surroundings.template)
        from cadgen.output.pens import Pens  # It needs ezdxf, which one core imported while another began to draw.

        return Drawn(plan, paint, sheets, Pens.of(design))


def render(assessment: Assessment, formats: Collection[str]) -> Rendering:
    design, drawn = assessment.design, draw(assessment)
    from cadgen.drawing.sheets import title_of
    from cadgen.output.sheet_files import SheetSet, sheet_files
    from cadgen.results import results_of

    title = title_of(drawn.plan, design.keys.drawing)
    with located(design.source):
        files = sheet_files(SheetSet(design.name, title, drawn.sheets, drawn.pens, drawn.plan.origin), formats)
        files[f"{design.name}.json"] = results_of(assessment).to_json().encode()
        files |= _models(design.name, drawn, formats)
        files |= _papers(design, drawn, formats) if "html" in formats or "csv" in formats else {}
    return Rendering(drawn.plan, drawn.paint, drawn.sheets, drawn.pens, files)


def _models(name: str, drawn: Drawn, formats: Collection[str]) -> dict[str, bytes]:
    """The files that hold the road once, in true coordinates."""
    files = {}
    if "layouts" in formats:
        from cadgen.output.set_file import set_dxf
        from cadgen.output.sheet_files import stamp

        files[f"{name}-set.dxf"] = stamp(name) + set_dxf(drawn.plan, drawn.paint, drawn.sheets, drawn.pens)
    if "landxml" in formats:
        from cadgen.output.landxml import landxml

        files[f"{name}.xml"] = landxml(drawn.plan)
    return files


def _papers(design: Design, drawn: Drawn, formats: Collection[str]) -> dict[str, bytes]:
    """The schedules, which come with the report too."""
    from cadgen.output.report import report
    from cadgen.output.schedules import road_schedules, schedules, table_csv

    name, plan, language = design.name, drawn.plan, design.keys.drawing.language
    tables = schedules(plan, drawn.paint, design.standard) | ({"signs": plan.signs} if plan.signs else {})
    files = {f"{name}-{kind}.csv": table_csv(table, language) for kind, table in tables.items()}
    files |= {f"{name}-{kind}.csv": data for kind, data in road_schedules(plan, language)}
    if "html" in formats:
        files[f"{name}.html"] = report(design, plan, drawn.sheets, tables, drawn.pens, __version__).encode()
    return files


def write(folder: Path, names: Iterable[str], files: Mapping[str, bytes]) -> list[Path]:
    """Write the files of the designs called `names`, and remove the sheets and set file that they no longer have."""
    from cadgen.output.files import replace_files
    from cadgen.output.sheet_files import sheets_on_disk

    stale = [file for name in names for file in sheets_on_disk(folder, name) if f"{Path(file).stem}.dxf" not in files]
    return replace_files(folder, files, stale)
