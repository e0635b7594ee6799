import { fov, lightFrom, turn } from './layout.js';

function loadBabylon() {
  return new Promise((resolve, onerror) => {
    const onload = () => resolve(window.BABYLON);
    document.head.append(
      Object.assign(document.createElement('script'), { src: 'babylonjs/babylon.js', onload, onerror }),
    );
  });
}

export default async function (canvas, backend, { sizes, colors, objects, distance, far }) {
  const B = await loadBabylon();
  const engine = backend === 'webgpu' ? new B.WebGPUEngine(canvas, { antialias: false }) : new B.Engine(canvas, false);
  await engine.initAsync?.();
  const scene = Object.assign(new B.Scene(engine), {
    useRightHandedSystem: true,
    clearColor: new B.Color4(0, 0, 0, 1),
  });
  scene.ambientColor.set(0.2, 0.2, 0.2);
  new B.DirectionalLight('sun', new B.Vector3(...lightFrom).negate(), scene);
  const camera = new B.TargetCamera('camera', new B.Vector3(0, 0, distance), scene);
  Object.assign(camera, { fov: (fov * Math.PI) / 180, minZ: 1, maxZ: far }).setTarget(B.Vector3.Zero());
  const geometries = sizes.map(([width, height, depth]) => {
    const data = B.CreateBoxVertexData({ width, height, depth });
    return new B.Geometry(B.Geometry.RandomId(), scene, data);
  });
  const materials = colors.map((color) => {
    const [diffuseColor, ambientColor] = [new B.Color3(...color), new B.Color3(...color)];
    return Object.assign(new B.StandardMaterial('', scene), {
      diffuseColor,
      ambientColor,
      specularColor: B.Color3.Black(),
    });
  });
  const nodes = objects.map(({ position, size, color }) => {
    const node = new B.Mesh('', scene);
    geometries[size].applyToMesh(node);
    node.material = materials[color];
    node.position.set(...position);
    return node;
  });
  await scene.whenReadyAsync();
  return {
    move() {
      for (const node of nodes) node.rotation.y += turn;
    },
    moveCamera: (x) => (camera.position.x = x),
    render() {
      engine.beginFrame();
      scene.render();
      engine.endFrame();
    },
  };
}
