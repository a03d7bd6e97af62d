"""The tables and notes of a junction's footways, cycle lanes and crosswalks."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.geometry.element import unit
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.views.callouts import Callout, Note
from cadgen.views.street import ramp_note, roadside_table
from cadgen.views.tables import Table
from cadgen.words import Phrase, Words, say


def crosswalks_follow_stop_lines(junction: Junction) -> bool:
    """A highway's do under signals, and so need no figures of their own."""
    is_highway = not any(leg.spec.is_street or leg.has_refuge for leg in junction.legs)
    return is_highway and junction.site.control == "signal"


def street_tables(junction: Junction) -> Iterator[Table]:
    yield from roadside_table({leg.name: leg.spec.section for leg in junction.legs})
    header = (say("Leg"), say("Crosswalk"), say("Refuge"), say("Island nose"), say("Separator in / out"))
    rows = tuple(_row(junction, leg) for leg in junction.legs)
    is_crossed = any(leg.spec.crossed for leg in junction.legs)
    if junction.separators or (is_crossed and not crosswalks_follow_stop_lines(junction)):
        yield Table(say("Crossings, from O"), header, rows)


def _row(junction: Junction, leg: Leg) -> tuple[Words, ...]:
    crossing, refuge = junction.mouths[leg.name].crossing, junction.refuge(leg)
    noses = " / ".join(f"{own.nose:.2f}" for own in junction.separators if own.leg is leg)
    sizes = (f"{size:.2f}" for size in refuge) if refuge else ("-", "-")
    return leg.name, "{:.2f} - {:.2f}".format(*crossing) if crossing else "-", *sizes, noses or "-"


def street_notes(junction: Junction) -> Iterator[Phrase]:
    if any(leg.spec.section.footway for leg in junction.legs):
        yield ramp_note(junction.standard)
    if any(map(junction.refuge, junction.legs)):
        yield say("A crosswalk passes through its refuge at the level of the road.")
    if junction.u_turns:
        yield say("A U-turn opening is for cars only.")
    if junction.separators:
        yield say("Separators are kerbed, with a half circle at the nose, and start clear of turning vehicles.")


def u_turn_callouts(junction: Junction) -> Iterator[Callout]:
    for name, opening in junction.u_turns.items():
        leg, at = junction.leg(name), (opening.start + opening.end) / 2
        place = say("{start:.2f} to {end:.2f} from O", start=opening.start, end=opening.end)
        yield Note(
            leg.road.point(leg.exit.edges[0], at), (say("U-turn opening"), place), -1j * unit(leg.axis.heading(at))
        )
