"""Run by Blender: builds a textured scene with no symmetry, and exports it to the working folder in each format."""

from pathlib import Path
from typing import Any

import bpy


def paint(name: str, colour: tuple[float, float, float] = (1, 1, 1), image: Any = None) -> None:
    """Gives the newest object a material."""
    material = bpy.data.materials.new(name)
    material.use_nodes = True
    inputs = material.node_tree.nodes["Principled BSDF"].inputs
    inputs["IOR"].default_value = 1.5  # as in glTF, to which Blender gives no other unless the material is glass
    base = inputs["Base Color"]
    base.default_value = (*colour, 1)
    if image:
        texture = material.node_tree.nodes.new("ShaderNodeTexImage")
        texture.image = image
        material.node_tree.links.new(texture.outputs["Color"], base)
    bpy.context.object.data.materials.append(material)


bpy.ops.wm.read_factory_settings(use_empty=True)
chart = bpy.data.images.new("chart", 256, 256)
chart.generated_type = "COLOR_GRID"
chart.filepath_raw = str(Path("colour chart.png").resolve())
chart.file_format = "PNG"
chart.save()

bpy.ops.mesh.primitive_cube_add(location=(0, 0, 0.5), rotation=(0, 0, 0.2), scale=(1.5, 1, 0.5))
paint("charted box", image=chart)
plinth = bpy.context.object
bpy.ops.mesh.primitive_monkey_add(location=(-0.5, 0, 1.4), rotation=(0, 0.2, 0.3))
bpy.ops.object.shade_smooth()
paint("charted head", image=chart)
bpy.context.object.parent = plinth
bpy.ops.mesh.primitive_cone_add(location=(2.4, -0.4, 1), radius1=0.6)
bpy.context.object.scale = (-1, 1, 1)
paint("red", (0.7, 0.1, 0.05))

bpy.ops.wm.obj_export(filepath="scene.obj")
bpy.ops.export_mesh.ply(filepath="scene.ply")
bpy.ops.export_mesh.stl(filepath="scene.stl")
bpy.ops.export_scene.gltf(filepath="scene.glb")
