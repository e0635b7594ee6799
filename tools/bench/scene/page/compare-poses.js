import { createRenderer } from '@biprism/scene';
import { AnimatedNode, createAnimatedModel, readPose } from '@biprism/scene/animation';
import { UnlitMaterial } from '@biprism/scene/materials';
import { AnimationMixer, Box3, Matrix4, Vector3 } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';

const posesInClip = 12;

/** The points of each mesh, in the world. */
function theirPose({ scene, animations }, clip, time) {
  const mixer = new AnimationMixer(scene);
  mixer.clipAction(animations[clip]).play();
  mixer.setTime(time);
  scene.updateMatrixWorld(true);
  const meshes = [];
  scene.traverse((mesh) => {
    if (!mesh.isMesh) return;
    const pointOf = (_, vertex) => mesh.localToWorld(mesh.getVertexPosition(vertex, new Vector3()));
    meshes.push(Array.from({ length: mesh.geometry.attributes.position.count }, pointOf));
  });
  mixer.stopAllAction();
  return meshes;
}

async function ourPoints(renderer, mesh) {
  const { data } = (await readPose(renderer, mesh)).attributes.position;
  const world = new Matrix4().fromArray(mesh.getWorldMatrix());
  return Array.from({ length: data.length / 3 }, (_, i) => new Vector3().fromArray(data, 3 * i).applyMatrix4(world));
}

const farthest = (ours, theirs) =>
  ours.length === theirs.length ? ours.reduce((most, at, i) => Math.max(most, at.distanceTo(theirs[i])), 0) : Infinity;

/** A row for each backend and clip. */
export async function comparePoses({ model, bytes }) {
  const gltf = await new GLTFLoader().parseAsync(bytes.buffer, '');
  // It reads no normals, so none are computed and the vertices keep their order.
  const entity = new AnimatedNode(await createAnimatedModel(model, { material: new UnlitMaterial() }));
  const rows = [];
  for (const backend of ['webgl2', 'webgpu']) {
    const renderer = await createRenderer({ canvas: new OffscreenCanvas(1, 1), backend });
    for (const { name, index, duration } of entity.model.clips) {
      let error = 0;
      for (let pose = 0; pose < posesInClip; pose++) {
        const time = (duration * (pose + 0.37)) / posesInClip;
        const theirs = theirPose(gltf, index, time);
        const size = Math.max(...new Box3().setFromPoints(theirs.flat()).getSize(new Vector3()));
        for (const mesh of entity.play(index, { time }).meshes) {
          const ours = await ourPoints(renderer, mesh);
          // The two may list the meshes in different orders.
          error = Math.max(error, Math.min(...theirs.map((points) => farthest(ours, points))) / size);
        }
      }
      rows.push({ backend, clip: name, poses: posesInClip, error: Number(error.toPrecision(2)) });
    }
    renderer.dispose();
  }
  return rows;
}
