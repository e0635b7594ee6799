import three from './three.js';

export default async function (canvas, backend, description) {
  const { THREE, scene, geometries, materials, render } = await three(canvas, backend, description);
  const field = new THREE.InstancedMesh(geometries[0], materials[0], description.count);
  field.instanceMatrix.setUsage(THREE.DynamicDrawUsage);
  field.frustumCulled = false;
  scene.add(field);
  return {
    render,
    move(frame) {
      description.write(field.instanceMatrix.array, frame);
      field.instanceMatrix.needsUpdate = true;
    },
  };
}
