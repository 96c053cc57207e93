"""Reads the core of the scene format into triangles and spheres, which any renderer can take."""

import json
import math
import pickle
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Json = dict[str, Any]
Floats = NDArray[np.float64]
Geometry = tuple[Floats, NDArray[np.int64]]

BOX_SIDES = [(0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)]


def read_json(path: Path) -> Json:
    """Drops the comments that fill a line."""
    return dict(json.loads(re.sub(r"^\s*//.*$", "", path.read_text(), flags=re.MULTILINE)))


def colour(value: Any) -> list[float]:
    return [float(part) for part in np.broadcast_to(value, 3)]


def matrix_of(steps: list[Json]) -> Floats:
    whole = np.eye(4)
    for step in steps:
        matrix = np.eye(4)
        if "translate" in step:
            matrix[:3, 3] = step["translate"]
        elif "scale" in step:
            matrix[:3, :3] *= step["scale"]
        else:
            axis, angle = np.array(step["rotate"]["axis"], float), math.radians(step["rotate"]["degrees"])
            turn = np.cross(np.eye(3), axis / np.linalg.norm(axis))
            matrix[:3, :3] += math.sin(angle) * turn + (1 - math.cos(angle)) * turn @ turn
        whole = matrix @ whole
    return whole


def fans(polygons: Any) -> NDArray[np.int64]:
    return np.array([(p[0], p[i], p[i + 1]) for p in polygons for i in range(1, len(p) - 1)])


def ball(rows: int) -> Geometry:
    """Of radius 1."""
    polar, around = np.meshgrid(np.linspace(0, np.pi, rows + 1), np.arange(2 * rows) * np.pi / rows, indexing="ij")
    points = np.stack([np.sin(polar) * np.cos(around), np.cos(polar), np.sin(polar) * np.sin(around)], axis=-1)
    here = np.arange(2 * rows * rows).reshape(rows, -1)
    beside, below = np.roll(here, -1, axis=1), 2 * rows
    upper = np.stack([here, beside, beside + below], axis=-1)[1:]
    lower = np.stack([here, beside + below, here + below], axis=-1)[:-1]
    return points.reshape(-1, 3), np.concatenate([upper, lower]).reshape(-1, 3)


def geometry_of(shape: Json, folder: Path) -> Geometry:
    if shape["type"] == "quad":
        edges = np.array([shape["edge_u"], shape["edge_v"]], float)
        return np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) @ edges + shape["corner"], fans([range(4)])
    if shape["type"] == "box":
        is_high = [[corner >> axis & 1 for axis in range(3)] for corner in range(8)]
        return np.where(is_high, shape["max"], shape["min"]).astype(float), fans(BOX_SIDES)
    if shape["type"] == "sphere":
        points, triangles = ball(48)
        return points * shape["radius"] + shape["center"], triangles
    if shape["type"] != "mesh" or "normals" in shape:
        raise ValueError(f"this shape cannot be given to the peers: {shape}")
    lines = [line.split() for line in (folder / shape["file"]).read_text().splitlines()]
    faces = [[int(word.split("/")[0]) - 1 for word in line[1:]] for line in lines if line[:1] == ["f"]]
    return np.array([line[1:4] for line in lines if line[:1] == ["v"]], float), fans(faces)


def flatten(shapes: list[Json], outer: Floats, inherited: Json) -> Iterator[tuple[Json, Floats]]:
    for shape in shapes:
        matrix = outer @ matrix_of(shape.get("transform", []))
        if shape["type"] == "group":
            yield from flatten(shape["shapes"], matrix, inherited | {k: shape[k] for k in shape.keys() & {"material"}})
        else:
            yield {"center": [0, 0, 0], "radius": 1} | inherited | shape, matrix


def convert(source: Path, width: int, height: int, target: Path) -> None:
    """Stores only built-in types, since each peer has a numpy of its own."""
    scene = read_json(source)
    shapes = []
    for shape, matrix in flatten(scene["shapes"], np.eye(4), {}):
        points, triangles = geometry_of(shape, source.parent)
        points = points @ matrix[:3, :3].T + matrix[:3, 3]
        flipped = shape.get("flip", False) != (np.linalg.det(matrix) < 0)
        material = shape.get("material", {"type": "diffuse", "albedo": 0 if "emission" in shape else 0.5})
        material = scene["materials"][material] if isinstance(material, str) else material
        if material["type"] not in ("diffuse", "mirror", "dielectric") or "absorption" in material:
            raise ValueError(f"this material cannot be given to the peers: {material}")
        is_sphere = shape["type"] == "sphere"
        shapes.append(
            {
                "points": points.tolist(),
                "triangles": (triangles[:, ::-1] if flipped else triangles).tolist(),
                "smooth": is_sphere,
                "sphere": (shape["center"], shape["radius"]) if is_sphere and np.all(matrix == np.eye(4)) else None,
                "material": material,
                "emission": colour(shape["emission"]) if "emission" in shape else None,
            }
        )
    lights = scene.get("lights", [])
    if any(light["type"] not in ("directional", "environment") or "file" in light for light in lights):
        raise ValueError(f"{source} has a light that cannot be given to the peers")
    camera = {"up": [0, 1, 0]} | (scene.get("camera") or next(iter(scene["cameras"].values())))
    target.write_bytes(pickle.dumps({"size": (width, height), "camera": camera, "shapes": shapes, "lights": lights}))


def serve(arguments: list[str], make_renderer: Any) -> None:
    """A peer's main function. `make_renderer` gives a function of a seed and a file, which returns its seconds."""
    job = json.loads(arguments[-1])
    file = Path(job["scene"])
    render = make_renderer(
        file if file.suffix == ".xml" else pickle.loads(file.read_bytes()), job["variant"], job["spp"], job["threads"]
    )
    seconds = render(job["seed"], job["image"])
    Path(job["report"]).write_text(json.dumps(seconds))
