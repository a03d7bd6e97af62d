"""What was taken from each LandXML file and table, what was not, and whether the config counts chainage in one way."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadgen.checks.check import Remedy, Status
from cadgen.checks.measures.site import MeasuredSite
from cadgen.checks.rule import Finding, rule
from cadgen.config.site.alignment import Alignment, Choice
from cadgen.config.site.chainages import letters_for, typed_letters
from cadgen.config.tables.figures import Reading
from cadgen.errors import Key, dotted
from cadgen.words import Phrase, listing, say

_MOST_LISTED = 8
_LONGEST_NAME = 40


def _alignments(site: MeasuredSite) -> list[tuple[Key, Alignment]]:
    """Two legs may name the same one."""
    found = site.design.surroundings.alignments.items()
    return list({(one.name, one.path, one.choice): (where, one) for where, one in found}.values())


def _road(where: Key, alignment: Alignment) -> str:
    return "mainline" if where == ("mainline",) else _short(alignment.name) or dotted(where)


def _first_few(notes: Sequence[Phrase]) -> list[Phrase]:
    more = len(notes) - _MOST_LISTED
    return [*notes[:_MOST_LISTED], *([say("There are {count} more.", count=more)] if more > 0 else [])]


def _short(name: str) -> str:
    return " ".join(name.split())[:_LONGEST_NAME]


@rule(
    "landxml.profile",
    say("Profile from LandXML"),
    unit="",
    protects="A road that is checked on the existing ground, or on a rejected design, in place of its own profile.",
    method="The profile is the one in profile_name, else the one that the file marks as proposed, else the first "
    "that is not marked or named as the ground. It warns if that was a guess, or if there is only the ground.",
    basis="user",
    each=_alignments,
)
def profile(_: MeasuredSite, imported: tuple[Key, Alignment]) -> Iterator[Finding]:
    choice, road = imported[1].choice, _road(*imported)
    if choice.used is None and not choice.others:
        return
    status, sentences = _account(choice)
    if choice.others:
        names = ", ".join(f'"{_short(name)}"' for name in choice.others[:_MOST_LISTED])
        sentences.append(say("Not used: {names}.", names=names))
    words = (
        say("Name the road's profile in {table}.profile_name, or type its own.", table=dotted(imported[0]))
        if choice.used
        else say("Export the design profile too, or type one.")
    )
    subject = f"{road} ({_short(choice.used)})" if choice.used else road
    yield Finding(subject, status, None, None, listing(sentences, " "), remedies=[Remedy(words)])


def _account(choice: Choice) -> tuple[Status, list[Phrase]]:
    if choice.is_typed:
        return "pass", [say("The profile typed in the config is used.")]
    if choice.used is None:
        return "warn", [say("The file has no design profile for this road.")]
    used = say('The profile "{name}" is used.', name=choice.used)
    if choice.is_ground:
        return "warn", [used, say("It seems to be the ground or the existing road, and not a design.")]
    if choice.is_guess:
        return "warn", [used, say("The file does not say which is the design, so this is a guess.")]
    return "pass", [used]


@rule(
    "landxml.unread",
    say("LandXML not read as written"),
    unit="",
    protects="A drawing that differs from the file that it came from, with nobody told.",
    method="It warns of each part of the alignment that is left out, such as superelevation, and of each stated "
    "length, radius or chainage that the coordinates contradict. The rest of the file is only listed.",
    basis="user",
    each=_alignments,
)
def unread(_: MeasuredSite, imported: tuple[Key, Alignment]) -> Iterator[Finding]:
    alignment = imported[1]
    sentences = _first_few(alignment.notes)
    if alignment.beside:
        sentences.append(
            say("The file also holds {parts}, which cadgen does not use.", parts=", ".join(alignment.beside))
        )
    if sentences:
        status: Status = "warn" if alignment.notes else "pass"
        mend = Remedy(say("Mend the file and export it again, or give in the config what cadgen does not read."))
        yield Finding(_road(*imported), status, 0.0, len(alignment.notes), listing(sentences, " "), remedies=[mend])


def _readings(site: MeasuredSite) -> list[tuple[Key, Reading]]:
    return list(site.design.surroundings.readings.items())


@rule(
    "table.unread",
    say("Table not read as written"),
    unit="",
    protects="A road that differs from the table of points, elements or grades that it came from, with nobody told.",
    method="It warns of each column that is not read, and of each stated chainage, tangent, length or angle that "
    "the rest of the table contradicts.",
    basis="user",
    each=_readings,
)
def table_unread(_: MeasuredSite, table: tuple[Key, Reading]) -> Iterator[Finding]:
    key, reading = table
    read = say("{name} is read.", name=_short(reading.name))
    sentences = [read, *_first_few(reading.doubts), *reading.conventions]
    mend = Remedy(say("Mend the table, or start a column's heading with # to pass over it."))
    status: Status = "warn" if reading.doubts else "pass"
    yield Finding(dotted(key), status, 0.0, len(reading.doubts), listing(sentences, " "), remedies=[mend])


def _other_letters(site: MeasuredSite) -> list[tuple[Key, str, str]]:
    """Each key, with its letters and those of its road."""
    keys = site.design.keys
    owns = {road: letters_for(keys, road) for road in keys.roads}
    typed = ((key, letters, own) for road, own in owns.items() for key, letters in typed_letters(keys, road).items())
    return [(key, letters, own) for key, letters, own in typed if letters != own]


@rule(
    "chainage.prefix",
    say("Prefix of a chainage"),
    unit="",
    protects="A chainage of another line, such as the other carriageway's, taken for one of this road.",
    method="Each chainage typed for one road must have the same letters, or a plain K.",
    basis="user",
    each=_other_letters,
)
def prefix(_: MeasuredSite, typed: tuple[Key, str, str]) -> Iterator[Finding]:
    key, letters, own = typed
    message = say(
        "{key} is written with {letters}, but is taken as a chainage of {own}.",
        key=dotted(key),
        letters=letters,
        own=own,
    )
    mend = Remedy(say("Give it as a chainage of {own}.", own=own))
    yield Finding(dotted(key), "warn", None, None, message, remedies=[mend])
