"""What model space holds, on layers that are parted so that each viewport can freeze all that it does not show."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import field, replace
from itertools import count
from typing import Literal

from cadgen.drawing import bearings
from cadgen.drawing.layers import ROLES
from cadgen.drawing.scene import BACKGROUND, at_true_size, is_left_bare
from cadgen.drawing.shapes import Dimension, Fill, Insertion, Port, Shape, Sheet, parts
from cadgen.frozen import frozen
from cadgen.output.pens import Pens
from cadgen.output.set_file.wholes import Item, gathered, in_model
from cadgen.views.plan import Plan, View

_TRUE_SIZE = {*ROLES.values(), "ROAD-HIDDEN", "SIGHT-LINE", "SIGHT-BLOCKED"}
Seat = tuple[int, int]
"""A sheet's number, and the index of one of its windows."""
Kind = Literal["background", "road", "notes"]


@frozen
class ModelLayer:
    """`turn` takes notes from the model to the paper that they were lettered for."""

    name: str
    kind: Kind
    seen_from: frozenset[Seat]
    turn: complex = 1
    items: list[Item] = field(default_factory=list, compare=False)


def model_of(plan: Plan, paint: Sequence[Fill], sheets: Sequence[Sheet], pens: Pens) -> list[ModelLayer]:
    ports = {(number, index): port for number, s in enumerate(sheets, 1) for index, port in enumerate(s.ports)}
    layers: dict[ModelLayer, ModelLayer] = {}

    def add(item: Item, kind: Kind, seen_from: frozenset[Seat], turn: complex = 1) -> None:
        layer = ModelLayer(pens.name(item.layer), kind, seen_from, turn)
        layers.setdefault(layer, layer).items.append(item)

    for item, seen_from in _true_size(plan, paint, ports):
        add(item, "background" if item.layer in BACKGROUND else "road", seen_from)
    for seat, port in ports.items():
        for item in _notes(port):
            add(item, "notes", frozenset([seat]), port.window.turn)
    return list(_named(list(layers)))


def _true_size(plan: Plan, paint: Sequence[Fill], ports: dict[Seat, Port]) -> Iterator[tuple[Item, frozenset[Seat]]]:
    """The road, and then what only some views add to it: each thing once, with the windows that show it."""
    views = {index: view for index, view in enumerate(plan.views) if isinstance(view, View)}
    everywhere, toned = frozenset(ports), frozenset(seat for seat in ports if not views[ports[seat].view].bare)
    for shape in (*parts(at_true_size(plan.features)), *paint):
        yield shape.of if isinstance(shape.of, Insertion) else shape, toned if is_left_bare(shape.layer) else everywhere
    added: dict[Item, frozenset[Seat]] = defaultdict(frozenset)
    for index, view in views.items():
        seats = frozenset(seat for seat, port in ports.items() if port.view == index)
        for shape in parts(at_true_size(view.features, view.sights)):
            if not (view.bare and is_left_bare(shape.layer)):
                added[shape] |= seats
    yield from added.items()


def _is_true_size(shape: Shape) -> bool:
    return shape.layer in _TRUE_SIZE or shape.layer.startswith("MARK-")


def is_on_paper(shape: Shape) -> bool:
    """Whether it is of a north arrow, a scale bar or a sign's symbol, which have no place on the ground."""
    is_symbol = not isinstance(shape, Dimension) and isinstance(shape.of, Insertion)
    return shape.layer == bearings.LAYER or (is_symbol and not _is_true_size(shape))


def _notes(port: Port) -> Iterator[Item]:
    own = (shape for shape in port.shapes if not (_is_true_size(shape) or is_on_paper(shape)))
    return (placed for item in gathered(own, port.window) for placed in in_model(item, port.window))


def _named(layers: Sequence[ModelLayer]) -> Iterator[ModelLayer]:
    """A layer that is parted keeps its name for the general plan. Other parts add their first sheet's number."""
    uses, taken = Counter(layer.name.casefold() for layer in layers), set[str]()
    for layer in layers:
        sheet, window = min(layer.seen_from, default=(1, 0))
        is_plain = sheet == 1 or uses[layer.name.casefold()] == 1
        stem = layer.name if is_plain else f"{layer.name}-{sheet:02d}" + (f".{window + 1}" if window else "")
        names = (f"{stem}_{number}" if number > 1 else stem for number in count(1))
        name = next(n for n in names if n.casefold() not in taken and (n == layer.name or n.casefold() not in uses))
        taken.add(name.casefold())
        yield replace(layer, name=name)
