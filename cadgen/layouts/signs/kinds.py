"""The kinds of sign."""

from __future__ import annotations

from cadgen.frozen import frozen
from cadgen.standards import Standard
from cadgen.words import Phrase, say


@frozen
class Kind:
    """`size` names the design value for its width. `code` is its number in GB 5768.2-2022, where that is known;
    in English, whose sheets have no Chinese font, that is written in pinyin.
    """

    id: str
    name: Phrase
    size: str
    code: Phrase | None = None

    @property
    def is_signal(self) -> bool:
        return self.size == "signal_head_width"

    def width(self, speed: float, standard: Standard) -> float:
        return standard.at(self.size, speed)


NO_ENTRY = Kind("no_entry", say("No entry"), "sign_disc_width")
STOP = Kind("stop", say("Stop sign"), "sign_disc_width", say("Jin {number}", number=1))
GIVE_WAY = Kind("give_way", say("Give-way sign"), "sign_triangle_width", say("Jin {number}", number=2))
SIGNAL = Kind("signal", say("Signal head"), "signal_head_width")
KEEP_RIGHT = Kind("keep_right", say("Keep right"), "sign_disc_width", say("Shi {number}", number=7))
ROUNDABOUT = Kind("roundabout", say("Roundabout sign"), "sign_disc_width", say("Shi {number}", number=9))
PEDESTRIAN_SIGNAL = Kind("pedestrian_signal", say("Pedestrian signal"), "signal_head_width")
CROSSING = Kind("crossing", say("Crosswalk sign"), "sign_disc_width")
EXIT = Kind("exit", say("Exit sign"), "sign_exit_width")
EXIT_AHEAD = Kind("exit_ahead", say("Exit ahead"), "sign_exit_width")
JUNCTION_AHEAD = Kind("junction_ahead", say("Junction ahead"), "sign_triangle_width", say("Jing {number}", number=1))
ROUNDABOUT_AHEAD = Kind("roundabout_ahead", say("Roundabout ahead"), "sign_triangle_width")
MERGE = Kind("merge", say("Merging traffic"), "sign_triangle_width")
SPEED_LIMIT = Kind("speed_limit", say("Speed limit"), "sign_disc_width", say("Jin {number}", number=39))

KINDS = (
    NO_ENTRY,
    STOP,
    GIVE_WAY,
    SIGNAL,
    KEEP_RIGHT,
    ROUNDABOUT,
    PEDESTRIAN_SIGNAL,
    CROSSING,
    EXIT,
    EXIT_AHEAD,
    JUNCTION_AHEAD,
    ROUNDABOUT_AHEAD,
    MERGE,
    SPEED_LIMIT,
)
"""In the order in which they take their places: those with the least choice first."""
