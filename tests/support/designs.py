"""Small designs that tests vary."""

import tomllib

from tests.support import CONFIGS

TEE = {"kind": "intersection", "shape": "tee", "major": {"speed": 60}, "minor": {"speed": 30}}
FAR = {"north": 3355206.736, "east": 38505412.824, "bearing": 123.5}


def listed(*bearings, control="yield", **keys):
    legs = [{"road": "major" if index < 2 else "minor", "bearing": bearing} for index, bearing in enumerate(bearings)]
    return {
        "kind": "intersection",
        "control": control,
        "major": {"speed": 60},
        "minor": {"speed": 30},
        "legs": legs,
    } | keys


def box(south, west, north, east, **keys):
    return {"points": [[south, west], [south, east], [north, east], [north, west]], **keys}


def straight(speed=100, more=None, **keys):
    return {"kind": "interchange", "mainline": {"speed": speed, "length": 1000, **keys}} | (more or {})


def expressway(speed=120, more=None, **mainline):
    return straight(speed, more, **{"length": 900} | mainline)


def example(name, *without):
    """The data of a shipped config, less some of its tables."""
    data = tomllib.loads((CONFIGS / f"{name}.toml").read_text(encoding="utf-8"))
    return {key: value for key, value in data.items() if key not in without}


def graded(site=TEE, major=None, minor=None, **keys):
    """With `[levels]`. By default the major road climbs through 100 at 1%, and the minor road falls away at 1%."""
    climbing = {"profile": [{"chainage": -900, "height": 91}, {"chainage": 900, "height": 109}]}
    roads = {"major": site["major"] | (climbing if major is None else major)}
    roads["minor"] = site["minor"] | ({"grade": -1} if minor is None else minor)
    return {key: value for key, value in site.items() if key != "swept_paths"} | roads | {"levels": {}} | keys


LAYOUTS = ("diamond", "trumpet A", "trumpet B", "parclo A", "parclo B", "parclo AB", "cloverleaf")


def layout(name, mainline=None, **keys):
    kind, *variant = name.split()
    site = {"kind": "interchange", "layout": kind, "mainline": {"speed": 100} | (mainline or {})}
    return site | dict(zip(["variant"], variant, strict=False)) | keys


def staggered(spacing="min", major=None, minor=None, **keys):
    roads = {"major": {"speed": 60} | (major or {}), "minor": {"speed": 30} | (minor or {})}
    return {"kind": "intersection", "stagger": spacing} | roads | keys
