import { createRenderer, PerspectiveCamera, Scene, SceneNode } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { OrbitControls } from '@biprism/scene/controls';
import { Cylinders, Palette, Spheres } from '@biprism/scene/impostors';
import { AmbientLight, DirectionalLight } from '@biprism/scene/materials';
import { vec3 } from 'gl-matrix';
import { onChange } from '../../shared/on-change.js';
import { amber, backdrop, ivory, linear, teal } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import { cageCorners } from './cage.js';

const [carbon, hydrogen, metal] = [0, 1, 2];
const radii = [0.27, 0.16, 1.1];

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const size = ui.slider('Atom size', { min: 0.3, max: 2.5, value: 1 });
  ui.legend({ Drag: 'Orbit', Scroll: 'Zoom' });

  const palette = new Palette([teal, ivory, amber].map((color) => ({ color: linear(color), shininess: 70 })));
  const scene = new Scene({ background: backdrop });
  const molecule = scene.add(new SceneNode());
  const atoms = molecule.add(new Spheres([], { palette })).items;
  const bonds = molecule.add(new Cylinders([], { palette })).items;

  atoms.push({ position: [0, 0, 0], radius: radii[metal], material: metal });
  const corners = cageCorners();
  corners.forEach((start, index) => {
    const tip = vec3.scale(vec3.create(), start, 1.3);
    atoms.push({ position: start, radius: radii[carbon], material: carbon });
    atoms.push({ position: tip, radius: radii[hydrogen], material: hydrogen });
    bonds.push({ start, end: tip, radius: 0.06, material: carbon, endMaterial: hydrogen });
    for (const end of corners.slice(0, index)) {
      if (vec3.distance(start, end) < 1.1) bonds.push({ start, end, radius: 0.09, material: carbon });
    }
  });
  const resize = onChange([size], () => {
    for (let i = 1; i < atoms.length; i++) atoms.set(i, { radius: radii[atoms.get(i).material] * size.value });
  });

  const camera = scene.add(new PerspectiveCamera({ position: [0, 0, 10.5], fov: 0.72 }));
  camera.add(new DirectionalLight({ position: [-2, 3, 3], intensity: 0.9 }));
  camera.add(new DirectionalLight({ position: [3, -1, -1], color: [0.15, 0.2, 0.6] }));
  camera.add(new AmbientLight({ intensity: 0.07 }));
  new OrbitControls(camera, ui.input, { minDistance: 1.5, maxDistance: 40, signal: ui.signal });

  ui.readout('Molecule', `${atoms.length} atoms and ${bonds.length} bonds`);
  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    resize();
    molecule.setEuler(0.1 * time, 0.2 * time, 0);
    renderer.render(scene, camera);
  });
}
