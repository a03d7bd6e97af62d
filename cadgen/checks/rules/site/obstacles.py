"""Obstacles that stand where the road is to be, or nowhere near it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadgen.checks.check import Remedy
from cadgen.checks.measures.site import MeasuredSite
from cadgen.checks.missing import NO_SURVEY
from cadgen.checks.rule import Finding, rule
from cadgen.layouts.obstacles import Neighbourhood
from cadgen.words import Phrase, say


def _known(site: MeasuredSite) -> list[Neighbourhood]:
    return [site.around] if site.around.known else []


def _unknown(site: MeasuredSite) -> Phrase | None:
    return None if site.around.known else NO_SURVEY


@rule(
    "obstacle.pavement",
    say("Obstacle on the pavement"),
    unit="m2",
    protects="A building, wall or tree that stands where the road is to be.",
    method="The part of each obstacle, of any height, that lies on the pavement as drawn. Medians and raised islands "
    "are not pavement. An outline that surrounds all the roads is a fence, and only its line counts.",
    basis="user",
    each=_known,
    lacks=_unknown,
)
def pavement(site: MeasuredSite, around: Neighbourhood) -> Iterator[Finding]:
    for found in site.on_pavement:
        message = say("{name} stands on the pavement, over {size}.", name=found.name, size=found.size)
        clear = Remedy(say("Move the road, or clear {name} and take it out of the obstacles.", name=found.name))
        yield Finding(found.name, "fail", 0.0, found.part.area or None, message, remedies=[clear])
    if not site.on_pavement:
        message = say("No obstacle stands on the pavement, as far as it is drawn.")
        if around.fences:
            fences = ", ".join(around.fences)
            message = say("No obstacle stands on the pavement. Taken as a fence round the site: {names}.", names=fences)
        yield Finding("*", "pass", 0.0, 0.0, message)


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
