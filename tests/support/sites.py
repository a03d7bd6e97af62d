"""Seeded random designs."""

import random


def junction(seed):
    """Three to six legs at any bearings 15 degrees or more apart, with any sections."""
    rng = random.Random(seed)
    count = rng.choice([3, 3, 4, 4, 5, 6])
    span = rng.choice([360, 360, 360, 200])
    cuts = sorted(rng.uniform(0, span - 15.2 * count) for _ in range(count))
    start = rng.uniform(0, 360)
    bearings = [round((start + cut + 15.2 * index) % 360, 1) for index, cut in enumerate(cuts)]
    first = rng.randrange(count)
    opposite = min(range(count), key=lambda i: abs((bearings[i] - bearings[first]) % 360 - 180))
    majors = {first, opposite if rng.random() < 0.8 else rng.choice([i for i in range(count) if i != first])}
    legs = []
    for index, bearing in enumerate(bearings):
        major = index in majors
        leg = {"name": "ABCDEF"[index], "road": "major" if major else "minor", "bearing": bearing}
        leg |= {key: rng.randint(1, 4 if major else 2) for key in ("lanes_in", "lanes_out")}
        if index not in majors and rng.random() < 0.2:
            leg[rng.choice(["lanes_in", "lanes_out"])] = 0
        for key, values in (
            ("median", [1, 2, 6]),
            ("shoulder", [0, 0.5, 3]),
            ("lane_width", [3, 3.5, 4]),
            ("shift", [-1, 1.5]),
        ):
            if rng.random() < 0.25 and (key != "shift" or leg["lanes_in"] * leg["lanes_out"]):
                leg[key] = rng.choice(values)
        legs.append(leg)
    speed = rng.choice([30, 40, 50, 60, 80, 100])
    return {
        "kind": "intersection",
        "control": rng.choice(["uncontrolled", "yield", "stop", "signal"]),
        "major": {"speed": speed},
        "minor": {"speed": min(speed, rng.choice([20, 30, 40, 60]))},
        "legs": legs,
    }


def channelised(seed):
    """A crossroads or a tee at 25 to 155 degrees, with bays, turning lanes, islands and traffic in combination."""
    rng = random.Random(seed)
    control = rng.choice(["yield", "yield", "stop", "signal", "signal", "uncontrolled"])
    site = {"kind": "intersection", "control": control, "shape": rng.choice(["cross", "cross", "tee"])}
    site["angle"] = round(25 + 130 * (seed * 0.618 % 1), 1)
    for name, speeds, most in (("major", [60, 80], 3), ("minor", [30, 40, 60], 2)):
        site[name] = {"speed": rng.choice(speeds), "lanes": rng.randint(1, most), "median": rng.choice([0, 0, 1, 3, 8])}
        site[name] |= {"left_lanes": rng.choice([0, 1, 1, 2]), "right_lanes": rng.choice([0, 0, 1])}
        if control == "signal" and site[name]["left_lanes"]:
            site[name]["left_waiting_area"] = rng.random() < 0.6
    site["island"] = rng.choice(["none", "raised", "hatched"])
    site["kerb_return"] = rng.choice(["simple", "simple", "three_centred"])
    if control in ("yield", "stop") and rng.random() < 0.6:
        site["waiting_bay"] = rng.choice([{}, {"width": "min"}, {"width": 12, "lanes": 1}, {"width": 4}])
    if rng.random() < 0.6:
        flows = {"major": rng.choice([0, 400, 900, 3000]), "minor": rng.choice([0, 150, 400])}
        site["traffic"] = flows | {"left_share": rng.choice([0, 15]), "right_share": rng.choice([0, 10])}
    if rng.random() < 0.15:
        site["swept_paths"] = {"vehicles": rng.choice(["car", "bus", "truck", "articulated"])}
    return site


def motorway(seed):
    """A curve of any radius and section, with exits and entries of every kind on both carriageways."""
    rng = random.Random(seed)
    speed = rng.choice([60, 80, 100, 120])
    main = {"speed": speed, "lanes": rng.randint(2, 5), "turn": rng.choice(["left", "right"]), "length": 1700}
    main |= rng.choice(
        [{"radius": round(speed**2 * rng.uniform(0.09, 0.3)), "spiral": rng.choice([0, 120])}] * 4 + [{}]
    )
    main |= rng.choice(
        [{}, {}, {"median": 6, "barrier_offset": 3}, {"shoulder": 4}, {"shoulder": 0, "marginal_strip": 0}]
    )
    main["widen"] = rng.choice(["none", "none", "auto"])
    site = {"kind": "interchange", "mainline": main, "exits": [], "entries": []}
    site["sight"] = {
        "stopping": rng.choice(["driver", "lane_centre", "lane_edge"]),
        "measure": rng.choice(["chord", "arc"]),
    }
    for carriageway, noses in (("forward", (560, 1080)), ("reverse", (1140, 620))):
        for kind, nose in zip(("exits", "entries"), noses, strict=True):
            if rng.random() < 0.6:
                ramp = {"nose": nose, "carriageway": carriageway, "speed": rng.choice([30, 40, 60])}
                site[kind].append(ramp | {"lanes": rng.choice([1, 1, 2]), "type": rng.choice(["direct", "parallel"])})
    return site


def diamond(seed):
    """A diamond whose crossroad lies at 60 to 120 degrees."""
    rng = random.Random(seed)
    speed = rng.choice([80, 100, 120])
    main = {"speed": speed, "lanes": rng.randint(2, 4), "turn": rng.choice(["left", "right"])}
    main |= rng.choice([{}, {"radius": speed * 15}, {"radius": 4000}])
    crossroad = {
        "angle": round(60 + 60 * (seed * 0.618 % 1)),
        "speed": rng.choice([40, 60, 80]),
        "lanes": rng.randint(1, 2),
    }
    crossroad |= {"passes": rng.choice(["over", "under"]), "control": rng.choice(["stop", "yield", "signal"])}
    crossroad |= rng.choice([{}, {"median": 2}])
    ramps = {"speed": rng.choice([30, 40, 60]), "lanes": rng.choice([1, 1, 2])}
    return {"kind": "interchange", "layout": "diamond", "mainline": main, "crossroad": crossroad, "ramps": ramps}


def curved(seed):
    """A channelised junction whose roads curve, on grades."""
    rng = random.Random(-seed - 1)
    site = channelised(seed) | {"angle": rng.uniform(65, 115)}
    site.pop("swept_paths", None)
    for road, radii in (("major", [400, 1500]), ("minor", [200, 800])):
        site[road] |= {
            "radius": rng.choice(radii),
            "turn": rng.choice(["left", "right"]),
            "grade": rng.choice([0, 3, -4]),
        }
    return site
