"""How much of a survey was read, and in what unit."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cadgen.checks.check import Remedy
from cadgen.checks.measures.site import MeasuredSite
from cadgen.checks.rule import Finding, rule
from cadgen.words import listing, say

if TYPE_CHECKING:
    from cadgen.config.site.survey import Survey


def _surveys(site: MeasuredSite) -> list[Survey]:
    return [survey] if (survey := site.design.surroundings.survey) else []


@rule(
    "survey.unread",
    say("Survey objects not read"),
    unit="",
    protects="A pass that rests on a survey of which a part was never read.",
    method="What CAD shows in the model and cadgen cannot turn into lines, counted by layer: external references, "
    "proxy objects, solids, pictures, damaged entities, and points on an obstacle layer. Any warns.",
    basis="user",
    each=_surveys,
)
def unread(_: MeasuredSite, survey: Survey) -> Iterator[Finding]:
    redraw = Remedy(say("In CAD, bind references, explode other objects or draw round them, and save the DXF again."))
    for layer, kinds in sorted(survey.unread.items()):
        things = listing([say("{count} x {kind}", count=count, kind=kind) for kind, count in kinds.items()], "; ")
        message = say("Layer {layer} of the survey has what cannot be read: {things}.", layer=layer, things=things)
        yield Finding(layer[:40], "warn", 0.0, kinds.total(), message, remedies=[redraw])
    if survey.is_damaged:
        message = say("The survey's file is damaged or cut short. What could be recovered was read.")
        yield Finding("*", "warn", None, None, message, remedies=[Remedy(say("Save it again from CAD."))])
    elif not survey.unread:
        message = say(
            "{lines} lines of the survey were read. Left out, as CAD hides them: {hidden}.",
            lines=len(survey.lines),
            hidden=survey.hidden.total(),
        )
        yield Finding("*", "pass", 0.0, 0.0, message)


@rule(
    "survey.hidden",
    say("Obstacle layer hidden"),
    unit="",
    protects="Obstacles that are left out because their layer was frozen or off when the survey was saved.",
    method="The entities on each obstacle layer that is frozen or switched off. Any warns.",
    basis="user",
    each=_surveys,
)
def hidden(_: MeasuredSite, survey: Survey) -> Iterator[Finding]:
    for layer, count in sorted(survey.switched_off.items()):
        message = say(
            "Layer {layer} is frozen or off, so what is on it ({count}) is not taken as obstacles.",
            layer=layer,
            count=count,
        )
        show = Remedy(say("Thaw the layer and switch it on in CAD, or leave it out of survey.obstacle_layers."))
        yield Finding(layer[:40], "warn", 0.0, count, message, remedies=[show])


@rule(
    "survey.units",
    say("Units of the survey"),
    unit="",
    protects="A survey read at the wrong size, so that its obstacles stand in the wrong places.",
    method="Unless survey.units is given, it warns if the file names another unit but would fit the site in metres, "
    "or if most of its lines are far too long and another unit would fit.",
    basis="user",
    each=_surveys,
)
def units(site: MeasuredSite, survey: Survey) -> Iterator[Finding]:
    if rival := site.around.rival_unit:
        message = say(
            "The survey was read at {metres:.6g} m to the unit, but it would also fit the site in {unit}.",
            metres=survey.metres,
            unit=rival,
        )
        words = say('Set survey.units to the unit that it was drawn in, such as "{unit}".', unit=rival)
        yield Finding("*", "warn", None, None, message, remedies=[Remedy(words)])
