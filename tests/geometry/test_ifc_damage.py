"""A damaged model ends in results or in a clear refusal, and never in a traceback."""

import json
import random
import re

import pytest

from opora.plugin import OporaError, as_dict, check
from tests.support import box, project

from .models import Model
from .test_ifc_bodies import CUBE, SIDES, grid

REAL = re.compile(r"(?<=[(,])-?\d+\.\d*(?:E[-+]?\d+)?")
REFERENCE = re.compile(r"(?<=[(,])#\d+")


def replacing(pattern, *values):
    def damage(text, rng):
        start = text.index("DATA;")
        places = list(pattern.finditer(text, start))
        for place in sorted(rng.sample(places, 3), key=lambda place: -place.start()):
            value = rng.choice(values or [other[0] for other in places])
            text = text[: place.start()] + value + text[place.end() :]
        return text

    return damage


def cut(text, rng):
    return text[: rng.randrange(len(text))] + rng.choice(["", "\nENDSEC;\nEND-ISO-10303-21;\n"])


def dropped_line(text, rng):
    lines = text.splitlines(keepends=True)
    del lines[rng.randrange(len(lines))]
    return "".join(lines)


def self_crossing(text, rng):
    def shuffled(found):
        points = found[2].split(",")
        return (
            found[1] + ",".join(rng.sample(points, len(points))) if rng.random() < 0.3 else found[0]
        )

    return re.sub(r"(IFCPOLYL(?:INE|OOP)\(\()([#\d,]+)", shuffled, text)


DAMAGES = {
    "cut": cut,
    "dropped line": dropped_line,
    "self-crossing": self_crossing,
    "not a number": replacing(REAL, "NAN", "1.E999", "-1.E300", "$", "'x'"),
    "zero size": replacing(REAL, "0.", "-1.", "1.E-12"),
    "far away": replacing(REAL, "1.E5", "-3.E6"),
    "wrong reference": replacing(REFERENCE),
    "unset": replacing(REFERENCE, "$", "*"),
}


def varied_model():
    """Small, with every way of giving a body, so that most damage falls on something read."""
    model = Model(storeys=2, prefix=None)
    (first, second, third, _), _ = model.block()
    model.opening(first, box(-1, 8, 1, 9), 0, 2.1)
    model.layers(second, Бетон=0.15, Утеплитель=0.05)
    model.flag(second, True)
    model.faces(third, CUBE, SIDES)
    gable = model.box("IfcWall", box(5, 5, 9, 5.2), 0, 4)
    plane = model.file.createIfcPlane(model.axes(0, 0, 3, (1, 0, 4)))
    space = model.file.createIfcHalfSpaceSolid(plane, False)
    clipped = model.file.createIfcBooleanClippingResult(
        "DIFFERENCE", model.extrusion(4, 0.2, 4), space
    )
    model.shape(gable, clipped, "Clipping")
    model.post("IfcColumn", 9, 9, -0.4, 6.4)
    model.post("IfcSlab", 9, 9, -1, -0.4, side=1.5)
    model.post("IfcBeam", 9, 9, -8, -1, "Свая")
    model.box("IfcBeam", box(0, 8.9, 9, 9.1), 2.7, 3.1)
    grid(model, 0, x1=[(0, 0), (0, 9)], y1=[(0, 0), (9, 0)])
    return model.file.to_string()


def survives(text, damage, seed, folder):
    path = folder / "damaged.ifc"
    path.write_text(DAMAGES[damage](text, random.Random(seed)), encoding="ascii")
    try:
        shown = json.dumps(as_dict(check(path, project())), allow_nan=False)
    except OporaError as error:
        shown = error.text()
    return "damaged.ifc" in shown


@pytest.fixture(scope="module")
def varied():
    return varied_model()


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_small_model(tmp_path, varied, damage):
    assert all(survives(varied, damage, seed, tmp_path) for seed in range(3))


@pytest.mark.parametrize("damage", list(DAMAGES)[:5])
def test_the_sample(tmp_path, demo_folder, damage):
    assert survives((demo_folder / "building.ifc").read_text(encoding="ascii"), damage, 0, tmp_path)
