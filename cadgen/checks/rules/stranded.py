"""A flow that has no lane, at a junction or a roundabout."""

from __future__ import annotations

from cadgen.checks.check import Remedy, Status
from cadgen.checks.rule import Finding
from cadgen.layouts.intersection.demand import Stranded
from cadgen.words import say


def stranded_finding(lost: Stranded) -> Finding:
    message = say(
        "Leg {leg} is given {flow:g} pcu/h for move {move}, but has no lane for it. Capacity is judged without it.",
        leg=lost.leg.name,
        flow=lost.flow,
        move=lost.move,
    )
    mend = Remedy(say("Give the move a lane, or add its flow to the move that those drivers will make."))
    status: Status = "warn" if lost.taken else "fail"
    return Finding(f"{lost.leg.name} {lost.move}", status, lost.flow, 0.0, message, remedies=[mend])
