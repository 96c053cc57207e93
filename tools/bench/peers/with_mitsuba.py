"""Renders a converted scene, or one of its own, with Mitsuba 3.

Its loading, tree building and kernel compilation are not timed.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import drjit
import mitsuba
import numpy as np
from plain_scene import Json, colour, serve


def rgb(value: Any) -> Json:
    return {"type": "rgb", "value": colour(value)}


def make_bsdf(material: Json) -> Json:
    if material["type"] == "dielectric":
        return {"type": "dielectric", "int_ior": material["ior"], "ext_ior": 1.0}
    if material["type"] == "diffuse":
        front: Json = {"type": "diffuse", "reflectance": rgb(material["albedo"])}
    else:
        front = {"type": "conductor", "material": "none", "specular_reflectance": rgb(material["reflectance"])}
        if material.get("roughness"):
            front |= {"type": "roughconductor", "distribution": "ggx", "alpha": material["roughness"] ** 2}
    return {"type": "twosided", "front": front}


def make_shape(shape: Json, bsdf: Any) -> Any:
    points, triangles = np.array(shape["points"], np.float32), np.array(shape["triangles"], np.uint32)
    parts = {"bsdf": bsdf}
    if shape["emission"]:
        a, b, c = points[triangles].transpose(1, 0, 2)
        power = float(np.linalg.norm(np.cross(b - a, c - a), axis=1).sum()) * sum(shape["emission"])
        lamp = {"type": "area", "radiance": rgb(shape["emission"]), "sampling_weight": power}
        parts["emitter"] = mitsuba.load_dict(lamp)
    if shape["sphere"]:
        return {"type": "sphere", "center": shape["sphere"][0], "radius": shape["sphere"][1]} | parts
    properties = mitsuba.Properties()
    for name, part in parts.items():
        properties[name] = part
    mesh = mitsuba.Mesh("mesh", len(points), len(triangles), props=properties, has_vertex_normals=shape["smooth"])
    buffers = mitsuba.traverse(mesh)
    buffers["vertex_positions"], buffers["faces"] = points.ravel(), triangles.ravel()
    buffers.update()
    return mesh


def load_converted(scene: Json, spp: int) -> Any:
    view, (width, height) = scene["camera"], scene["size"]
    sensor = {
        "type": "perspective",
        "fov": view["fov"],
        "fov_axis": "y",
        "to_world": mitsuba.ScalarTransform4f().look_at(view["position"], view["look_at"], view["up"]),
        "film": {"type": "hdrfilm", "width": width, "height": height, "filter": {"type": "box"}},
        "sampler": {"type": "multijitter", "sample_count": spp},
    }
    parts: Json = {"type": "scene", "integrator": {"type": "path"}, "sensor": sensor}
    bsdfs = {str(shape["material"]): mitsuba.load_dict(make_bsdf(shape["material"])) for shape in scene["shapes"]}
    for index, shape in enumerate(scene["shapes"]):
        parts[f"shape{index}"] = make_shape(shape, bsdfs[str(shape["material"])])
    for index, light in enumerate(scene["lights"]):
        parts[f"light{index}"] = (
            {"type": "constant", "radiance": rgb(light["radiance"])}
            if light["type"] == "environment"
            else {"type": "directional", "direction": light["direction"], "irradiance": rgb(light["irradiance"])}
        )
    return mitsuba.load_dict(parts)


def make_renderer(scene: Json | Path, variant: str, spp: int, threads: int) -> Callable[[int, str], float]:
    mitsuba.set_variant(variant)
    drjit.set_thread_count(threads)
    loaded = mitsuba.load_file(str(scene)) if isinstance(scene, Path) else load_converted(scene, spp)

    def render(seed: int, image: str) -> float:
        np.array(mitsuba.render(loaded, seed=seed + 1))  # compiles the kernels
        start = time.perf_counter()
        pixels = np.array(mitsuba.render(loaded, seed=seed))
        seconds = time.perf_counter() - start
        mitsuba.Bitmap(pixels).write(image)
        return seconds

    return render


serve(sys.argv, make_renderer)
