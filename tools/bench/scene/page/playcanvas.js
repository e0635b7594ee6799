import * as pc from 'playcanvas';
import { fov, lightFrom, turn } from './layout.js';

export default async function (canvas, backend, { sizes, colors, objects, distance, far }) {
  const graphicsDevice = await pc.createGraphicsDevice(canvas, { deviceTypes: [backend], antialias: false });
  if (graphicsDevice.deviceType !== backend) throw new Error(`PlayCanvas fell back to ${graphicsDevice.deviceType}.`);
  const app = new pc.AppBase(canvas);
  const componentSystems = [pc.RenderComponentSystem, pc.CameraComponentSystem, pc.LightComponentSystem];
  app.init(Object.assign(new pc.AppOptions(), { graphicsDevice, componentSystems }));
  app.scene.ambientLight.set(0.48, 0.48, 0.48);
  // With no point or spot light, clustering would only cost time.
  app.scene.clusteredLightingEnabled = false;

  function add(component, settings, position) {
    const entity = new pc.Entity();
    entity.addComponent(component, settings);
    entity.setLocalPosition(...position);
    app.root.addChild(entity);
    return entity;
  }
  const camera = add('camera', { fov, nearClip: 1, farClip: far, clearColor: pc.Color.BLACK }, [0, 0, distance]);
  const sun = add('light', { type: 'directional' }, lightFrom);
  sun.lookAt(0, 0, 0);
  sun.rotateLocal(90, 0, 0);
  const meshes = sizes.map((size) =>
    pc.Mesh.fromGeometry(graphicsDevice, new pc.BoxGeometry({ halfExtents: new pc.Vec3(...size).mulScalar(0.5) })),
  );
  const materials = colors.map((color) => {
    const material = Object.assign(new pc.StandardMaterial(), { diffuse: new pc.Color(...color) });
    material.update();
    return material;
  });
  const nodes = objects.map(({ position, size, color }) =>
    add(
      'render',
      {
        meshInstances: [new pc.MeshInstance(meshes[size], materials[color])],
        castShadows: false,
        receiveShadows: false,
      },
      position,
    ),
  );
  return {
    move() {
      for (const node of nodes) node.rotateLocal(0, (turn * 180) / Math.PI, 0);
    },
    moveCamera: (x) => camera.setLocalPosition(x, 0, distance),
    render() {
      app.update(1 / 60);
      app.render();
    },
  };
}
