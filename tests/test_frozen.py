"""`@frozen` behaves as the dataclass that it stands for."""

import pickle
from dataclasses import dataclass, field, replace
from itertools import product

import pytest

from cadgen.frozen import frozen
from cadgen.geometry.element import Element


def declared(decorate):
    @decorate
    class One:
        size: float

    @decorate
    class Many(One):
        name: str = field(default="", compare=False, repr=False)
        table: dict = field(default_factory=dict, hash=False)

    return [One(1), One(2), Many(1), Many(1, "a"), Many(1, table={1: 2}), replace(Many(1, "a"), size=2)]


@pytest.mark.parametrize("measure", [hash, repr])
def test_a_value_has_the_hash_and_the_text_of_a_dataclass(measure):
    assert list(map(measure, declared(frozen))) == list(map(measure, declared(dataclass(frozen=True))))


def test_the_same_values_are_equal():
    ours, usual = (product(declared(decorate), repeat=2) for decorate in (frozen, dataclass(frozen=True)))
    assert [one == other for one, other in ours] == [one == other for one, other in usual]


def test_a_value_can_go_to_another_process():
    assert pickle.loads(pickle.dumps(Element.line(0j, 1j))) == Element.line(0j, 1j)
