"""Obstacles that stand where the road is to be, or nowhere near it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadgen.checks.check import Remedy
from cadgen.checks.measures.site import SEARCHED, MeasuredSite
from cadgen.checks.missing import without_survey
from cadgen.checks.remedies import clearing
from cadgen.checks.rule import Finding, rule
from cadgen.config.site.surroundings import Obstacle
from cadgen.layouts.obstacles import Neighbourhood
from cadgen.words import Phrase, say


def _cleared(site: MeasuredSite) -> Sequence[Obstacle]:
    return site.around.cleared


def _known(site: MeasuredSite) -> list[Neighbourhood]:
    return [site.around] if site.around.known else []


@rule(
    "obstacle.pavement",
    say("Obstacle on the pavement"),
    unit="m2",
    protects="A building, wall or tree that stands where the road is to be.",
    method="The part of each obstacle, of any height, that lies on the pavement as drawn. Medians and raised islands "
    "are not pavement. An outline that surrounds all the roads is a fence, and only its line counts. Beyond its "
    "drawing, each leg of an intersection is followed to 300 m from the centre, where an obstacle warns.",
    basis="user",
    each=_known,
    lacks=without_survey,
)
def pavement(site: MeasuredSite, around: Neighbourhood) -> Iterator[Finding]:
    for found in site.on_pavement:
        message = say("{name} stands on the pavement, over {size}.", name=found.name, size=found.size)
        clear = Remedy(
            say("Move the road, or clear {name} and list it under cleared.", name=found.name), clearing(found)
        )
        yield Finding(found.name, "fail", 0.0, found.part.area or None, message, remedies=[clear])
    further = list(site.further_on())
    for leg, found in further:
        message = say(
            "{name} stands in the way of leg {leg}, beyond the length that is drawn, over {size}.",
            name=found.name,
            leg=leg,
            size=found.size,
        )
        steer = Remedy(say("Give leg {leg} an alignment that misses it, or clear it.", leg=leg), clearing(found))
        yield Finding(f"{found.name} {leg}", "warn", 0.0, found.part.area or None, message, remedies=[steer])
    if not site.on_pavement and not further:
        yield Finding("*", "pass", 0.0, 0.0, _all_clear(site, around))


def _all_clear(site: MeasuredSite, around: Neighbourhood) -> Phrase:
    if site.onward:
        clear = say("No obstacle stands on the pavement, or on a leg within {reach:g} m of the centre.", reach=SEARCHED)
    else:
        clear = say("No obstacle stands on the pavement, as far as it is drawn.")
    if not around.fences:
        return clear
    return say("{clear} Taken as a fence round the site: {names}.", clear=clear, names=", ".join(around.fences))


@rule(
    "obstacle.cleared",
    say("Obstacle to be taken away"),
    unit="m2",
    protects="A design that passes only once something is demolished, and is built without that being done.",
    method="Each obstacle that is listed under `cleared` warns, so that every output carries it.",
    basis="user",
    each=_cleared,
)
def cleared(site: MeasuredSite, obstacle: Obstacle) -> Iterator[Finding]:
    message = say("The checks take {name} to have been cleared, as marked on the plan.", name=obstacle.name)
    remove = Remedy(say("See that it is taken away before the road opens."))
    yield Finding(obstacle.name, "warn", None, obstacle.shape.area or None, message, remedies=[remove])


def _filled_fences(site: MeasuredSite) -> list[str]:
    """The innermost edge of each fill that surrounds the roads, unless they stand in a hole of it."""
    surroundings = site.design.surroundings
    if not (surroundings.survey and site.around.fences):
        return []
    fences = {one.shape.bounds: one for one in surroundings.obstacles if one.name in site.around.fences}
    names = []
    for edges in surroundings.survey.fills:
        around = [fences[bounds] for bounds in {line.bounds for line in edges} if bounds in fences]
        names += [min(around, key=lambda fence: fence.shape.area).name] if len(around) % 2 else []
    return list(dict.fromkeys(names))


@rule(
    "obstacle.fence",
    say("Taken as a fence"),
    unit="",
    protects="A building, lake or wood that covers the whole site, and passes because it is read as a fence.",
    method="A hatch or solid fill on an obstacle layer of the survey that covers all the roads, warns.",
    basis="user",
    each=_filled_fences,
)
def fence(_: MeasuredSite, name: str) -> Iterator[Finding]:
    message = say(
        "{name} is filled, and covers all the roads. It is taken as a fence, with open ground inside.", name=name
    )
    mend = Remedy(say("If it is solid, the roads stand in it: move them. If it is a fence, waive this check."))
    yield Finding(name, "warn", None, None, message, remedies=[mend])


def _strays(site: MeasuredSite) -> Sequence[tuple[str, float]]:
    return site.around.strays


@rule(
    "obstacle.elsewhere",
    say("Obstacle far from the site"),
    unit="m",
    protects="An obstacle that blocks nothing only because of a slip in its coordinates.",
    method="The distance from the roads to each obstacle typed in the config. Over 5 km warns.",
    basis="user",
    each=_strays,
)
def elsewhere(_: MeasuredSite, stray: tuple[str, float]) -> Iterator[Finding]:
    name, distance = stray
    message = say("{name} is about {distance:.0f} km from the roads.", name=name, distance=distance / 1000)
    mend = Remedy(say("Check its points, each of which is [north, east]."))
    yield Finding(name, "warn", None, round(distance, -2), message, remedies=[mend])
