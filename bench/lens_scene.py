"""Run by Blender: renders a scene through a pinhole, its Z, its defocus node, and a real lens.

    blender --background --python lens_scene.py -- SCENE FOLDER FOCAL FSTOP DISTANCE WIDTH HEIGHT
"""

import math
import random
import sys
from typing import Any

import bpy

Point = tuple[float, float, float]


def glowing(first: Point, second: Point, scale: float = 1, strength: float = 1) -> Any:
    """Everything gives its own light, so that the only noise is the lens's."""
    material = bpy.data.materials.new("glow")
    material.use_nodes = True
    nodes, links = material.node_tree.nodes, material.node_tree.links
    place, cells, mix, glow = (nodes.new("ShaderNode" + kind)
                               for kind in ("NewGeometry", "TexVoronoi", "MixRGB", "Emission"))
    cells.inputs["Scale"].default_value = scale
    mix.inputs[1].default_value, mix.inputs[2].default_value = (*first, 1), (*second, 1)
    glow.inputs["Strength"].default_value = strength
    links.new(place.outputs["Position"], cells.inputs["Vector"])
    links.new(cells.outputs["Color"], mix.inputs[0])
    links.new(mix.outputs[0], glow.inputs["Color"])
    links.new(glow.outputs[0], nodes["Material Output"].inputs["Surface"])
    return material


def add(shape: str, material: Any, at: Point, size: Point, lean: float = 0) -> None:
    """The camera looks along y. Sizes are half widths in metres."""
    getattr(bpy.ops.mesh, f"primitive_{shape}_add")(location=at, rotation=(0, lean, 0))
    bpy.context.object.scale = size
    bpy.context.object.data.materials.append(material)


def build(name: str) -> None:
    chance = random.Random(1)
    add("cube", glowing((0.01, 0.02, 0.04), (0.2, 0.3, 0.15), 5), (0, 12, 0), (8, 0.1, 5))
    for _ in range(40):
        colour = chance.choice([(1.0, 0.6, 0.25), (1.0, 0.25, 0.15), (0.5, 0.7, 1.0)])
        add("uv_sphere", glowing(colour, colour, strength=25),
            (chance.uniform(-2.4, 2.4), 11, chance.uniform(-1.2, 1.3)), (0.025, 0.025, 0.025))
    add("uv_sphere", glowing((0.35, 0.17, 0.1), (0.7, 0.45, 0.3), 70), (0, 2, 0),
        (0.09, 0.05, 0.12))
    add("uv_sphere", glowing((0.02, 0.05, 0.2), (0.5, 0.6, 0.8), 60), (0, 2, -0.3),
        (0.2, 0.05, 0.19))
    hair = glowing((0.03, 0.015, 0.01), (0.6, 0.35, 0.1), 40)
    for _ in range(70):
        angle = chance.uniform(-1.6, 1.6)
        add("cube", hair, (0.1 * math.sin(angle), 2, 0.125 * math.cos(angle)),
            (0.001, 0.001, chance.uniform(0.02, 0.05)), angle + chance.uniform(-0.5, 0.5))
    if name == "bars":
        iron = glowing((0.01, 0.01, 0.01), (0.08, 0.05, 0.03), 100)
        for step in range(-2, 3):
            add("cube", iron, (0.02 + 0.1 * step, 1.2, 0), (0.005, 0.002, 0.4), 0.2)


def write(scene: Any, socket: Any, name: str, folder: str) -> None:
    output = scene.node_tree.nodes.new("CompositorNodeOutputFile")
    output.base_path = folder
    output.format.file_format, output.format.color_mode = "OPEN_EXR", "RGB"
    output.format.color_depth = "32"
    output.file_slots[0].path = name
    scene.node_tree.links.new(socket, output.inputs[0])


def main() -> None:
    name, folder, *numbers = sys.argv[sys.argv.index("--") + 1:]
    focal, fstop, distance, width, height = map(float, numbers)
    bpy.ops.wm.read_factory_settings(use_empty=True)
    build(name)
    bpy.ops.object.camera_add(rotation=(math.pi / 2, 0, 0))
    scene = bpy.context.scene
    scene.camera = bpy.context.object
    camera = scene.camera.data
    camera.lens, camera.dof.aperture_fstop, camera.dof.focus_distance = focal, fstop, distance
    scene.render.engine = "CYCLES"
    scene.render.resolution_x, scene.render.resolution_y = int(width), int(height)
    scene.cycles.use_denoising = scene.cycles.use_adaptive_sampling = False
    scene.cycles.max_bounces = 0
    scene.view_layers[0].use_pass_z = scene.use_nodes = True
    nodes = scene.node_tree.nodes
    image, depth = (nodes["Render Layers"].outputs[output] for output in ("Image", "Depth"))

    # From Z and an f-stop the node makes discs of the wrong size, so it is given their radii.
    radius = depth
    at_infinity = focal**2 / (fstop * (1000 * distance - focal)) * width / camera.sensor_width / 2
    for operation, operand in (("POWER", -1), ("SUBTRACT", 1 / distance), ("ABSOLUTE", 0),
                               ("MULTIPLY", distance * at_infinity)):
        step = nodes.new("CompositorNodeMath")
        step.operation, step.inputs[1].default_value = operation, operand
        scene.node_tree.links.new(radius, step.inputs[0])
        radius = step.outputs[0]
    defocus = nodes.new("CompositorNodeDefocus")
    defocus.use_zbuffer = defocus.use_preview = False
    defocus.z_scale, defocus.blur_max = 1, 64
    scene.node_tree.links.new(image, defocus.inputs["Image"])
    scene.node_tree.links.new(radius, defocus.inputs["Z"])
    for socket, output in ((image, "pinhole"), (depth, "z"), (defocus.outputs[0], "defocus")):
        write(scene, socket, output, folder)
    scene.cycles.samples = 32
    bpy.ops.render.render()

    for node in [node for node in nodes if node.type in ("OUTPUT_FILE", "DEFOCUS")]:
        nodes.remove(node)
    write(scene, image, "truth", folder)
    camera.dof.use_dof, scene.cycles.samples = True, 384
    bpy.ops.render.render()


main()
