"""The keys that intersections and interchanges share."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated, Literal

from cadgen.config.values import Keyword, Prose, Quantity, Table, key, table
from cadgen.standards import Standard

MOST_LANES = 8

Line = Annotated[str, Prose(120)]
Word = Annotated[str, Prose(30)]
Language = Literal["en"]
LaneWidth = Annotated[float, Quantity("m", 2.5, 6)]


class SectionKeys(Table):
    lane_width: LaneWidth | None = key("Width of a lane. Default: by speed")
    median: Annotated[float, Quantity("m", 0, 30)] | None = key(
        "Width of the median, without its marginal strips. Default: none at an intersection, by speed on a mainline"
    )
    marginal_strip: Annotated[float, Quantity("m", 0, 5)] | None = key(
        "Paved strip on each side of the median. Default: by speed where there is a median"
    )
    shoulder: Annotated[float, Quantity("m", 0, 8)] | None = key("Paved shoulder on the right. Default: by speed")


@dataclass(frozen=True)
class Section:
    """A cross-section with every default filled in."""

    speed: float
    lane_width: float
    median: float
    marginal_strip: float
    shoulder: float

    @staticmethod
    def of(keys: SectionKeys, speed: float, median: float, standard: Standard) -> Section:
        strip = standard.at("marginal_strip", speed) if median else 0.0
        shoulder = standard.at("shoulder_divided" if median else "shoulder_undivided", speed)
        return Section(
            speed=speed,
            lane_width=keys.lane_width or standard.at("lane_width", speed),
            median=median,
            marginal_strip=strip if keys.marginal_strip is None else keys.marginal_strip,
            shoulder=shoulder if keys.shoulder is None else keys.shoulder,
        )

    @property
    def reserve(self) -> float:
        """The median with its marginal strips."""
        return self.median + 2 * self.marginal_strip


class DrawingKeys(Table):
    title: Line | None = key("Title of the design. Default: its kind")
    language: Annotated[Language, Keyword(Language)] = key("Language of the sheets, report and checks", "en")
    office: Line = key("Title block: the design office", "")
    project: Line = key("Title block: the project", "")
    number: Word = key("Title block: the drawing number", "")
    designed: Word = key("Title block: who designed it", "")
    checked: Word = key("Title block: who checked it", "")
    approved: Word = key("Title block: who approved it", "")
    date: Word = key("Title block: the date. It is never filled in for you, so that a build can be repeated", "")


class CommonKeys(Table):
    drawing: DrawingKeys = table("Sheets and title block", DrawingKeys)
