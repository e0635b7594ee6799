import { textureSize } from './scenes.js';
import { ambientLight, fov, lightFrom, shadowSize, sunlight } from './setting.js';
import { traitsOf } from './traits.js';

export function geometryOf(THREE, { attributes, commands }) {
  const geometry = new THREE.BufferGeometry().setIndex(new THREE.BufferAttribute(commands[0].indices, 1));
  const names = { position: 'position', normal: 'normal', uv: 'uv', joints: 'skinIndex', weights: 'skinWeight' };
  for (const [name, { data, size }] of Object.entries(attributes)) {
    if (names[name]) geometry.setAttribute(names[name], new THREE.BufferAttribute(data, size));
  }
  return geometry;
}

function materialOf(THREE, { color, opacity, texels }) {
  const material = new THREE.MeshLambertMaterial({ color: new THREE.Color(...color) });
  if (opacity) material.setValues({ opacity, transparent: true, depthWrite: false });
  if (texels) {
    material.map = Object.assign(new THREE.DataTexture(texels, textureSize, textureSize), {
      ...{ colorSpace: THREE.SRGBColorSpace, generateMipmaps: true, needsUpdate: true },
      ...{ magFilter: THREE.LinearFilter, minFilter: THREE.LinearMipmapLinearFilter },
    });
  }
  return material;
}

export default async function (canvas, backend, description, tuned) {
  const { shapes, surfaces, shadows = false, camera: view } = description;
  const { allInView, fixedDraws, still: allStill } = traitsOf(description);
  const THREE = await import(backend === 'webgpu' ? 'three/webgpu' : 'three');
  const renderer = new (THREE.WebGPURenderer ?? THREE.WebGLRenderer)({ canvas, antialias: false, alpha: false });
  await renderer.init?.();
  const scene = new THREE.Scene();
  const sun = new THREE.DirectionalLight(0xffffff, sunlight * Math.PI);
  sun.position.set(...lightFrom);
  if (shadows) {
    const half = view.distance / 2;
    renderer.shadowMap.enabled = sun.castShadow = true;
    sun.position.setLength(half);
    sun.shadow.mapSize.setScalar(shadowSize);
    Object.assign(sun.shadow.camera, { left: -half, right: half, top: half, bottom: -half, far: 2 * half });
    Object.assign(sun.shadow, { autoUpdate: !(tuned && allStill), needsUpdate: true });
  }
  scene.add(sun, new THREE.AmbientLight(0xffffff, ambientLight * Math.PI));
  const camera = new THREE.PerspectiveCamera(fov, 1, 1, view.far);
  camera.position.z = view.distance;
  const geometries = shapes.map((shape) => geometryOf(THREE, shape));
  const materials = surfaces.map((surface) => materialOf(THREE, surface));

  let root = scene;
  if (tuned && fixedDraws && !shadows && THREE.BundleGroup) {
    root = Object.assign(new THREE.BundleGroup(), { static: allStill });
    scene.add(root);
  }
  // A parent that recomputes its matrix makes all below it recompute theirs.
  if (tuned) scene.matrixAutoUpdate = root.matrixAutoUpdate = false;

  return {
    ...{ THREE, scene, geometries, materials },
    add({ shape, surface, position, scale = 1, turn, velocity, still }, parent = root) {
      const node = shape === undefined ? new THREE.Group() : new THREE.Mesh(geometries[shape], materials[surface]);
      node.position.set(position[0], position[1], position[2]);
      node.scale.setScalar(scale);
      node.castShadow = node.receiveShadow = shadows;
      if (tuned) {
        node.updateMatrix();
        node.matrixAutoUpdate = Boolean(turn || velocity);
        node.static = still;
        node.frustumCulled = !allInView;
      }
      parent.add(node);
      return node;
    },
    ready() {
      if (!tuned || !fixedDraws || description.objects.some(({ parent }) => parent !== undefined)) return;
      // Sorted once by state, the objects need no sorting in each frame.
      root.children.sort((a, b) => (a.material?.id ?? 0) - (b.material?.id ?? 0) || a.geometry?.id - b.geometry?.id);
      renderer.sortObjects = false;
    },
    remove: (node) => node.removeFromParent(),
    place: (node, x, y, z) => node.position.set(x, y, z),
    turn: (node, angle) => node.rotateY(angle),
    moveCamera: (x) => camera.position.setX(x),
    render: () => renderer.render(scene, camera),
  };
}
