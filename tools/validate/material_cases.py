"""Materials, media and textures."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from pairs import (
    BALL,
    FLOOR,
    LAMP,
    PANEL,
    Case,
    Json,
    Pair,
    Pixels,
    Transform,
    covered,
    diffuse,
    rgb,
    save_image,
    sky,
    sphere,
    stage,
    two_sided,
    typed,
)

ORANGE = [0.8, 0.4, 0.1]
GGX = {"distribution": "ggx", "alpha": 0.16}  # roughness 0.4
BECKMANN = {"distribution": "beckmann", "alpha": 0.16}
GLASS = {"int_ior": 1.5, "ext_ior": 1.0}
PLASTIC = {**GLASS, "nonlinear": True, "diffuse_reflectance": rgb(ORANGE)}
# Its colours are 0 or 1, since Kaustik decodes those of PLY as sRGB and Mitsuba does not.
PAINTED_PLY = "\n".join(
    ["ply", "format ascii 1.0", "element vertex 3"]
    + [f"property float {name}" for name in ("x", "y", "z", "red", "green", "blue")]
    + ["element face 1", "property list uchar int vertex_indices", "end_header"]
    + ["-1 0.1 0.5 1 0 0", "1 0.1 0.5 0 1 0", "0 1.4 -0.6 0 0 1", "3 0 1 2", ""]
)


def surfaces() -> Iterator[Case]:
    index = {"ior": [0.3, 1.0, 1.6], "extinction": [3.5, 2.5, 1.5]}
    complex_index = {"eta": rgb(index["ior"]), "k": rgb(index["extinction"])}
    tinted = {"material": "none", "specular_reflectance": rgb(ORANGE)}
    on_ball: dict[str, tuple[Json, Json]] = {
        "diffuse": diffuse(ORANGE),
        "mirror": (typed("mirror", reflectance=ORANGE), typed("conductor", **tinted)),
        "rough mirror": (typed("mirror", reflectance=ORANGE, roughness=0.4), typed("roughconductor", **tinted, **GGX)),
        "conductor": (typed("conductor", **index), typed("conductor", **complex_index)),
        "conductor, GGX": (typed("conductor", **index, roughness=0.4), typed("roughconductor", **complex_index, **GGX)),
        "conductor, Beckmann": (
            typed("conductor", **index, roughness=0.4, distribution="beckmann"),
            typed("roughconductor", **complex_index, **BECKMANN),
        ),
        "dielectric": (typed("dielectric"), typed("dielectric", **GLASS)),
        "dielectric, GGX": (typed("dielectric", roughness=0.4), typed("roughdielectric", **GLASS, **GGX)),
        "dielectric, Beckmann": (
            typed("dielectric", roughness=0.4, distribution="beckmann"),
            typed("roughdielectric", **GLASS, **BECKMANN),
        ),
        "thin dielectric": (typed("thin_dielectric"), typed("thindielectric", **GLASS)),
        "plastic": (typed("plastic", albedo=ORANGE), typed("plastic", **PLASTIC)),
        # Mitsuba's rough plastic loses light at each crossing of its surface, least where it is fine and dark.
        "rough plastic": (
            typed("plastic", albedo=0.3, roughness=0.15),
            typed("roughplastic", distribution="ggx", alpha=0.0225, **{**PLASTIC, "diffuse_reflectance": 0.3}),
        ),
        "rough plastic, black": (
            typed("plastic", albedo=0, roughness=0.4),
            typed("roughplastic", **GGX, **GLASS, diffuse_reflectance=0.0),
        ),
        "principled metal": (
            typed("principled", base_color=ORANGE, metallic=1, roughness=0.4),
            typed("principled", base_color=rgb(ORANGE), metallic=1.0, roughness=0.4),
        ),
        "principled glass": (
            typed("principled", base_color=ORANGE, transmission=1, roughness=0.4),
            typed("principled", base_color=rgb(ORANGE), spec_trans=1.0, roughness=0.4, eta=1.5),
        ),
        "mix": (
            typed("mix", materials=[diffuse(ORANGE).kaustik, typed("mirror", roughness=0.4)], amount=0.3),
            typed("blendbsdf", a=diffuse(ORANGE).mitsuba, b=typed("roughconductor", **GGX), weight=0.3),
        ),
        "opacity": (
            typed("diffuse", albedo=ORANGE, opacity=0.4),
            typed("mask", bsdf=diffuse(ORANGE).mitsuba, opacity=0.4),
        ),
    }
    for name, material in on_ball.items():
        # Rough glass is noisy, and noise should stay well below the tolerance of the mean.
        rough_glass = name.startswith("dielectric,") or name == "principled glass"
        yield stage(name, covered(BALL, Pair(*material)), spp=100 if rough_glass else Case.spp)
    for metal, symbol in {"gold": "Au", "copper": "Cu", "silver": "Ag", "aluminium": "Al"}.items():
        yield stage(metal, covered(BALL, Pair(typed("conductor", metal=metal), typed("conductor", material=symbol))))
    for facets in ("ggx", "beckmann"):
        brushed = Pair(
            typed("mirror", roughness=0.7, roughness_v=0.3, distribution=facets),
            typed("roughconductor", material="none", alpha_u=0.49, alpha_v=0.09, distribution=facets),
        )
        yield stage(f"anisotropy, {facets}", covered(PANEL, two_sided(brushed)))


def medium(absorption: list[float], scattering: list[float], anisotropy: float) -> Pair:
    extinction = np.add(absorption, scattering)
    return Pair(
        {"absorption": absorption, "scattering": scattering, "anisotropy": anisotropy},
        typed(
            "homogeneous",
            sigma_t=rgb((extinction / extinction.max()).tolist()),
            scale=float(extinction.max()),
            albedo=rgb((scattering / extinction).tolist()),
            phase=typed("hg", g=anisotropy),
        ),
    )


def media() -> Iterator[Case]:
    invisible, glass = Pair(typed("medium"), typed("null")), Pair(typed("dielectric"), typed("dielectric", **GLASS))
    for name, boundary, inside in [
        ("absorbing glass", glass, medium([0.2, 0.6, 1.2], [0, 0, 0], 0)),
        ("scattering glass", glass, medium([0.1, 0.3, 0.6], [2, 2, 2], 0.3)),
        ("medium, forwards", invisible, medium([0.1, 0.2, 0.4], [1.5, 2, 2.5], 0.7)),
        ("medium, backwards", invisible, medium([0.4, 0.2, 0.1], [2, 2, 2], -0.5)),
    ]:
        shape = covered(BALL, Pair({**boundary.kaustik, **inside.kaustik}, boundary.mitsuba))
        spp = 256 if boundary is glass else 64
        yield stage(name, Pair(shape.kaustik, {**shape.mitsuba, "interior": inside.mitsuba}), spp=spp)

    water = Pair(typed("dielectric", ior=1.2, priority=1), typed("dielectric", int_ior=1.2, ext_ior=1.5))
    yield stage("nested dielectrics", covered(BALL, glass), covered(sphere([0, 0.9, 0], 0.55), water), spp=144)

    # A closed room, since Kaustik's fog ends with the scene and Mitsuba's does not.
    room = Pair(
        typed("box", min=[-4, -4, -4], max=[4, 4, 4], flip=True),
        typed("cube", to_world=Transform().scale(4), flip_normals=True),
    )
    shapes = (covered(room, diffuse(0.3)), FLOOR, LAMP, covered(BALL, diffuse(ORANGE)))
    yield Case("fog", shapes, lights=(), fog=medium([0.02, 0.04, 0.06], [0.2, 0.2, 0.2], 0.4))


def image(name: str, pixels: Pixels, ours: Json | None = None, theirs: Json | None = None) -> Pair:
    """Mitsuba has v = 0 at the top of an image, so it gets the rows in reverse."""
    return Pair(
        typed("image", file=save_image(name, pixels), **(ours or {})),
        typed("bitmap", filename=save_image(f"flipped-{name}", pixels[::-1]), **(theirs or {})),
    )


def textures() -> Iterator[Case]:
    def on_panel(name: str, ours: Json, theirs: Json) -> Case:
        return stage(name, covered(PANEL, two_sided(Pair(ours, theirs))))

    def painted(name: str, texture: Pair) -> Case:
        return on_panel(name, typed("diffuse", albedo=texture.kaustik), typed("diffuse", reflectance=texture.mitsuba))

    patches = np.random.default_rng(1).uniform(0.1, 0.9, (4, 5, 3))
    yield painted("image, sRGB", image("patches.png", patches))
    yield painted("image, nearest", image("patches.exr", patches, {"filter": "nearest"}, {"filter_type": "nearest"}))
    to_uv = Transform().translate([0.2, -0.4, 0]).rotate([0, 0, 1], 30).scale([2, 1.5, 1])
    for wrap in ("repeat", "mirror", "clamp"):
        placed = {"wrap": wrap, "scale": [2, 1.5], "rotation": 30, "offset": [0.2, -0.4]}
        yield painted(f"image, {wrap}", image("patches.exr", patches, placed, {"wrap_mode": wrap, "to_uv": to_uv}))
    squares = typed("checkerboard", color0=rgb(ORANGE), color1=rgb(0.2), to_uv=Transform().scale(2))
    yield painted("checker", Pair(typed("uv_checker", scale=4, colors=[ORANGE, 0.2]), squares))

    Path("painted.ply").write_text(PAINTED_PLY)
    ours, theirs = typed("mesh", file="painted.ply"), typed("ply", filename="painted.ply")
    colours = typed("mesh_attribute", name="vertex_color")
    paint = Pair(typed("diffuse", albedo=typed("vertex_color")), typed("diffuse", reflectance=colours))
    yield stage("vertex colours", covered(Pair(ours, theirs), two_sided(paint)))

    amount = image("amount.exr", patches[..., :1], {}, {"raw": True})
    blend = Pair(
        typed("mix", materials=[diffuse(ORANGE).kaustik, typed("mirror", roughness=0.4)], amount=amount.kaustik),
        typed("blendbsdf", a=diffuse(ORANGE).mitsuba, b=typed("roughconductor", **GGX), weight=amount.mitsuba),
    )
    yield stage("textured number", covered(PANEL, blend))

    glow = image("patches.exr", patches)
    emitter = typed("area", radiance=glow.mitsuba)
    black = covered(PANEL, diffuse(0))
    screen = Pair({**black.kaustik, "emission": glow.kaustik}, {**black.mitsuba, "emitter": emitter})
    yield Case("textured emission", (FLOOR, screen), (sky(0.02),))

    v, u = np.meshgrid(*[(np.arange(32) + 0.5) * np.pi / 8] * 2, indexing="ij")
    normals = np.dstack([0.3 * np.sin(u), 0.2 * np.cos(v), np.ones_like(u)])
    normal = image("normals.exr", normals / np.linalg.norm(normals, axis=2, keepdims=True) / 2 + 0.5, {}, {"raw": True})
    height = image("heights.exr", (np.sin(u) * np.cos(v) / 2 + 0.5)[..., None], {}, {"raw": True})
    plain = {"bsdf": typed("diffuse"), "use_shadowing_function": False, "flip_invalid_normals": False}
    yield on_panel(
        "normal map",
        typed("diffuse", normal_map=normal.kaustik, below_horizon="absorb"),
        typed("normalmap", normalmap=normal.mitsuba, **plain),
    )
    yield on_panel(
        "bump map",
        typed("diffuse", bump_map=height.kaustik, bump_height=0.08, below_horizon="absorb"),
        typed("bumpmap", heights=height.mitsuba, scale=0.08, **plain),
    )
