# Run by Blender with the path of a job. Writes linear RGBA as 32-bit floats, bottom row first. Alpha is the model's cover.
import json
import sys

import bpy
import numpy
from mathutils import Vector

# Blender 3.4's glTF reader uses a name that NumPy 1.24 removed.
numpy.bool = bool

with open(sys.argv[-1]) as file:
    job = json.load(file)
view = job['view']


def z_up(point):
    return Vector((point[0], -point[2], point[1]))


bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.import_scene.gltf(filepath=job['model'])
scene = bpy.context.scene
for each in list(scene.objects):
    if each.type == 'LIGHT':
        each.hide_render = True
    if job['apart']:
        each.visible_diffuse = each.visible_glossy = each.visible_shadow = False
for material in bpy.data.materials:
    for node in material.node_tree.nodes if material.node_tree else []:
        # Follows light through every bounce between the facets, which both rasterisers approximate.
        if node.type == 'BSDF_PRINCIPLED':
            node.distribution = 'MULTI_GGX'

scene.world = bpy.data.worlds.new('world')
scene.world.use_nodes = True
tree = scene.world.node_tree
sky = tree.nodes.new('ShaderNodeTexEnvironment')
sky.image = bpy.data.images.load(job['environment'])
tree.links.new(sky.outputs['Color'], tree.nodes['Background'].inputs['Color'])

camera = scene.camera = bpy.data.objects.new('camera', bpy.data.cameras.new('camera'))
scene.collection.objects.link(camera)
camera.location = z_up(view['position'])
camera.rotation_euler = (z_up(view['target']) - camera.location).to_track_quat('-Z', 'Y').to_euler()
camera.data.sensor_fit = 'VERTICAL'
camera.data.angle_y = view['fov']
camera.data.clip_start, camera.data.clip_end = view['near'], view['far']

scene.render.engine = 'CYCLES'
scene.render.resolution_x, scene.render.resolution_y = view['width'], view['height']
scene.render.resolution_percentage = 100
scene.render.image_settings.file_format = 'OPEN_EXR'
scene.cycles.use_denoising = False
scene.cycles.use_adaptive_sampling = False
scene.cycles.sample_clamp_indirect = 0
scene.cycles.blur_glossy = 0
scene.cycles.pixel_filter_type = 'BOX'


def render(samples, transparent):
    scene.cycles.samples = samples
    scene.render.film_transparent = transparent
    scene.render.filepath = f"{job['output']}.{samples}.exr"
    bpy.ops.render.render(write_still=True)
    return numpy.array(bpy.data.images.load(scene.render.filepath).pixels[:], dtype=numpy.float32)


pixels = render(job['samples'], False)
pixels[3::4] = render(16, True)[3::4]
pixels.tofile(job['output'])
