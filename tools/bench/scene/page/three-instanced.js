// As an expert writes it: one InstancedMesh for each geometry, a colour for each instance, and no culling.
import three from './three.js';

export default async function (canvas, backend, description) {
  const { THREE, scene, geometries, materials, render } = await three(canvas, backend, description);
  const white = new THREE.MeshLambertMaterial();
  const batches = geometries.map((geometry, kind) => {
    const objects = description.objects.filter(({ shape }) => shape === kind);
    const mesh = new THREE.InstancedMesh(geometry, white, objects.length);
    objects.forEach(({ surface }, index) => mesh.setColorAt(index, materials[surface].color));
    mesh.instanceMatrix.setUsage(THREE.DynamicDrawUsage);
    mesh.frustumCulled = false;
    scene.add(mesh);
    return {
      mesh,
      positions: objects.map(({ position }) => new THREE.Vector3(...position)),
      angles: new Float64Array(objects.length),
    };
  });
  const [{ turn }] = description.objects;
  const matrix = new THREE.Matrix4();
  return {
    render,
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
