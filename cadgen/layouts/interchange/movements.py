"""The turns that an interchange serves, each followed from road to road along its ramps."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from cadgen.frozen import frozen
from cadgen.layouts.interchange.curves import End
from cadgen.layouts.interchange.joints import Joint
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.roadway import CROSSROAD, MAINLINE, SIGNS


@frozen
class Traffic:
    """One direction of the mainline or of the crossroad."""

    road: str
    carriageway: str

    @property
    def name(self) -> str:
        return f"{self.road or 'mainline'} {self.carriageway}"


@frozen
class Turn:
    origin: Traffic
    destination: Traffic
    ramps: tuple[str, ...]


def turns(network: Network) -> Iterator[Turn]:
    """A collector road is no turn of its own, but is part of each that uses it."""
    for ramp in (ramp for ramp in network.ramps if ramp.form != "collector"):
        for (origin, before), (destination, after) in product(_traffic(ramp.start), _traffic(ramp.end)):
            yield Turn(origin, destination, (*before, ramp.name, *after))


def _traffic(end: End | None) -> Iterator[tuple[Traffic, tuple[str, ...]]]:
    """What an end of a ramp joins, with any collector road on the way."""
    if isinstance(end, Joint):
        for carriageway in [end.carriageway] if end.carriageway else SIGNS:
            yield Traffic(CROSSROAD, carriageway), ()
    elif end and isinstance(end.host, Ramp):
        yield Traffic(MAINLINE, end.host.carriageway), (end.host.name,)
    elif end:
        yield Traffic(end.host.name, end.carriageway), ()
