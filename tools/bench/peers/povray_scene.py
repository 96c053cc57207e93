"""Writes the core of the scene format as POV-Ray's language, in the same units."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from plain_scene import Floats, Json, colour, flatten, geometry_of

# POV-Ray's lights fade as 2 / (1 + (r / FADE)²), which is the inverse square law beyond a few times FADE.
FADE = 0.01


@dataclass(frozen=True)
class Quality:
    antialiasing: str  # options of the command
    lamp_grid: int  # shadow rays along each side of an area light, at most
    lamp: str = ""  # further options of area lights
    radiosity: str = ""  # the inside of that block, if light is to bounce between diffuse surfaces
    photon_spacing: float = 0  # 0 for no photons


def vector(values: Any) -> str:
    return "<" + ",".join(f"{value:.7g}" for value in values) + ">"


def unit(values: Any) -> Floats:
    return np.array(values / np.linalg.norm(values), float)


def camera_of(camera: Json, aspect: float) -> str:
    forward = unit(np.subtract(camera["look_at"], camera["position"]))
    right = unit(np.cross(forward, camera.get("up", [0, 1, 0])))
    height = 2 * math.tan(math.radians(camera["fov"]) / 2)
    frame = f"right {vector(right * height * aspect)} up {vector(np.cross(right, forward) * height)}"
    return f"camera {{ location {vector(camera['position'])} direction {vector(forward)} {frame} }}"


def solid_of(shape: Json, matrix: Floats, folder: Path) -> str:
    """Spheres and boxes stay analytic, which POV-Ray traces fastest. The block is left open."""
    if shape["type"] == "sphere":
        body = f"sphere {{ {vector(shape.get('center', [0, 0, 0]))}, {shape['radius']}"
    elif shape["type"] == "box":
        body = f"box {{ {vector(shape['min'])}, {vector(shape['max'])}"
    else:
        points, triangles = geometry_of(shape, folder)
        corners, faces = ",".join(map(vector, points)), ",".join(map(vector, triangles))
        body = f"mesh2 {{ vertex_vectors {{ {len(points)}, {corners} }} face_indices {{ {len(triangles)}, {faces} }}"
    return body if np.all(matrix == np.eye(4)) else f"{body} matrix {vector(matrix[:3].T.ravel())}"


def surface_of(material: Json) -> str:
    if material["type"] == "diffuse":
        return f"pigment {{ rgb {vector(colour(material['albedo']))} }} finish {{ diffuse 1 }}"
    photons = "photons { target reflection on refraction on collect off }"
    if material["type"] == "mirror":
        reflection = vector(colour(material["reflectance"]))
        return f"pigment {{ rgb 0 }} finish {{ diffuse 0 reflection {{ rgb {reflection} }} }} {photons}"
    finish = "finish { diffuse 0 reflection { 0, 1 fresnel on } conserve_energy }"
    return f"pigment {{ rgbt 1 }} {finish} interior {{ ior {material['ior']} }} {photons}"


def lamp_of(shape: Json, quality: Quality) -> str:
    """An area light for an emitting sphere or quad that has no transform."""
    if shape["type"] == "sphere":
        centre, width = np.array(shape["center"]), 2 * shape["radius"]
        area, edges, kind = math.pi * shape["radius"] ** 2, np.eye(3)[:2] * width, "circular orient"
    else:
        edges = np.array([shape["edge_u"], shape["edge_v"]], float)
        centre, normal = shape["corner"] + edges.sum(axis=0) / 2, np.cross(edges[0], edges[1])
        # A spot light of tightness 1 falls off with the cosine, as a flat emitter does.
        area = float(np.linalg.norm(normal))
        kind = f"spotlight point_at {vector(centre + normal)} radius 89.9 falloff 90 tightness 1"
    strength = np.array(colour(shape["emission"])) * area / (2 * math.pi * FADE**2)
    # POV-Ray jitters about the points of its grid, the outermost of which lie on the edges.
    grid = quality.lamp_grid
    edges = edges * (grid - 1) / grid
    spread = f"area_light {vector(edges[0])}, {vector(edges[1])}, {grid}, {grid} adaptive 1 jitter {quality.lamp}"
    fading = f"fade_distance {FADE} fade_power 2 photons {{ reflection on refraction on area_light }}"
    return f"light_source {{ {vector(centre)}, rgb {vector(strength)} {spread} {kind} {fading} }}"


def light_of(light: Json) -> str:
    if light["type"] == "environment":
        return f"background {{ rgb {vector(colour(light['radiance']))} }}"
    source, strength = -100 * unit(np.array(light["direction"])), np.array(colour(light["irradiance"])) / math.pi
    return f"light_source {{ {vector(source)}, rgb {vector(strength)} parallel point_at 0 }}"


def describe(scene: Json, folder: Path, aspect: float, quality: Quality) -> str:
    settings = "assumed_gamma 1 ambient_light 0 max_trace_level 12"
    if quality.radiosity:
        settings += f" radiosity {{ {quality.radiosity} }}"
    if quality.photon_spacing:
        settings += f" photons {{ spacing {quality.photon_spacing} autostop 0 }}"
    lines = ["#version 3.7;", f"global_settings {{ {settings} }}", camera_of(scene["camera"], aspect)]
    for shape, matrix in flatten(scene["shapes"], np.eye(4), {}):
        if "emission" in shape:
            glow = f"pigment {{ rgb {vector(colour(shape['emission']))} }} finish {{ diffuse 0 emission 1 }}"
            lines += [f"{solid_of(shape, matrix, folder)} {glow} no_shadow no_radiosity }}"]
            lines += [lamp_of(shape, quality)]
        else:
            lines += [f"{solid_of(shape, matrix, folder)} {surface_of(scene['materials'][shape['material']])} }}"]
    return "\n".join([*lines, *map(light_of, scene["lights"]), ""])
