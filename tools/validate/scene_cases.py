"""Lights, shapes, cameras, filters and sampling."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from pairs import (
    BALL,
    CAMERA,
    EYE,
    FLOOR,
    MATTE_BALL,
    TARGET,
    Case,
    Pair,
    Pixels,
    Transform,
    covered,
    diffuse,
    emitting,
    looking,
    rgb,
    save_image,
    sky,
    sphere,
    stage,
    two_sided,
    typed,
)


def lit_by(name: str, light: Pair) -> Case:
    return Case(name, (FLOOR, MATTE_BALL), (light,))


def lights() -> Iterator[Case]:
    at, colour = [1.5, 3, 2], [9.0, 8, 7]
    point = typed("point", position=at)
    yield lit_by("point light", Pair({**point, "intensity": colour}, {**point, "intensity": rgb(colour)}))
    parallel = typed("directional", direction=[-1, -2, -1])
    yield lit_by("directional light", Pair({**parallel, "irradiance": 2}, {**parallel, "irradiance": rgb(2)}))
    yield Case("uniform sky", (FLOOR, MATTE_BALL), (sky([0.5, 0.7, 1]),))
    yield Case("sphere light", (FLOOR, MATTE_BALL, emitting(sphere(at, 0.7), colour)), ())

    aim, aimed = {"position": at, "direction": np.subtract(TARGET, at).tolist()}, looking(at, TARGET)
    # The two fade differently, so the edge is narrow.
    spot = Pair(
        typed("spot", **aim, intensity=colour, inner_angle=13.95, outer_angle=14),
        typed("spot", to_world=aimed, intensity=rgb(colour), beam_width=13.95, cutoff_angle=14),
    )
    yield lit_by("spot light", spot)
    slide = save_image("slide.exr", np.random.default_rng(2).uniform(0.1, 1, (4, 4, 3)))
    picture = typed("bitmap", filename=slide, wrap_mode="clamp")
    projector = Pair(
        typed("projector", **aim, file=slide, fov=30, intensity=9),
        typed("projector", to_world=aimed, irradiance=picture, fov=30, scale=9 / np.pi),
    )
    yield lit_by("projector", projector)

    # Mitsuba's stand-in is a far sphere of the same angular size.
    sine = float(np.sin(np.radians(10)))
    disk = emitting(sphere((np.multiply(at, 1e4) / np.linalg.norm(at)).tolist(), 1e4 * sine), 2 / (np.pi * sine**2))
    sun = typed("sun", direction=np.negative(at).tolist(), irradiance=2, angular_diameter=20)
    yield lit_by("sun", Pair(sun, disk.mitsuba))


def sky_toward(x: Pixels, y: Pixels, z: Pixels) -> Pixels:
    """A smooth sky with no symmetry, and one bright region."""
    d = np.dstack([x, y, z]) / np.sqrt(x * x + y * y + z * z)[..., None]
    return np.asarray(0.5 + 0.4 * d + 4 * np.exp(8 * (d @ [0.48, 0.64, 0.6] - 1))[..., None])


def lat_long_sky(rows: Pixels) -> Pixels:
    polar, azimuth = np.meshgrid(rows * np.pi, (centres(256) - 0.5) * 2 * np.pi, indexing="ij")
    return sky_toward(np.sin(polar) * np.sin(azimuth), np.cos(polar), -np.sin(polar) * np.cos(azimuth))


def centres(count: int) -> Pixels:
    return np.linspace(0.5 / count, 1 - 0.5 / count, count)


def cube_sky() -> Pixels:
    right, up = np.meshgrid(2 * centres(128) - 1, 1 - 2 * centres(128))
    one = np.ones_like(up)
    faces = [(one, up, right), (-one, up, -right), (right, one, up), (right, -one, -up), (right, up, -one)]
    return np.hstack([sky_toward(*face) for face in [*faces, (-right, up, one)]])


def mirror_ball_sky() -> Pixels:
    """Large, since its outermost texels hold a wide cone of directions."""
    right, up = np.meshgrid(2 * centres(512) - 1, 1 - 2 * centres(512))
    facing = np.sqrt(np.maximum(1 - right**2 - up**2, 0))
    return sky_toward(2 * facing * right, 2 * facing * up, 2 * facing**2 - 1)


def skies() -> Iterator[Case]:
    layouts = {"lat_long": lat_long_sky(centres(128)), "cube": cube_sky(), "mirror_ball": mirror_ball_sky()}
    # Mitsuba's first and last rows lie on the poles, and its seam is half a turn from Kaustik's.
    theirs = save_image("sky.exr", lat_long_sky(np.linspace(0, 1, 128)))
    envmap = typed("envmap", filename=theirs, to_world=Transform().rotate([0, 1, 0], 180 + 40))
    shiny = covered(BALL, Pair(typed("mirror", roughness=0.3), typed("roughconductor", distribution="ggx", alpha=0.09)))
    for layout, pixels in layouts.items():
        ours = typed("environment", file=save_image(f"{layout}.exr", pixels), layout=layout, rotation=40)
        yield Case(f"environment, {layout}", (FLOOR, shiny), (Pair(ours, envmap),))


def shapes() -> Iterator[Case]:
    matrix = [[0.5, 0.2, 0.2, 0], [0, 0.5, 0, 0.51], [-0.2, 0, 0.5, 0], [0, 0, 0, 1]]
    sheared = Pair(
        typed("box", min=[-1, -1, -1], max=[1, 1, 1], transform=[{"matrix": matrix}]),
        typed("cube", to_world=Transform(matrix)),
    )
    yield stage("sheared box", covered(sheared, diffuse(0.7)))

    Path("sail.obj").write_text(
        "v -1 0.1 0.5\nv 1 0.1 0.5\nv 0 1.4 -0.6\nvn -0.2 0.6 0.8\nvn 0.2 0.6 0.8\nvn 0 0.8 0.6\nf 1//1 2//2 3//3\n"
    )
    sail = Pair(typed("mesh", file="sail.obj"), typed("obj", filename="sail.obj"))
    metal = Pair(typed("mirror", roughness=0.5), typed("roughconductor", distribution="ggx", alpha=0.25))
    yield stage("shading normals", covered(sail, two_sided(metal)))

    faces = "f 1 2 3\nf 2 5 3\nf 5 4 3\nf 4 1 3\n"
    Path("roof.obj").write_text("v -1 0.1 0.6\nv 1 0.1 0.6\nv 0.2 0.9 0\nv -1.2 1.1 -0.6\nv 1 1.4 -0.5\n" + faces)
    roof = Pair(typed("mesh", file="roof.obj", normals="angle"), typed("obj", filename="roof.obj"))
    yield stage("computed normals", covered(roof, two_sided(metal)))


def cameras() -> Iterator[Case]:
    ours, theirs = CAMERA
    lens = {"aperture_radius": 0.3, "focus_distance": 1.8}
    yield Case("thin lens", camera=Pair({**ours, **lens}, {**theirs, **lens, "type": "thinlens"}))
    offset = {"principal_point_offset_x": 0.2, "principal_point_offset_y": -0.1}
    yield Case("lens shift", camera=Pair({**ours, "shift": [0.2, 0.1]}, {**theirs, **offset}))
    parallel = Pair(
        typed("orthographic", position=EYE, look_at=TARGET, height=2.4),
        typed("orthographic", to_world=looking(EYE, TARGET).scale([1.2, 1.2, 1])),
    )
    yield Case("orthographic", camera=parallel)


def sampling() -> Iterator[Case]:
    for name in ("tent", "gaussian", "mitchell", "lanczos"):
        yield Case(f"{name} filter", filter=name, size=8, spp=576)
    for name in ("independent", "jittered"):
        yield Case(f"{name} sampler", sampler=name)
    yield Case("one bounce", max_bounces=1)
    yield Case("two bounces", max_bounces=2)
