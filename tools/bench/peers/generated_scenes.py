"""Two scenes that are too large to keep as files: one of many lights, and one of many triangles."""

import json
import random
from pathlib import Path

import numpy as np
from plain_scene import Json, ball


def matte(albedo: float | list[float]) -> Json:
    return {"type": "diffuse", "albedo": albedo}


def save(path: Path, eye: list[float], shapes: list[Json], lights: list[Json]) -> Path:
    camera = {"position": eye, "look_at": [0, 0.5, 0], "fov": 45}
    path.write_text(json.dumps({"version": 1, "camera": camera, "shapes": shapes, "lights": lights}))
    return path


def lamps(folder: Path) -> Path:
    """A hall of pillars under 300 small lamps."""
    draw = random.Random(1).uniform
    shapes: list[Json] = [{"type": "box", "min": [-9, 0, -9], "max": [9, 3, 9], "flip": True, "material": matte(0.5)}]
    for x in range(-6, 7, 3):
        for z in range(-6, 7, 3):
            shapes.append({"type": "box", "min": [x, -1, z], "max": [x + 0.5, 4, z + 0.5], "material": matte(0.7)})
    for _ in range(300):
        corner, glow = [draw(-8.5, 8.5), draw(1.5, 2.9), draw(-8.5, 8.5)], [draw(5, 60), draw(5, 40), draw(2, 30)]
        shapes.append(
            {"type": "quad", "corner": corner, "edge_u": [0.1, 0, 0], "edge_v": [0, 0, 0.1], "emission": glow}
        )
    return save(folder / "lamps.json", [5, 2, 8], shapes, [])


def boulders(folder: Path) -> Path:
    """Sixteen rough stones of 40,000 triangles each, under sun and sky."""
    points, triangles = ball(100)
    points *= 0.5 + sum(np.sin(k * points + k).prod(axis=1, keepdims=True) / (2 * k) for k in (3, 8, 21))
    with (folder / "boulder.obj").open("w") as file:
        np.savetxt(file, points, "v %.6f %.6f %.6f")
        np.savetxt(file, triangles + 1, "f %d %d %d")
    draw = random.Random(2).uniform
    ground = {"type": "quad", "corner": [-20, 0, -20], "edge_u": [0, 0, 40], "edge_v": [40, 0, 0]}
    shapes: list[Json] = [ground | {"material": matte(0.6)}]
    for i in range(16):
        metal = {"type": "mirror", "reflectance": 0.8, "roughness": 0.5}
        turn = {"rotate": {"axis": [draw(-1, 1), 1, draw(-1, 1)], "degrees": draw(0, 360)}}
        place = {"translate": [1.2 * (i % 4) - 1.8, 0.45, 1.2 * (i // 4) - 1.8]}
        material = metal if i % 5 == 0 else matte([draw(0.3, 0.8) for _ in range(3)])
        shapes.append({"type": "mesh", "file": "boulder.obj", "material": material, "transform": [turn, place]})
    sun = {"type": "directional", "direction": [1, -1, -0.4], "irradiance": 2}
    return save(folder / "boulders.json", [2.5, 2.5, 4], shapes, [sun, {"type": "environment", "radiance": 0.5}])
