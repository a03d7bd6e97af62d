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
