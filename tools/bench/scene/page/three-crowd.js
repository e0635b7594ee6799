import three, { geometryOf } from './three.js';
import { crowd, walker } from './walker.js';

/** A SkinnedMesh and an AnimationMixer for each character. All share one geometry, material and clip. */
export default async function (canvas, backend, description, tuned) {
  const { THREE, scene, materials, render } = await three(canvas, backend, description, tuned);
  const { nodes, meshes, skins, clips } = walker();
  const geometry = geometryOf(THREE, meshes[0].parts[0].geometry);
  const tracks = clips[0].channels.map(({ node, path, times, values }) =>
    path === 'rotation'
      ? new THREE.QuaternionKeyframeTrack(`${nodes[node].name}.quaternion`, times, values)
      : new THREE.VectorKeyframeTrack(`${nodes[node].name}.position`, times, values),
  );
  const clip = new THREE.AnimationClip('Walk', clips[0].duration, tracks);
  const [{ joints, inverseBindMatrices }] = skins;
  const inverses = joints.map((_, joint) => new THREE.Matrix4().fromArray(inverseBindMatrices, 16 * joint));

  const mixers = description.objects.map(({ position }, index) => {
    const mesh = new THREE.SkinnedMesh(geometry, materials[0]);
    const bones = joints.map((node) => Object.assign(new THREE.Bone(), { name: nodes[node].name }));
    joints.forEach((node, joint) => {
      bones[joint].position.set(...nodes[node].translation);
      (bones[joints.indexOf(nodes[node].parent)] ?? mesh).add(bones[joint]);
    });
    mesh.bind(new THREE.Skeleton(bones, inverses), new THREE.Matrix4());
    mesh.position.set(...position);
    mesh.scale.setScalar(crowd.scale);
    // The character stays where it is, so its own matrix is made once.
    mesh.rotateY(crowd.facing).updateMatrix();
    mesh.matrixAutoUpdate = false;
    mesh.frustumCulled = !tuned;
    scene.add(mesh);
    const mixer = new THREE.AnimationMixer(mesh);
    mixer.clipAction(clip).play().time = crowd.startOf(index);
    return mixer;
  });
  return {
    render,
    move() {
      for (const mixer of mixers) mixer.update(crowd.step);
    },
  };
}
