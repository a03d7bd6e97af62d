"""A roundabout's general plan, with the sight along its approaches, and the sheet of sight across its ring."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import shapely

from cadgen.checks.measures.clearances import Clearance, merged
from cadgen.checks.measures.roundabout import MeasuredRoundabout
from cadgen.checks.measures.roundabout.sight import Look, Seen
from cadgen.layouts.features import Feature
from cadgen.views.callouts import Callout, Note
from cadgen.views.intersection import dimensions
from cadgen.views.obstacles import clearance_feature, clearance_note, obstacle_names, short_words
from cadgen.views.plan import SightLine, View
from cadgen.views.roundabout.geometry import ring_table
from cadgen.views.street import edge_headings, roadside_table
from cadgen.views.tables import Table
from cadgen.words import say

_SEES = {
    "approach": say("Give-way line"),
    "ring": say("Ring ahead"),
    "bypass": say("Bypass ahead"),
    "circulating": say("Traffic on the ring"),
    "upstream": say("Entry upstream"),
}
_BEYOND_CORE = 10.0


def general_view(at: MeasuredRoundabout) -> View:
    ring, around, lengths = at.ring, at.site.around, at.paving.lengths
    looks = [look for look in at.looks if look.kind == "approach"]
    parts = merged([part for seen in at.seen for part in seen.clearances])
    callouts = (
        *(c for leg in ring.whole_legs.values() for c in dimensions.leg_end(leg, lengths[leg.name], lanes=False)),
        *(c for leg in ring.legs for c in dimensions.curve_labels(leg, lengths[leg.name])),
        *(
            Note(look.eye, (say("{length:g} to give-way line", length=round(look.run.length, 1)),), role="sight")
            for look in looks
        ),
        *_blocked(at, looks, parts),
        *obstacle_names(around, parts, at.paving.outline.envelope),
    )
    return View(
        title=say("General plan and sight lines"),
        extent=at.paving.built,
        callouts=callouts,
        features=(*_ground(at, parts), *around.features()),
        sights=tuple(_lines(at, looks)),
        tables=(
            ring_table(ring),
            _section_table(at),
            *roadside_table({leg.name: leg.spec.section for leg in ring.legs}),
        ),
        notes=(
            say("Control: a roundabout. Every entry gives way to the ring. Its design values are American."),
            say("Keep the shaded ground, medians included, clear of anything that hides a car."),
        ),
    )


def _section_table(at: MeasuredRoundabout) -> Table:
    edges = edge_headings([leg.spec.section for leg in at.ring.legs])
    header = (say("Leg"), say("In + out"), say("Lane"), say("Median"), *edges)
    rows = []
    for leg in at.ring.legs:
        section = leg.spec.section
        strip = section.marginal_strip if section.median or not leg.two_way else 0.0
        sizes = (section.lane_width, section.median, strip, section.shoulder)
        rows.append((leg.name, f"{leg.entry.lanes} + {leg.exit.lanes}", *(f"{s:.2f}" if s else "-" for s in sizes)))
    return Table(say("Legs, beyond their tapers"), header, tuple(rows))


def sight_view(at: MeasuredRoundabout) -> View:
    looks = [look for look in at.looks if look.kind in ("circulating", "upstream")]
    looks += [_worst(at, subject) for subject in ("ring", *(bypass.name for bypass in at.ring.bypasses))]
    parts = merged([part for seen in at.seen if seen.look.kind != "approach" for part in seen.clearances])
    reach = max(look.run.length for look in looks)
    beyond = max(_BEYOND_CORE, *(max(abs(look.run.last) for look in looks) - arm.core + 2 for arm in at.ring.arms))
    crop = at.paving.crop(min(beyond, reach))
    ends = {arm.leg.name: min(arm.core + min(beyond, reach), at.paving.lengths[arm.leg.name]) for arm in at.ring.arms}
    callouts = (
        *(c for leg in at.ring.whole_legs.values() for c in dimensions.leg_end(leg, ends[leg.name], lanes=False)),
        *(
            Note(look.eye, (say("Eye {leg}", leg=look.leg),), role="sight")
            for look in looks
            if look.kind == "circulating"
        ),
        *_blocked(at, looks, parts),
    )
    areas = shapely.union_all([look.area for look in looks])
    return View(
        title=say("Sight across the ring"),
        continues=True,
        extent=(at.paving.built & crop) | areas,
        callouts=callouts,
        features=(*_ground(at, parts), *at.site.around.features()),
        sights=tuple(_lines(at, looks)),
        tables=(_table([*(look for look in at.looks if look.kind == "approach"), *looks]),),
        notes=(
            say(
                "An entering driver's eye is {setback:g} before the line, and must see {time:g} s of each stream's "
                "travel. Distances are along the path of what is seen.",
                setback=at.standard["ring_sight_setback"],
                time=at.standard["ring_sight_time"],
            ),
            say("Only {area:.0f} m2 of the central island may hold anything that blocks sight.", area=at.planted.area),
        ),
        crop=crop | areas.buffer(1),
    )


def _worst(at: MeasuredRoundabout, subject: str) -> Look:
    """Of the many lines round the ring or round a bypass: the shortest that is blocked, or else the first."""
    own = [look for look in at.looks if look.subject == subject and look.kind in ("ring", "bypass")]
    blocked = (seen for seen in at.seen if seen.look in own and seen.lost is not None)
    return worst.look if (worst := min(blocked, key=lambda seen: seen.available, default=None)) else own[0]


def _ground(at: MeasuredRoundabout, parts: Sequence[Clearance]) -> Iterator[Feature]:
    yield Feature("sight_area", at.kept_clear)
    yield from [] if at.planted.is_empty else [Feature("planting", at.planted)]
    yield from map(clearance_feature, parts)


def _lost(at: MeasuredRoundabout, look: Look) -> Seen | None:
    return next((seen for seen in at.seen if seen.look is look and seen.lost is not None), None)


def _lines(at: MeasuredRoundabout, looks: Sequence[Look]) -> Iterator[SightLine]:
    for look in looks:
        seen = _lost(at, look)
        yield SightLine(look.eye, seen.lost, True) if seen and seen.lost else SightLine(look.eye, look.run.last)


def _blocked(at: MeasuredRoundabout, looks: Sequence[Look], parts: Sequence[Clearance]) -> Iterator[Callout]:
    for look in looks:
        if (seen := _lost(at, look)) and seen.lost:
            short = short_words(seen.blocker, look.run.length - seen.available)
            yield Note(seen.lost, (say("{subject} blocked", subject=_SEES[look.kind]), short), role="warning")
    yield from map(clearance_note, parts)


def _table(looks: Sequence[Look]) -> Table:
    rows = tuple(
        (
            say("Ring") if look.kind == "ring" else look.leg or look.subject,
            _SEES[look.kind],
            f"{look.speed:.0f}",
            f"{look.run.length:.1f}",
        )
        for look in looks
    )
    return Table(say("Sight distances"), (say("Eye"), say("Sees"), "km/h", say("Required")), rows)
