import { fov, lightFrom } from './layout.js';

/** All but the boxes. */
export async function threeStage(canvas, backend, { sizes, colors, distance, far }) {
  const THREE = await import(backend === 'webgpu' ? 'three/webgpu' : 'three');
  const renderer = new (THREE.WebGPURenderer ?? THREE.WebGLRenderer)({ canvas, antialias: false, alpha: false });
  await renderer.init?.();
  const scene = new THREE.Scene();
  const sun = new THREE.DirectionalLight(0xffffff, Math.PI);
  sun.position.set(...lightFrom);
  scene.add(sun, new THREE.AmbientLight(0xffffff, 0.2 * Math.PI));
  const camera = new THREE.PerspectiveCamera(fov, 1, 1, far);
  camera.position.z = distance;
  return {
    THREE,
    scene,
    geometries: sizes.map((size) => new THREE.BoxGeometry(...size)),
    materials: colors.map((color) => new THREE.MeshLambertMaterial({ color: new THREE.Color(...color) })),
    moveCamera: (x) => camera.position.setX(x),
    render: () => renderer.render(scene, camera),
  };
}
