"""A ramp: a one-way road from a nose to another nose, to a junction, to a fork, or to nowhere."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from cadgen.errors import InputError, refuse
from cadgen.geometry.joints import smoothed
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.layouts.curve_widening import CurveWidening
from cadgen.layouts.interchange.curves import End
from cadgen.layouts.interchange.joints import Joint
from cadgen.layouts.interchange.roadway import Roadway, Widening, widened
from cadgen.layouts.interchange.terminals import Terminal, ordered
from cadgen.layouts.levels import Surfacing
from cadgen.layouts.road import Road, Side, line_outset
from cadgen.layouts.route import Route

Form = Literal["direct", "semi-direct", "loop", "collector"]


@dataclass(frozen=True, eq=False, kw_only=True)
class Ramp(Roadway):
    """Its chainage runs with its traffic. `terminal` is its end on the mainline, or the one nearer to that."""

    terminal: Terminal
    far: End | None = None
    miss: float = 0.0
    """How far a given alignment passed from where it had to."""
    form: Form = "direct"

    @property
    def start(self) -> End | None:
        return self.terminal if self.terminal.is_exit else self.far

    @property
    def end(self) -> End | None:
        return self.far if self.terminal.is_exit else self.terminal

    @property
    def terminals(self) -> list[Terminal]:
        return [end for end in (self.terminal, self.far) if isinstance(end, Terminal)]

    @property
    def carriageway(self) -> str:
        """The mainline's that it serves."""
        host = self.terminal.host
        return host.carriageway if isinstance(host, Ramp) else self.terminal.carriageway

    def at(self, terminal: Terminal, distance: float = 0.0) -> float:
        """Its own chainage, a distance from one of its noses."""
        return self.road.axis.start + distance if terminal.is_exit else self.road.axis.end - distance

    def outwards(self, terminal: Terminal, offset: Offset, near: float, far: float) -> Path:
        """One of its lines between two distances from a nose, traced away from that nose."""
        line = self.road.line(offset, *ordered(self.at(terminal, near), self.at(terminal, far)))
        return line if terminal.is_exit else line.reversed()


def runs_into(ramp: Ramp, road: str) -> InputError:
    """`road` is in words."""
    problem = f"ramp {ramp.name} runs into {road} or into itself"
    return refuse(f"{problem}; change its radius, or give it a shorter length", *ramp.terminal.key)


def ramp_route(terminal: Terminal, outward: Path) -> Route:
    """`outward` is the middle of the lanes, traced away from the nose."""
    elements = Path.of(outward if terminal.is_exit else outward.reversed()).elements
    return Route(Path(tuple(half for element in elements for half in element.one_handed())), terminal.name)


def _lane_edges(terminal: Terminal, axis: Path, ends: Sequence[End | None]) -> tuple[Offset, ...]:
    """Each curve is widened on its inside; but beside a fork, away from the other ramp."""
    section, lanes = terminal.section, terminal.keys.lanes
    on_left = on_right = Offset()
    forks = [end.widening if isinstance(end, Joint) else None for end in ends]
    if terminal.keys.widens_curves or any(forks):
        curves = CurveWidening(section.lane_width, lanes, terminal.standard)
        first, last = (None if end is None else fork or 0.0 for end, fork in zip(ends, forks, strict=True))
        if forks == [None, None]:
            on_left, on_right = (curves.along(axis, hand, ends=(first, last)) for hand in (1, -1))
        else:
            on_right = curves.along(axis, ends=(first, last))
    left = Offset(terminal.width / 2)
    return tuple(
        left + on_left * (lanes - lane) - on_right * lane - lane * section.lane_width for lane in range(lanes + 1)
    )


def build_ramp(terminal: Terminal, far: End | None, route: Route, widenings: Sequence[Widening]) -> Ramp:
    section, standard = terminal.section, terminal.standard
    ends = (terminal, far) if terminal.is_exit else (far, terminal)
    edges, sides = _lane_edges(terminal, route.path, ends), []
    for sign, own, shoulder in ((1, edges[:1], section.marginal_strip), (-1, edges, section.shoulder)):
        edge_line = own[-1] + sign * line_outset(shoulder, standard["line_width"])
        kerb = own[-1] + widened(widenings, terminal.name, sign, "shoulder") + sign * shoulder
        sides.append(Side(sign, edges[0], own, edge_line, kerb))
    first, last = (None if end is None or end.tie.fall is None else (-end.tie.fall, end.tie.fall) for end in ends)
    before, after = (end.undrawn if isinstance(end, Joint) else 0.0 for end in ends)
    return Ramp(
        terminal.name,
        route,
        Road(smoothed(route.path), sides[0], sides[1]),
        Surfacing(terminal.keys, section, standard, terminal.keys.lanes / 2, crowned=False),
        (first, last),
        (before, after),
        terminal.tie.level,
        terminal=terminal,
        far=far,
    )
