"""Valid files, damaged at random."""

import random
import re
import shutil

import cadgen
from tests.support import CONFIGS, EXAMPLES

_NUMBERS = [
    "0",
    "1",
    "2",
    "3",
    "5",
    "8",
    "15",
    "40",
    "90",
    "165",
    "500",
    "-1",
    "0.001",
    "0.4",
    "1e9",
    "1e308",
    "nan",
    "inf",
    "9" * 30,
]
_VALUES = [
    '""',
    '"min"',
    "true",
    "[]",
    "{}",
    "[[1]]",
    '"K1+100"',
    "1979-05-27",
    '"\\u0000"',
    '"signal"',
    '"tee"',
    '"raised"',
    '"left"',
]
_LINES = """lanes = 4|lanes_in = 0|lanes_out = 0|lanes_in = 5|median = 0.3|median = 25|shoulder = 0|shoulder = 8|marginal_strip = 0
marginal_strip = 5|lane_width = 2.5|lane_width = 6|shift = 3|left_lanes = 3|right_lanes = 2|island = "raised"|island = "hatched"
kerb_return = "three_centred"|corner_radius = 1|corner_radius = 200|radius = 60|radius = 400|grade = 12|slip_width = 12
storage = 5|taper = 30|speed_change = 50|type = "parallel"|widen = "auto"|roadside_offset = 15|roadside_barrier = false
length = 30|spiral = 400|barrier_height = 0|junction_offset = 45|passes = "under"|paper = "A4"|detail_scale = 1000
[waiting_bay]|[[legs]]|[[exits]]\\nnose = 500|[[entries]]\\nnose = 500\\ncarriageway = "reverse"|[site]\\nbearing = 200
[traffic]\\nmajor = 9000\\nminor = 0|[stop_line]\\ncorner_gap = 0\\nleft_turn_radius = 5|[standard]\\nbend_tangent = 4"""
_LINES = [line.replace("\\n", "\n") for line in re.split(r"[|\n]", _LINES)]
_NUMBER = re.compile(r"(?<![\w.])-?\d+(\.\d+)?")


def _mutated(text, rng, additions):
    lines = [line for line in text.split("\n") if line.strip() and not line.startswith("#")]
    for _ in range(rng.randint(1, 3)):
        at, choice = rng.randrange(len(lines)), rng.random()
        numbers = list(_NUMBER.finditer(lines[at]))
        if choice < 0.4 and numbers:
            found = rng.choice(numbers)
            number = (
                rng.choice(_NUMBERS)
                if rng.random() < 0.4
                else f"{float(found[0]) * rng.choice([0.3, 0.8, 1.0001, 1.5]):.12g}"
            )
            lines[at] = lines[at][: found.start()] + number + lines[at][found.end() :]
        elif choice < 0.8 and additions:
            lines.insert(at + 1, rng.choice(additions))
        elif choice < 0.86:
            lines[at] = re.sub(r"=.*", lambda _: "= " + rng.choice(_VALUES), lines[at])
        elif choice < 0.95:
            lines.pop(at)
        else:
            lines[at] = lines[at][: rng.randrange(len(lines[at]))] or " "
    return "\n".join(lines)


def config(seed, folder):
    rng = random.Random(seed)
    shutil.copy(CONFIGS / "office.toml", folder)
    text = EXAMPLES[seed % len(EXAMPLES)].read_text(encoding="utf-8")
    (folder / "site.toml").write_text(_mutated(text, rng, _LINES), encoding="utf-8")
    return folder / "site.toml"


def landxml(seed, folder):
    from cadgen.output.landxml import landxml as export
    from cadgen.pipeline import lay_out

    (folder / "site.toml").write_text(
        'kind = "interchange"\n[mainline]\nspeed = 60\nradius = 400\nspiral = 80\nlength = 300\n'
        "profile = [{chainage = 0, height = 9}, {chainage = 150, height = 12, length = 90}, "
        "{chainage = 300, height = 9}]"
    )
    rng, text = random.Random(seed), export(lay_out(cadgen.load(folder / "site.toml"))).decode()
    (folder / "route.xml").write_text(_mutated(text, rng, ()), encoding="utf-8")
    user = (
        'kind = "interchange"\n[mainline]'
        if seed % 2
        else 'kind = "intersection"\nsite.chainage = 150\nminor.speed = 30\n[major]'
    )
    (folder / "site.toml").write_text(user + '\nspeed = 60\nlandxml = "route.xml"\n')
    return folder / "site.toml"
