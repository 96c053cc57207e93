"""Scene parts, each written once for Kaustik and once for Mitsuba."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import mitsuba as mi
import numpy as np
from numpy.typing import NDArray

mi.set_variant("scalar_rgb")

Json = dict[str, Any]
Vector = list[float]
Pixels = NDArray[np.float64]
Transform = mi.ScalarTransform4f


class Pair(NamedTuple):
    kaustik: Json
    mitsuba: Json


def typed(kind: str, **keys: Any) -> Json:
    return {"type": kind, **keys}


def rgb(value: float | Vector) -> Json:
    return typed("rgb", value=value)


def looking(position: Vector, target: Vector) -> Any:
    return Transform().look_at(position, target, [0, 1, 0])


def two_sided(material: Pair) -> Pair:
    return Pair(material.kaustik, typed("twosided", bsdf=material.mitsuba))


def diffuse(albedo: float | Vector) -> Pair:
    return two_sided(Pair(typed("diffuse", albedo=albedo), typed("diffuse", reflectance=rgb(albedo))))


def covered(shape: Pair, material: Pair) -> Pair:
    return Pair({**shape.kaustik, "material": material.kaustik}, {**shape.mitsuba, "bsdf": material.mitsuba})


def emitting(shape: Pair, radiance: float | Vector) -> Pair:
    black = covered(shape, diffuse(0))
    emitter = typed("area", radiance=rgb(radiance))
    return Pair({**black.kaustik, "emission": radiance}, {**black.mitsuba, "emitter": emitter})


def sphere(center: Vector, radius: float) -> Pair:
    both = typed("sphere", center=center, radius=radius)
    return Pair(both, both)


def quad(corner: Vector, edge_u: Vector, edge_v: Vector) -> Pair:
    u, v = np.array(edge_u) / 2, np.array(edge_v) / 2
    matrix = np.eye(4)
    matrix[:3] = np.column_stack([u, v, np.cross(u, v), np.array(corner) + u + v])
    return Pair(
        typed("quad", corner=corner, edge_u=edge_u, edge_v=edge_v),
        typed("rectangle", to_world=Transform(matrix.tolist())),
    )


def perspective(position: Vector, target: Vector, fov: float) -> Pair:
    return Pair(
        typed("perspective", position=position, look_at=target, fov=fov),
        typed("perspective", to_world=looking(position, target), fov=fov, fov_axis="y"),
    )


def sky(radiance: float | Vector) -> Pair:
    return Pair(typed("environment", radiance=radiance), typed("constant", radiance=rgb(radiance)))


def save_image(name: str, pixels: Pixels) -> str:
    """Into the working folder, which is also where the scenes are."""
    stored = (pixels * 255).round().astype(np.uint8) if name.endswith(".png") else pixels.astype(np.float32)
    mi.Bitmap(np.ascontiguousarray(stored)).write(name)
    return name


EYE: Vector = [0, 1.6, 3]
TARGET: Vector = [0, 0.6, 0]
CAMERA = perspective(EYE, TARGET, 34)
BALL = sphere([0, 0.81, 0], 0.8)
PANEL = quad([-0.9, 0.05, 0.5], [1.8, 0, 0], [0, 1.3, -1.1])
GROUND = quad([-2, 0, 2], [4, 0, 0], [0, 0, -4])
FLOOR = covered(GROUND, diffuse([0.3, 0.4, 0.5]))
LAMP = emitting(quad([-2, 3, 0], [2, 0, 0], [0, 0, 2]), [5, 4, 3])
MATTE_BALL = covered(BALL, diffuse([0.7, 0.5, 0.3]))


@dataclass(frozen=True)
class Case:
    name: str
    shapes: tuple[Pair, ...] = (FLOOR, LAMP, MATTE_BALL)
    lights: tuple[Pair, ...] = (sky(0.2),)
    camera: Pair = CAMERA
    filter: str = "box"
    sampler: str = "sobol"
    max_bounces: int | None = None
    fog: Pair | None = None
    size: int = 32  # pixels a side
    spp: int = 36  # in each run; a square, for the stratified samplers


def stage(name: str, *subjects: Pair, spp: int = Case.spp) -> Case:
    return Case(name, (FLOOR, LAMP, *subjects), spp=spp)
