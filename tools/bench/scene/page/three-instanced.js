// As an expert writes it: one InstancedMesh for each geometry, a colour for each instance, and no culling.
import { turn } from './layout.js';
import { threeStage } from './three-stage.js';

export default async function (canvas, backend, layout) {
  const { THREE, scene, geometries, materials, ...stage } = await threeStage(canvas, backend, layout);
  const white = new THREE.MeshLambertMaterial();
  const batches = geometries.map((geometry, kind) => {
    const objects = layout.objects.filter(({ size }) => size === kind);
    const mesh = new THREE.InstancedMesh(geometry, white, objects.length);
    objects.forEach(({ color }, index) => mesh.setColorAt(index, materials[color].color));
    mesh.instanceMatrix.setUsage(THREE.DynamicDrawUsage);
    mesh.frustumCulled = false;
    scene.add(mesh);
    return {
      mesh,
      positions: objects.map(({ position }) => new THREE.Vector3(...position)),
      angles: new Float64Array(objects.length),
    };
  });
  const matrix = new THREE.Matrix4();
  return {
    ...stage,
    move() {
      for (const { mesh, positions, angles } of batches) {
        for (let i = 0; i < positions.length; i++) {
          mesh.setMatrixAt(i, matrix.makeRotationY((angles[i] += turn)).setPosition(positions[i]));
        }
        mesh.instanceMatrix.needsUpdate = true;
      }
    },
  };
}
