"""The sizes of a roundabout's ring, entries and refuges."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadgen.checks.check import Remedy, Status, at_least, at_most
from cadgen.checks.measures.roundabout import MeasuredRoundabout
from cadgen.checks.remedies import on_leg
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.roundabout.parts import entries, resize, whole
from cadgen.layouts.roundabout.arms import MOST_WIDENING, least_entry_radius, mouth_width
from cadgen.layouts.roundabout.bypass import Bypass
from cadgen.layouts.roundabout.ring import Arm, Roundabout
from cadgen.standards import cite
from cadgen.words import say


@rule(
    "roundabout.diameter",
    say("Inscribed diameter"),
    unit="m",
    protects="A ring too small for long vehicles to circle, or so large that traffic goes round it fast.",
    method="The diameter of the ring's outer edge, against the usual range for its lanes. Below it fails, except that "
    "a compact ring of one lane warns. Above it warns.",
    values=("ring_least_diameter", "ring_most_diameter", "ring_compact_diameter"),
    each=whole,
)
def diameter(at: MeasuredRoundabout, ring: Roundabout) -> Iterator[Finding]:
    least, most = (at.standard.at(f"ring_{end}_diameter", ring.lanes) for end in ("least", "most"))
    compact = at.standard["ring_compact_diameter"] if ring.lanes == 1 else None
    status: Status = "warn" if ring.diameter > most else at_least(ring.diameter, least, compact)
    message = say(
        "The ring is {size:g} m across; with {lanes} lane(s), {least:g} to {most:g} m is usual.",
        size=ring.diameter,
        lanes=ring.lanes,
        least=least,
        most=most,
    )
    cites = cite("ring_least_diameter", "ring_most_diameter", at=ring.lanes)
    required = most if ring.diameter > most else least
    yield Finding("*", status, required, ring.diameter, message, remedies=resize(ring), cites=cites)


@rule(
    "roundabout.ring_width",
    say("Width of the ring"),
    unit="m",
    protects="A ring that pinches the traffic which enters it, or is wide enough to overtake on.",
    method="Its width without the apron, against that of the widest entry. Narrower fails; too much wider warns.",
    values=("ring_most_width",),
    each=whole,
)
def ring_width(at: MeasuredRoundabout, ring: Roundabout) -> Iterator[Finding]:
    entry = max(map(ring.entry_width, ring.entries))
    most = at.standard["ring_most_width"] * entry
    message = say("The ring is {width:g} m wide, and its widest entry {entry:g} m.", width=ring.width, entry=entry)
    status: Status = "warn" if ring.width > most + 1e-6 else at_least(ring.width, entry)
    match = Remedy(say("Give the ring as many lanes as its widest entry has."))
    yield Finding("*", status, most if status == "warn" else entry, ring.width, message, remedies=[match])


@rule(
    "roundabout.entry_width",
    say("Entry width"),
    unit="m",
    protects="An entry too narrow for a truck, or so wide that one more file of traffic forms in it.",
    method="From the left end of the give-way line, square to the kerb. Above the usual range it warns; below that, "
    "or with room for another lane, it fails.",
    values=("ring_entry_least_width", "ring_entry_most_width", "ring_entry_spare_lane"),
    each=entries,
)
def entry_width(at: MeasuredRoundabout, arm: Arm) -> Iterator[Finding]:
    lanes, width = arm.leg.entry.lanes, at.ring.entry_width(arm)
    least, most = (at.standard.at(f"ring_entry_{end}_width", lanes) for end in ("least", "most"))
    status = at_most(width, most, least + at.standard["ring_entry_spare_lane"]) if width >= least else "fail"
    message = say(
        "The entry of leg {leg} is {width:g} m wide; {least:g} to {most:g} m is usual.",
        leg=arm.leg.name,
        width=width,
        least=least,
        most=most,
    )
    cites = cite("ring_entry_least_width", "ring_entry_most_width", at=lanes)
    cites += cite("ring_entry_spare_lane") if width > most else ()
    required = most if width > most else least
    yield Finding(arm.leg.name, status, required, width, message, remedies=resize(at.ring), cites=cites)


@rule(
    "roundabout.entry_radius",
    say("Entry radius"),
    unit="m",
    protects="An entry so abrupt that drivers strike the island, or so gentle that they do not slow.",
    method="The radius of the entry's kerb. Outside the usual range it warns, as where close legs share one kerb. "
    "Two lanes need more than one, or the path in the right lane cuts across that in the left.",
    values=("ring_entry_least_radius", "ring_paired_entry_radius", "ring_entry_most_radius"),
    each=entries,
)
def entry_radius(at: MeasuredRoundabout, arm: Arm) -> Iterator[Finding]:
    radius = at.ring.corner_after(arm).radii[0]
    tables = least_entry_radius(arm.leg.entry.lanes), "ring_entry_most_radius"
    least, most = (at.standard[name] for name in tables)
    message = say(
        "The entry kerb of leg {leg} has a radius of {radius:g} m; {least:g} to {most:g} m is usual.",
        leg=arm.leg.name,
        radius=radius,
        least=least,
        most=most,
    )
    status: Status = "pass" if least <= radius <= most else "warn"
    apart = Remedy(say("Use a larger ring, or open the angle to the next leg."))
    yield Finding(arm.leg.name, status, most if radius > most else least, radius, message, (), [apart], cite(*tables))


def _crossed(at: MeasuredRoundabout) -> list[Arm]:
    return [arm for arm in at.ring.arms if arm.splitter and arm.leg.spec.keys.crosswalks]


@rule(
    "roundabout.refuge",
    say("Refuge width"),
    unit="m",
    protects="A splitter island too narrow for people to wait on between the two halves of a crossing.",
    method="The least width of the island where the crosswalk passes through it.",
    values=("ring_refuge",),
    each=_crossed,
)
def refuge(at: MeasuredRoundabout, arm: Arm) -> Iterator[Finding]:
    width, least = round(at.paving.refuge(arm), 2), at.standard["ring_refuge"]
    message = say("The refuge on leg {leg} is {width:g} m wide.", leg=arm.leg.name, width=width)
    yield Finding(arm.leg.name, at_least(width, least), least, width, message, remedies=resize(at.ring))


def _bypasses(at: MeasuredRoundabout) -> Sequence[Bypass]:
    return at.ring.bypasses


@rule(
    "roundabout.bypass_width",
    say("Bypass width"),
    unit="m",
    protects="A bypass too narrow to pass a kerb at speed, or so wide that two files of traffic form in it.",
    method="Between its kerbs, against the least for an entry of one lane. With room for another lane, it fails.",
    values=("ring_entry_least_width", "ring_entry_spare_lane"),
    each=_bypasses,
)
def bypass_width(at: MeasuredRoundabout, bypass: Bypass) -> Iterator[Finding]:
    width, least = bypass.size.width, at.standard.at("ring_entry_least_width", 1)
    most = least + at.standard["ring_entry_spare_lane"]
    message = say(
        "The bypass of corner {corner} is {width:g} m wide; {least:g} to {most:g} m holds one file of traffic.",
        corner=bypass.name,
        width=width,
        least=least,
        most=most,
    )
    status, required = (at_most(width, most), most) if width > most else (at_least(width, least), least)
    cites = cite("ring_entry_least_width", at=1) + cite("ring_entry_spare_lane")
    yield Finding(bypass.name, status, required, width, message, remedies=[resize_bypass(bypass)], cites=cites)


def resize_bypass(bypass: Bypass) -> Remedy:
    """The usual width, and as much more as a long vehicle may need."""
    leg, width = bypass.leg(1), mouth_width(1, bypass.standard) + MOST_WIDENING
    words = say("Set slip_width = {width:g} on leg {leg}.", width=width, leg=leg.name)
    return Remedy(words, on_leg(leg, slip_width=width))
