"""The checks of each terminal and of its ramp's alignment."""

from __future__ import annotations

import math
from collections.abc import Iterator

from cadgen.geometry.roots import round_up
from cadgen.geometry.traverse import least_radius
from cadgen.layouts.checks import Check, at_least, at_most
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.words import Phrase, say


def ramp_checks(ramp: Ramp) -> Iterator[Check]:
    terminal, name = ramp.terminal, ramp.name
    standard, main, speed = terminal.standard, terminal.main.speed, terminal.section.speed

    def check(
        id_: str,
        title: Phrase,
        provided: float,
        table: str,
        column: float,
        key: str,
        value: float | None = None,
        limit: float | None = None,
        unit: str = "m",
        working: tuple[Phrase, ...] = (),
    ) -> Check:
        required = standard.at(table, column)
        return Check(
            id=id_,
            title=title,
            subject=name,
            status=at_least(provided, required, limit),
            required=required,
            provided=provided,
            unit=unit,
            basis=standard.basis(table, column),
            message=say(
                "Ramp {name}, {part}: {provided:.1f} against {required:g}.",
                name=name,
                part=title,
                provided=provided,
                required=required,
            ),
            working=working,
            remedies=(say("Set {key} = {value:g} on ramp {name}.", key=key, value=value or required, name=name),),
        )

    yield check(
        "terminal.speed_change",
        say("Speed-change lane"),
        terminal.speed_change,
        terminal.table("lane"),
        main,
        "speed_change",
    )
    yield check("terminal.taper", say("Terminal taper"), terminal.taper, terminal.table("taper"), main, "taper")
    if terminal.limits_divergence:
        rate, length = (
            terminal.speed_change / terminal.gore,
            round_up(terminal.gore * standard.at("exit_divergence", main), 1),
        )
        working = say(
            "Lane length / gore width = {length:g} / {gore:.2f}", length=terminal.speed_change, gore=terminal.gore
        )
        yield check(
            "terminal.divergence",
            say("Divergence, one in"),
            rate,
            "exit_divergence",
            main,
            "speed_change",
            length,
            unit="ratio",
            working=(working,),
        )
    if math.isfinite(radius := least_radius(ramp.route.path)):
        yield check(
            "ramp.radius",
            say("Ramp radius"),
            radius,
            "ramp_radius_general",
            speed,
            "radius",
            limit=standard.at("ramp_radius_limit", speed),
        )
    sharpest = max(ramp.route.path.elements, key=lambda element: abs(element.sharpness))
    if sharpest.sharpness:
        change = abs(sharpest.sharpness) * sharpest.length
        working = say(
            "A = sqrt(length / change of curvature) = sqrt({length:.1f} / {change:.6f})",
            length=sharpest.length,
            change=change,
        )
        length = round_up(standard.at("ramp_clothoid", speed) ** 2 * change, 1)
        yield check(
            "ramp.clothoid",
            say("Clothoid A"),
            abs(sharpest.sharpness) ** -0.5,
            "ramp_clothoid",
            speed,
            "spiral",
            length,
            working=(working,),
        )
    if ramp.miss > 0.002:
        yield Check(
            id="ramp.tie_in",
            title=say("Miss at the nose"),
            subject=name,
            status=at_most(ramp.miss, 0.05, math.inf),
            required=0.05,
            provided=ramp.miss,
            unit="m",
            basis="unconfirmed",
            message=say(
                "The alignment of ramp {name} passes {miss:.3f} m from where the terminal ends; a curve ties it in.",
                name=name,
                miss=ramp.miss,
            ),
            remedies=(say("Move the nose or the alignment to close the {miss:.3f} m.", miss=ramp.miss),),
        )
