// The models, each as a GLB file that all three renderers read with their own loaders.
import { readFileSync } from 'node:fs';
import { sphere, torus } from '@biprism/mesh';
import { writeGlb } from '@biprism/mesh/glb';
import { loadModelFile } from '@biprism/mesh/node';

const plain = { emissive: [0, 0, 0], alphaMode: 'opaque', alphaCutoff: 0.5, doubleSided: false, unlit: false };
const roughnesses = [0.05, 0.2, 0.35, 0.5, 0.75, 1];

function glbOf(things) {
  return writeGlb({
    nodes: things.map(({ translation, rotation = [0, 0, 0, 1] }, mesh) => ({
      ...{ name: `node ${mesh}`, mesh, translation, rotation, scale: [1, 1, 1] },
    })),
    meshes: things.map(({ geometry }, material) => ({ name: `mesh ${material}`, parts: [{ geometry, material }] })),
    materials: things.map(({ material }, index) => ({ name: `material ${index}`, ...plain, ...material })),
    ...{ images: [], skins: [], clips: [], warnings: [] },
  });
}

/** Six spheres that do not see each other, so that nothing but their shading is compared. */
function spheres(materialAt) {
  const geometry = sphere({ radius: 0.47, segments: 96, rings: 48 });
  const place = (index) => [(index % 3) - 1, 0.5 - Math.floor(index / 3), 0];
  const things = roughnesses.map((each, index) => ({
    geometry,
    translation: place(index),
    material: materialAt(each),
  }));
  return { bytes: glbOf(things), apart: true };
}

/** Two links of a chain, which shade and mirror each other. */
function links() {
  const geometry = torus({ radius: 0.6, tube: 0.28, segments: 96, tubeSegments: 48 });
  const paint = { baseColor: [0.7, 0.7, 0.7, 1], metallic: 0, roughness: 0.6 };
  const copper = { baseColor: [0.95, 0.64, 0.54, 1], metallic: 1, roughness: 0.3 };
  const things = [
    { geometry, translation: [-0.3, 0, 0], rotation: [Math.SQRT1_2, 0, 0, Math.SQRT1_2], material: paint },
    { geometry, translation: [0.3, 0, 0], material: copper },
  ];
  return { bytes: glbOf(things) };
}

export const builtInModels = {
  dielectric: () => spheres((roughness) => ({ baseColor: [0.6, 0.25, 0.1, 1], metallic: 0, roughness })),
  metal: () => spheres((roughness) => ({ baseColor: [1, 0.77, 0.34, 1], metallic: 1, roughness })),
  'clear coat': () =>
    spheres((roughness) => ({
      ...{ baseColor: [0.1, 0.2, 0.6, 1], metallic: 0.5, roughness },
      extensions: { KHR_materials_clearcoat: { clearcoatFactor: 1, clearcoatRoughnessFactor: 0.1 } },
    })),
  concave: links,
};

/** A GLB is taken as it is, and any other format is written as one. */
export async function modelFile(path) {
  return { bytes: /\.glb$/i.test(path) ? readFileSync(path) : writeGlb(await loadModelFile(path)) };
}
