"""What the traffic model finds at a junction: its checks, its JSON, and the sheet with the two charts."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from cadgen.geometry.roots import round_down, round_up
from cadgen.layouts.checks import Check, at_most
from cadgen.layouts.figures import Chart, Mark, Series
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.plan import Plate
from cadgen.layouts.tables import Table
from cadgen.solve.bay import Bay, lane_capacity
from cadgen.solve.traffic import Approach, Outcome, Stream, Traffic, finite, recommend
from cadgen.words import Phrase, say

CONTROLS = {"yield": say("plain yield"), "bay": say("waiting bay"), "signal": say("signals")}
_OVERFLOWS = (0.02, 0.01, 0.005)


@dataclass(frozen=True)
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
        return "signal" if self.junction.site.control == "signal" else "bay" if self.junction.bays else "yield"

    def approach(self, name: str) -> Approach:
        return next(approach for approach in self.traffic.approaches if approach.name == name)

    def summary(self) -> dict[str, Any]:
        return {
            "delay": {name: finite(self.outcomes[name].delay) if name in self.outcomes else None for name in CONTROLS},
            "recommended": self.recommended,
            "cycle": self.outcomes["signal"].cycle,
            "streams": [
                {**vars(s), "delay": finite(s.delay), "saturation": finite(s.saturation)} for s in self.built.streams
            ],
        }

    def checks(self) -> Iterator[Check]:
        standard = self.junction.standard
        for approach in self.traffic.approaches:
            worst = max((s for s in self.built.streams if s.leg == approach.name), key=lambda s: round(s.saturation, 9))
            usable = standard["practical_saturation"] * worst.capacity
            remedies = [say("Bring its flow down to {flow:g} pcu/h a lane, or add a lane.", flow=round_down(usable, 1))]
            if self.recommended != self.control:
                delay = self.outcomes[self.recommended].delay
                remedies.append(
                    say("Use {control}: mean delay {delay:.1f} s.", control=CONTROLS[self.recommended], delay=delay)
                )
            yield Check(
                id="traffic.capacity",
                title=say("Lane capacity"),
                subject=approach.name,
                status=at_most(worst.flow, usable, worst.capacity),
                required=worst.flow,
                provided=worst.capacity,
                unit="pcu/h",
                basis=standard.basis("saturation_flow" if worst.rank in (None, 1) else "gap_one_way"),
                message=say(
                    "The busiest lane of leg {leg} ({moves}) carries {flow:.0f} pcu/h of a possible {capacity:.0f}; "
                    "its 95% queue is {queue:.1f} cars.",
                    leg=approach.name,
                    moves=worst.moves,
                    flow=worst.flow,
                    capacity=worst.capacity,
                    queue=worst.queue,
                ),
                working=(self._capacity_working(worst),),
                remedies=tuple(remedies),
            )

    def _capacity_working(self, stream: Stream) -> Phrase:
        full = self.junction.standard["saturation_flow"]
        if stream.rank in (None, 1):
            return say(
                "c = saturation flow x share of green = {full:g} x {share:.3f} = {capacity:.0f} pcu/h",
                full=full,
                share=stream.capacity / full,
                capacity=stream.capacity,
            )
        return say(
            "Rank {rank}: c = (1 - x) v exp(-v tc / 3600) / (1 - exp(-v tf / 3600)) = {capacity:.0f} pcu/h, where v "
            "is the conflicting flow and x the saturation of any left turn of higher rank",
            rank=stream.rank,
            capacity=stream.capacity,
        )

    def plate(self) -> Plate:
        charts = [self._overflow_chart()] if self.bays else []
        notes = [
            say(
                "Recommended: {control}, which has the least delay of those that cope.",
                control=CONTROLS[self.recommended],
            ),
            say(
                "Flows and capacities are pcu/h for one lane. Delays are seconds, over a {minutes:g} minute peak. "
                "Queues are cars, at the 95th percentile.",
                minutes=60 * self.junction.standard["analysis_period"],
            ),
            say(
                "Signals have two phases and a {cycle:.0f} s cycle; turning traffic is taken as unopposed.",
                cycle=self.outcomes["signal"].cycle,
            ),
        ]
        if any(leg.spec.keys.left_waiting_area for leg in self.junction.legs):
            notes.append(say("Left-turn waiting areas need a phase for left turns, which these figures leave out."))
        if self.bays and not self.junction.bays:
            notes.append(
                say(
                    "No bay is drawn. Its figures are for a central strip {width:g} wide.",
                    width=self.junction.demand.section_width,
                )
            )
        return Plate(
            say("Traffic"), (*charts, self._delay_chart()), (self._control_table(), self._stream_table()), tuple(notes)
        )

    def _control_table(self) -> Table:
        rows = tuple(
            (CONTROLS[name], _number(o.delay, 2), _number(o.saturation, 2)) for name, o in self.outcomes.items()
        )
        return Table(say("Controls compared"), (say("Control"), say("Mean delay"), say("Worst flow / capacity")), rows)

    def _stream_table(self) -> Table:
        header = (say("Leg"), say("Moves"), say("Rank"), say("Flow"), say("Capacity"), say("Delay"), say("Queue"))
        rows = tuple(
            (
                say("{leg}, bay", leg=s.leg) if s.in_bay else s.leg,
                s.moves,
                str(s.rank or "-"),
                f"{s.flow:.0f}",
                f"{s.capacity:.0f}",
                _number(s.delay, 1),
                f"{s.queue:.1f}",
            )
            for s in self.built.streams
        )
        return Table(say("Lanes as drawn"), header, rows)

    def _overflow_chart(self) -> Chart:
        def load(name: str) -> tuple[float, str]:
            minor = self.approach(name)
            return self.bays[name].overflow(minor.flow("LT"), self.traffic.bay_capacity(minor)), name

        name = max(self.bays, key=load)
        bay, minor = self.bays[name], self.approach(name)
        here = complex(self.traffic.flow(minor.far, "TR"), minor.flow("LT"))
        flows = [max(1600, round_up(1.2 * here.real, 200)) * step / 40 for step in range(41)]
        capacities = [lane_capacity(flow, self.junction.standard) for flow in flows]
        series = tuple(
            Series(f"{limit:.1%}", flows, [bay.largest_flow(capacity, limit) for capacity in capacities])
            for limit in _OVERFLOWS
        )
        title = say("Overflow of the bay: {lanes} lane(s) of {cars} car(s)", lanes=bay.lanes, cars=bay.cars)
        axes = say("Major flow, one way (pcu/h)"), say("Minor flow through the bay (pcu/h)")
        return Chart(
            title, *axes, series, (Mark(here, say("This design") if self.junction.bays else say("With a bay here")),)
        )

    def _delay_chart(self) -> Chart:
        approaches = self.traffic.approaches
        now = max((approach.flow("LTR") for approach in approaches if not approach.major), default=0)
        flows = [max(600, round_up(1.5 * now, 100)) * step / 40 for step in range(41)]

        def grown(approach: Approach, flow: float) -> Approach:
            if approach.major:
                return approach
            shares = {move: part / now for move, part in approach.flows.items()} if now else {approach.uses[0][-1]: 1}
            return replace(approach, flows={move: share * flow for move, share in shares.items()})

        found = [
            Traffic([grown(a, flow) for a in approaches], self.junction.standard).compare(self.bays) for flow in flows
        ]
        series = tuple(
            Series(CONTROLS[name], flows, [outcomes[name].delay for outcomes in found]) for name in self.outcomes
        )
        top = max(2.5 * found[0]["signal"].delay, 20, min(1.3 * self.built.delay, 300))
        mark = Mark(
            complex(now, min(self.built.delay, top)),
            say("This design") if self.built.delay <= top else say("This design: off the scale"),
        )
        return Chart(
            say("Mean delay by control"),
            say("Minor flow, one way (pcu/h)"),
            say("Mean delay (s)"),
            series,
            (mark,),
            top,
        )


def _number(value: float, digits: int) -> Phrase | str:
    return say("over capacity") if finite(value) is None else f"{value:.{digits}f}"


def bay_summary(junction: Junction, study: Study | None, name: str) -> dict[str, Any] | None:
    if (bay := junction.bays.get(name)) is None:
        return None
    found: dict[str, Any] = {"width": bay.width, "lanes": bay.lanes, "length": bay.length, "cars": bay.cars}
    if study is None:
        return found | dict.fromkeys(("capacity", "overflow", "largest_flow"))
    minor = study.approach(name)
    capacity = study.traffic.bay_capacity(minor)
    largest = bay.largest_flow(capacity, junction.standard["bay_overflow"])
    return found | {"capacity": capacity, "overflow": bay.overflow(minor.flow("LT"), capacity), "largest_flow": largest}
