"""Scenes in Mitsuba's own format, one for each plug-in that Kaustik reads. Both programs get the same file."""

import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from pairs import save_image
from scene_cases import centres, lat_long_sky


def plugin(tag: str, kind: str, *inner: str, name: str = "", **settings: object) -> str:
    """A tuple is a colour, and a text in angle brackets is a nested element."""
    parts = list(inner)
    for key, value in settings.items():
        if isinstance(value, str) and value.startswith("<"):
            parts.append(value.replace(" ", f' name="{key}" ', 1))
        else:
            element = {bool: "boolean", int: "integer", float: "float", tuple: "rgb", str: "string"}[type(value)]
            text = str(value).lower() if isinstance(value, bool) else str(value).strip("()")
            parts.append(f'<{element} name="{key}" value="{text}"/>')
    label = f' id="{name}"' if name else ""
    return f'<{tag} type="{kind}"{label}>{"".join(parts)}</{tag}>'


def bsdf(kind: str, *inner: str, **settings: object) -> str:
    return plugin("bsdf", kind, *inner, name="", **settings)


def shape(kind: str, *inner: str, **settings: object) -> str:
    return plugin("shape", kind, *inner, name="", **settings)


def steps(*parts: str) -> str:
    return f"<transform >{''.join(parts)}</transform>"


def aimed(origin: str, target: str = "0, 0.6, 0") -> str:
    return f'<lookat origin="{origin}" target="{target}" up="0, 1, 0"/>'


def ball(*inner: str, **settings: object) -> str:
    return shape("sphere", *inner, center='<point value="0, 0.81, 0"/>', radius=0.8, **settings)


PICTURE = plugin("texture", "bitmap", filename="picture.png")
SLIDE = plugin("texture", "bitmap", filename="picture.png", wrap_mode="clamp")
CHECKER = plugin("texture", "checkerboard", color0=(0.9, 0.1, 0.1), to_uv=steps('<scale x="2" y="1.5"/>'))
PAINTED = bsdf("diffuse", reflectance=PICTURE)
ORANGE = bsdf("diffuse", reflectance=(0.8, 0.4, 0.1))
FLOOR = shape("rectangle", to_world=steps('<scale value="2"/><rotate x="1" angle="-90"/>'))
LAMP = shape("rectangle", plugin("emitter", "area", radiance=(5, 4, 3)), to_world=steps(aimed("-1, 3, 1.5", "0, 0, 0")))
SKY = plugin("emitter", "constant", radiance=(0.2, 0.2, 0.3))
EYE = steps(aimed("0.3, 1.6, 3"))
TURNED = '<scale x="0.8" y="0.6" z="0.7"/><rotate x="0.48" y="0.64" z="0.6" angle="-50"/><translate y="0.9"/>'


@dataclass(frozen=True)
class XmlCase:
    name: str
    subject: str = ball(PAINTED)
    lights: str = LAMP + SKY
    sensor: tuple[str, str] = ("perspective", '<float name="fov" value="34"/>')
    eye: str = EYE
    film: str = '<rfilter type="box"/>'
    sampler: str = "multijitter"
    integrator: str = plugin("integrator", "path")
    spp: int = 36

    def write(self) -> Path:
        film = plugin("film", "hdrfilm", self.film, width=40, height=32, sample_border=True)
        sampler = plugin("sampler", self.sampler, sample_count="<integer value='$spp'/>")
        sensor = plugin("sensor", *self.sensor, film, sampler, to_world=self.eye)
        parts = [f'<default name="spp" value="{self.spp}"/>', self.integrator, sensor, FLOOR, self.lights, self.subject]
        path = Path(f"xml {self.name}.xml")
        path.write_text("\n".join(['<scene version="3.0.0">', *parts, "</scene>\n"]))
        return path


def write_files() -> None:
    rows, columns = np.meshgrid(centres(16), centres(16), indexing="ij")
    save_image("picture.png", np.dstack([columns, rows, (columns < 0.3) * 0.9]))
    save_image("tilt.exr", np.dstack([0.35 + 0.3 * columns, 0.55 + 0.15 * rows, 0 * rows + 0.95]))
    save_image("sky.exr", lat_long_sky(centres(128)))
    Path("included.xml").write_text(f'<scene version="3.0.0">{ball(ORANGE)}</scene>')

    points = [(0, 0, 1), (1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0), (0, 0, -1)]
    faces = [(0, 1, 2), (0, 2, 3), (0, 3, 4), (0, 4, 1), (5, 2, 1), (5, 3, 2), (5, 4, 3), (5, 1, 4)]
    uvs = [(0.5 + 0.4 * x + 0.1 * z, 0.5 + 0.4 * y) for x, y, z in points]
    lines = [f"v {x} {y} {z}\nvt {u} {v}" for (x, y, z), (u, v) in zip(points, uvs, strict=True)]
    Path("gem.obj").write_text(
        "\n".join(lines + ["f " + " ".join(f"{i + 1}/{i + 1}" for i in f) for f in faces]) + "\n"
    )
    header = "ply\nformat ascii 1.0\nelement vertex 6\n" + "".join(f"property float {name}\n" for name in "xyzuv")
    header += "element face 8\nproperty list uchar int vertex_indices\nend_header\n"
    records = [(*p, *uv) for p, uv in zip(points, uvs, strict=True)] + [(3, *face) for face in faces]
    Path("gem.ply").write_text(header + "".join(" ".join(map(str, record)) + "\n" for record in records))

    def serialized(scale: float) -> bytes:
        arrays = [np.array(points, "<f4") * np.float32(scale), np.array(uvs, "<f4"), np.array(faces, "<u4")]
        body = struct.pack("<I4sQQ", 0x1002, b"gem", 6, 8) + b"".join(array.tobytes() for array in arrays)
        return struct.pack("<HH", 0x041C, 4) + zlib.compress(body)

    first = serialized(0.3)
    Path("gem.serialized").write_bytes(first + serialized(1) + struct.pack("<QQI", 0, len(first), 2))


def bsdfs() -> Iterator[XmlCase]:
    pigment = (0.9, 0.5, 0.1)
    gold = bsdf("roughconductor", material="Au", alpha=0.2, distribution="ggx")
    models = {
        "diffuse": ORANGE,
        "conductor": bsdf("conductor", material="Cu"),
        "conductor, none": bsdf("conductor", specular_reflectance=pigment),
        "roughconductor": bsdf("roughconductor", eta=(0.2, 0.9, 1.1), k=(3.9, 2.4, 2.1), alpha_u=0.1, alpha_v=0.4),
        "plastic": bsdf("plastic", diffuse_reflectance=pigment),
        "plastic, nonlinear": bsdf("plastic", diffuse_reflectance=pigment, nonlinear=True, int_ior=1.8),
        "roughplastic": bsdf("roughplastic", diffuse_reflectance=pigment, alpha=0.3, specular_reflectance=(0.5, 1, 1)),
        "roughplastic, nonlinear": bsdf(
            "roughplastic", diffuse_reflectance=pigment, alpha=0.15, distribution="ggx", nonlinear=True
        ),
        "principled": bsdf("principled", base_color=pigment, sheen=0.8, sheen_tint=0.5, flatness=0.4, spec_tint=0.7),
        "principled, metal": bsdf(
            "principled", base_color=pigment, metallic=0.7, anisotropic=0.6, clearcoat=1.0, clearcoat_gloss=0.3
        ),
        "blendbsdf": bsdf("blendbsdf", ORANGE, gold, weight=CHECKER),
        "mask": bsdf("mask", bsdf("twosided", ORANGE), opacity=PICTURE),
        "mask, one-sided": bsdf("mask", ORANGE, opacity=0.5),
        "twosided": bsdf("mask", bsdf("twosided", gold, ORANGE), opacity=0.5),
        "bumpmap": bsdf("bumpmap", ORANGE, PICTURE, scale=0.3, use_shadowing_function=False),
    }
    for name, model in models.items():
        yield XmlCase(name, ball(model))
    for kind in "dielectric", "roughdielectric", "thindielectric":
        glass = bsdf(kind, int_ior="water", specular_transmittance=(1, 0.9, 0.7), specular_reflectance=(0.6, 1, 1))
        yield XmlCase(kind, ball(glass), spp=100)
    yield XmlCase("principled, glass", ball(bsdf("principled", base_color=pigment, spec_trans=0.7, eta=1.4)), spp=100)
    tilt = plugin("texture", "bitmap", filename="tilt.exr", raw=True)
    mapped = bsdf("normalmap", ORANGE, normalmap=tilt, use_shadowing_function=False)
    yield XmlCase("normalmap", shape("rectangle", mapped, to_world=steps(TURNED)))


def shapes() -> Iterator[XmlCase]:
    both_sides = bsdf("twosided", PAINTED)
    for kind in "sphere", "rectangle", "cube", "disk":
        turned = '<rotate x="0.6" y="0.8" angle="40"/><scale value="0.6"/><translate y="0.9"/>'
        yield XmlCase(kind, shape(kind, PAINTED, to_world=steps(turned)))
    ends = {"p0": '<point x="-0.6" y="0.5" z="0.3"/>', "p1": '<point x="0.6" y="0.9" z="-0.2"/>'}
    yield XmlCase("cylinder", shape("cylinder", both_sides, radius=0.45, **ends))
    for kind in "obj", "ply":
        yield XmlCase(kind, shape(kind, PAINTED, filename=f"gem.{kind}", face_normals=True, to_world=steps(TURNED)))
    gem = shape(
        "serialized", PAINTED, filename="gem.serialized", shape_index=1, face_normals=True, to_world=steps(TURNED)
    )
    yield XmlCase("serialized", gem)
    mirrored = steps('<matrix value="-1 0 0 0  0 1 0.2 0  0 0 1 0  0 0 0 1"/>', TURNED)
    yield XmlCase("mirrored mesh", shape("obj", ORANGE, filename="gem.obj", face_normals=True, to_world=mirrored))
    yield XmlCase(
        "flip_normals",
        shape("rectangle", PAINTED, flip_normals=True, to_world=steps('<rotate y="1" angle="180"/>', TURNED)),
    )
    group = plugin("shape", "shapegroup", ball(ORANGE), name="group")
    copies = [steps(f'<scale value="0.5"/><translate x="{x}"/>') for x in (-0.5, 0.6)]
    yield XmlCase("instance", group + "".join(shape("instance", '<ref id="group"/>', to_world=to) for to in copies))
    yield XmlCase("merge", shape("merge", shape("cube", ORANGE, to_world=steps(TURNED))))
    yield XmlCase("include", '<include filename="included.xml"/>')
    yield XmlCase("ref", plugin("bsdf", "plastic", name="a") + '<alias id="a" as="b"/>' + ball('<ref id="b"/>'))


def textures() -> Iterator[XmlCase]:
    skewed = steps('<scale x="1.5" y="2"/><rotate z="1" angle="25"/><scale x="1.3"/><translate x="0.2" y="-0.3"/>')
    paints = {
        "bitmap, to_uv": plugin("texture", "bitmap", filename="picture.png", to_uv=skewed, wrap_mode="mirror"),
        "bitmap, raw": plugin("texture", "bitmap", filename="picture.png", raw=True, filter_type="nearest"),
        "checkerboard": plugin("texture", "checkerboard", color1=PICTURE, to_uv=skewed),
        "spectrum": '<spectrum value="400:0.2, 500:0.3, 600:0.7, 700:0.6"/>',
    }
    for name, paint in paints.items():
        yield XmlCase(name, shape("rectangle", bsdf("diffuse", reflectance=paint), to_world=steps(TURNED)))
    yield XmlCase("textured alpha", ball(bsdf("roughconductor", alpha=PICTURE, distribution="ggx")))


def emitters() -> Iterator[XmlCase]:
    above = steps(aimed("1, 3, 2"))
    tilted = steps('<rotate x="0.6" y="0.8" angle="50"/>')
    lights = {
        "point": plugin("emitter", "point", position='<point x="1" y="3" z="2"/>', intensity=(9, 8, 7)),
        "spot": plugin("emitter", "spot", to_world=above, intensity=(9, 8, 7), cutoff_angle=25.0, beam_width=8.0),
        "projector": plugin("emitter", "projector", to_world=above, irradiance=SLIDE, fov=40.0, scale=4.0),
        "directional": plugin("emitter", "directional", to_world=above, irradiance=(3, 2, 1)),
        "constant": plugin("emitter", "constant", radiance='<spectrum value="0.7"/>'),
        "envmap": plugin("emitter", "envmap", filename="sky.exr", scale=0.5, to_world=tilted),
    }
    for name, light in lights.items():
        yield XmlCase(name, lights=light)
    yield XmlCase("area", ball(plugin("emitter", "area", radiance=PICTURE)), lights="")


def views() -> Iterator[XmlCase]:
    def lens(kind: str, **settings: object) -> tuple[str, str]:
        return kind, plugin("x", "x", name="", **settings).removeprefix('<x type="x">').removesuffix("</x>")

    yield XmlCase("focal_length", sensor=lens("perspective", focal_length="60mm"))
    yield XmlCase(
        "fov_axis",
        sensor=lens("perspective", fov=34.0, fov_axis="y", principal_point_offset_x=0.1, principal_point_offset_y=0.2),
    )
    yield XmlCase("clipping", sensor=lens("perspective", fov=34.0, near_clip=2.5, far_clip=4.0))
    yield XmlCase("thinlens", sensor=lens("thinlens", fov=34.0, aperture_radius=0.2, focus_distance=2.0))
    yield XmlCase(
        "orthographic", sensor=("orthographic", ""), eye=steps('<scale x="1.3" y="1.1"/>', aimed("0.3, 1.6, 3"))
    )
    yield XmlCase("mirrored sensor", eye=steps('<scale x="-1"/>', aimed("0.3, 1.6, 3")))
    for kind in "tent", "gaussian", "mitchell", "lanczos":
        yield XmlCase(kind, film=f'<rfilter type="{kind}"/>')
    for kind in "independent", "stratified", "orthogonal":
        yield XmlCase(kind, sampler=kind, spp=49)
    veil = ball(bsdf("mask", bsdf("twosided", ORANGE), opacity=0.3))
    yield XmlCase("max_depth, masked", veil, SKY, integrator=plugin("integrator", "path", max_depth=3))
    yield XmlCase("direct", integrator=plugin("integrator", "direct"))
    yield XmlCase("max_depth", integrator=plugin("integrator", "path", max_depth=3))


def media() -> Iterator[XmlCase]:
    volpath = plugin("integrator", "volpath")
    for name, phase in ("isotropic", plugin("phase", "isotropic")), ("hg", plugin("phase", "hg", g=0.7)):
        medium = plugin("medium", "homogeneous", phase, albedo=(0.95, 0.8, 0.5), sigma_t=1.5, scale=2.0)
        yield XmlCase(f"null, {name}", ball(bsdf("null"), interior=medium), integrator=volpath, spp=64)
    yield XmlCase("homogeneous in glass", ball(bsdf("dielectric"), interior=medium), integrator=volpath, spp=144)


def all_xml_cases() -> list[XmlCase]:
    write_files()
    return [case for group in (bsdfs, shapes, textures, emitters, views, media) for case in group()]
