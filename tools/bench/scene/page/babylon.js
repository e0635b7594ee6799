import { textureSize } from './scenes.js';
import { ambientLight, encoded, fov, lightFrom, shadowSize, sunlight } from './setting.js';
import { traitsOf } from './traits.js';

const B = await new Promise((resolve, onerror) => {
  const onload = () => resolve(window.BABYLON);
  document.head.append(
    Object.assign(document.createElement('script'), { src: 'babylonjs/babylon.js', onload, onerror }),
  );
});

function geometryOf(scene, { attributes: { position, normal, uv }, commands }) {
  const data = { positions: position.data, normals: normal.data, uvs: uv.data, indices: commands[0].indices };
  return new B.Geometry(B.Geometry.RandomId(), scene, Object.assign(new B.VertexData(), data));
}

function materialOf(scene, { color, opacity = 1, texels }) {
  const diffuseColor = new B.Color3(...color.map(encoded));
  return Object.assign(new B.StandardMaterial('', scene), {
    ...{ diffuseColor, ambientColor: diffuseColor, specularColor: B.Color3.Black(), alpha: opacity },
    diffuseTexture: texels ? B.RawTexture.CreateRGBATexture(texels, textureSize, textureSize, scene) : null,
    sideOrientation: B.Material.CounterClockWiseSideOrientation,
  });
}

export default async function (canvas, backend, description, tuned) {
  const { shapes, surfaces, shadows = false, camera: view } = description;
  const { allInView, opaque, fixedDraws, repeats, still: allStill } = traitsOf(description);
  const engine = backend === 'webgpu' ? new B.WebGPUEngine(canvas, { antialias: false }) : new B.Engine(canvas, false);
  await engine.initAsync?.();
  const scene = Object.assign(new B.Scene(engine), {
    useRightHandedSystem: true,
    clearColor: new B.Color4(0, 0, 0, 1),
  });
  if (tuned) {
    // This mode also stops clearing, which only a scene with a sky can afford.
    Object.assign(scene, { performancePriority: B.ScenePerformancePriority.Intermediate, autoClear: true });
    if (backend === 'webgpu') engine.compatibilityMode = false;
  }
  // It lights colours as they are shown, so these come nearest to the others' shades.
  scene.ambientColor.setAll(encoded(ambientLight));
  const sun = new B.DirectionalLight('sun', new B.Vector3(...lightFrom).negate(), scene);
  sun.intensity = encoded(ambientLight + sunlight) - encoded(ambientLight);
  const shadow =
    shadows && Object.assign(new B.ShadowGenerator(shadowSize, sun), { usePercentageCloserFiltering: true });
  if (shadows) {
    sun.autoCalcShadowZBounds = true;
    shadow.filteringQuality = B.ShadowGenerator.QUALITY_MEDIUM;
  }
  const camera = new B.TargetCamera('camera', new B.Vector3(0, 0, view.distance), scene);
  Object.assign(camera, { fov: (fov * Math.PI) / 180, minZ: 1, maxZ: view.far }).setTarget(B.Vector3.Zero());
  const geometries = shapes.map((shape) => geometryOf(scene, shape));
  const materials = surfaces.map((surface) => materialOf(scene, surface));

  function meshOf(shape, surface) {
    const mesh = new B.Mesh('', scene);
    geometries[shape].applyToMesh(mesh);
    mesh.material = materials[surface];
    mesh.receiveShadows = shadows;
    return mesh;
  }

  // Instances are sorted by depth only among those of one source, so translucent objects stay meshes.
  const pairOf = ({ shape, surface }) => shape * surfaces.length + surface;
  const sources = new Map();
  if (tuned && repeats) {
    const meshes = description.objects.filter(
      ({ shape, surface }) => shape !== undefined && !surfaces[surface].opacity,
    );
    for (const [pair, [{ shape, surface }, ...others]] of Map.groupBy(meshes, pairOf)) {
      if (others.length > 1) sources.set(pair, Object.assign(meshOf(shape, surface), { isVisible: false }));
    }
  }

  function nodeOf(object) {
    if (object.shape === undefined) return new B.TransformNode('', scene);
    const mesh = sources.get(pairOf(object))?.createInstance('') ?? meshOf(object.shape, object.surface);
    if (shadows) shadow.getShadowMap().renderList.push(mesh);
    if (tuned) {
      mesh.alwaysSelectAsActiveMesh = allInView;
      mesh.doNotSyncBoundingInfo = allInView && opaque;
    }
    return mesh;
  }

  return {
    add(object, parent) {
      const node = nodeOf(object);
      node.position.fromArray(object.position);
      if (object.scale) node.scaling.setAll(object.scale);
      if (parent) node.parent = parent;
      if (tuned && object.still) node.freezeWorldMatrix();
      return node;
    },
    async ready() {
      await scene.whenReadyAsync();
      if (!tuned) return;
      scene.blockfreeActiveMeshesAndRenderingGroups = Boolean(description.churn);
      if (shadows && allStill) {
        shadow.getShadowMap().refreshRate = B.RenderTargetTexture.REFRESHRATE_RENDER_ONCE;
      }
      if (!fixedDraws) return;
      if (allStill && backend === 'webgpu') {
        engine.snapshotRenderingMode = B.Constants.SNAPSHOTRENDERING_FAST;
        engine.snapshotRendering = true;
      } else {
        // On WebGPU, instances are listed by render pass, and freezing happens outside the camera's.
        engine.currentRenderPassId = camera.renderPassId;
        // Frozen meshes no longer send their instances' matrices, so only still ones are frozen.
        await new Promise((resolve, reject) => scene.freezeActiveMeshes(allStill, resolve, reject, allStill));
      }
    },
    remove: (node) => node.dispose(),
    place: (node, x, y, z) => node.position.set(x, y, z),
    turn: (node, angle) => (node.rotation.y += angle),
    moveCamera: (x) => (camera.position.x = x),
    render() {
      engine.beginFrame();
      scene.render();
      engine.endFrame();
    },
  };
}
