"""Renders a converted scene with Cycles, inside Blender or with the bpy module: unclamped, and not denoised."""

import math
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import bpy
import mathutils

sys.path.append(str(Path(__file__).parent))
from plain_scene import Json, colour, serve  # noqa: E402


def add_object(data: Any) -> Any:
    thing = bpy.data.objects.new("thing", data)
    bpy.context.scene.collection.objects.link(thing)
    return thing


def make_material(description: Json, emission: list[float] | None) -> Any:
    material = bpy.data.materials.new("material")
    material.use_nodes = True
    nodes, link = material.node_tree.nodes, material.node_tree.links.new
    kind = {"diffuse": "Diffuse", "mirror": "Glossy", "dielectric": "Glass"}[description["type"]]
    last = nodes.new(f"ShaderNodeBsdf{kind}")
    last.inputs["Color"].default_value = [*colour(description.get("albedo", description.get("reflectance", 1))), 1]
    last.inputs["Roughness"].default_value = description.get("roughness", 0)
    if kind != "Diffuse":
        last.distribution = "GGX"
    if kind == "Glass":
        last.inputs["IOR"].default_value = description["ior"]
    if emission:
        lamp, sides, total = (nodes.new(f"ShaderNode{name}") for name in ("Emission", "MixShader", "AddShader"))
        lamp.inputs["Color"].default_value = [*emission, 1]
        link(nodes.new("ShaderNodeNewGeometry").outputs["Backfacing"], sides.inputs[0])
        link(lamp.outputs[0], sides.inputs[1])
        link(sides.outputs[0], total.inputs[0])
        link(last.outputs[0], total.inputs[1])
        last = total
        if hasattr(material.cycles, "emission_sampling"):
            material.cycles.emission_sampling = "FRONT"
    link(last.outputs[0], nodes["Material Output"].inputs["Surface"])
    return material


def add_lights(lights: list[Json]) -> None:
    world = bpy.context.scene.world = bpy.data.worlds.new("world")
    world.use_nodes = True
    sky = world.node_tree.nodes["Background"].inputs["Color"]
    sky.default_value = [0, 0, 0, 1]
    for light in lights:
        if light["type"] == "environment":
            sky.default_value = [*colour(light["radiance"]), 1]
            continue
        sun = bpy.data.lights.new("sun", "SUN")
        sun.angle, sun.energy, sun.color = 0, 1, colour(light["irradiance"])
        add_object(sun).rotation_euler = mathutils.Vector((0, 0, -1)).rotation_difference(light["direction"]).to_euler()


def add_camera(view: Json) -> None:
    camera = bpy.data.cameras.new("camera")
    camera.sensor_fit, camera.clip_start = "VERTICAL", 1e-4
    camera.angle_y = math.radians(view["fov"])
    z = (mathutils.Vector(view["position"]) - mathutils.Vector(view["look_at"])).normalized()
    x = mathutils.Vector(view["up"]).cross(z).normalized()
    placed = bpy.context.scene.camera = add_object(camera)
    placed.matrix_world = mathutils.Matrix([(*x, 0), (*z.cross(x), 0), (*z, 0), (*view["position"], 1)]).transposed()


def make_renderer(scene: Json, variant: str, spp: int, threads: int) -> Callable[[int, str], float]:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    for shape in scene["shapes"]:
        mesh = bpy.data.meshes.new("mesh")
        mesh.from_pydata(shape["points"], [], shape["triangles"])
        mesh.polygons.foreach_set("use_smooth", [shape["smooth"]] * len(mesh.polygons))
        mesh.materials.append(make_material(shape["material"], shape["emission"]))
        add_object(mesh)
    add_lights(scene["lights"])
    add_camera(scene["camera"])

    output, cycles = bpy.context.scene.render, bpy.context.scene.cycles
    output.engine, output.threads_mode, output.threads = "CYCLES", "FIXED", threads
    output.resolution_x, output.resolution_y = scene["size"]
    output.image_settings.file_format = "OPEN_EXR"
    cycles.samples, cycles.pixel_filter_type, cycles.filter_width = spp, "BOX", 1
    cycles.use_guiding = variant == "guided"
    for bias in ("use_denoising", "use_adaptive_sampling"):
        setattr(cycles, bias, False)
    for bias in ("sample_clamp_direct", "sample_clamp_indirect", "blur_glossy"):
        setattr(cycles, bias, 0)
    for kind in ("max", "diffuse", "glossy", "transmission"):
        setattr(cycles, f"{kind}_bounces", 256)

    def render(seed: int, image: str) -> float:
        cycles.seed, output.filepath = seed, image
        start = time.perf_counter()
        bpy.ops.render.render(write_still=True)
        return time.perf_counter() - start

    return render


serve(sys.argv, make_renderer)
