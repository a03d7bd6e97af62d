"""What the traffic model finds at a junction, under the control that is drawn and under the others."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

from cadgen.frozen import frozen
from cadgen.layouts.intersection.junction import Junction
from cadgen.solve.bay import Bay
from cadgen.solve.streams import Approach, Outcome
from cadgen.solve.traffic import Traffic, recommend


@frozen
class Study:
    junction: Junction
    traffic: Traffic
    built: Outcome

    @staticmethod
    def of(junction: Junction) -> Study | None:
        traffic, built = junction.demand.traffic, junction.demand.as_built(junction.bays)
        return Study(junction, traffic, built) if traffic and built else None

    @cached_property
    def bays(self) -> Mapping[str, Bay]:
        """The bay as drawn, or else the one that the section could give."""
        return self.junction.bays or self.junction.demand.bays(self.junction.demand.section_width)

    @cached_property
    def outcomes(self) -> dict[str, Outcome]:
        return self.traffic.compare(self.bays)

    @property
    def recommended(self) -> str:
        return recommend(self.outcomes, self.junction.standard)

    @property
    def control(self) -> str:
        """As `outcomes` names the one that is drawn."""
        if self.junction.site.control == "signal":
            return "signal"
        return "bay" if self.junction.bays else "yield"

    def approach(self, name: str) -> Approach:
        return next(approach for approach in self.traffic.approaches if approach.name == name)
