import * as pc from 'playcanvas';
import { textureSize } from './scenes.js';
import { ambientLight, encoded, fov, lightFrom, shadowSize, sunlight } from './setting.js';
import { traitsOf } from './traits.js';

function meshOf(device, { attributes: { position, normal, uv }, commands }) {
  const data = { positions: position.data, normals: normal.data, uvs: uv.data, indices: commands[0].indices };
  return pc.Mesh.fromGeometry(device, Object.assign(new pc.Geometry(), data));
}

function materialOf(device, { color, opacity, texels }) {
  const material = Object.assign(new pc.StandardMaterial(), { diffuse: new pc.Color(...color.map(encoded)) });
  if (opacity) Object.assign(material, { opacity, blendType: pc.BLEND_NORMAL, depthWrite: false });
  if (texels) {
    const options = { width: textureSize, height: textureSize, format: pc.PIXELFORMAT_SRGBA8, levels: [texels] };
    material.diffuseMap = new pc.Texture(device, options);
  }
  material.update();
  return material;
}

export default async function (canvas, backend, description, tuned) {
  const { shapes, surfaces, churn, shadows = false, lamps, camera: view } = description;
  const { allInView, repeats, still: allStill } = traitsOf(description);
  const graphicsDevice = await pc.createGraphicsDevice(canvas, { deviceTypes: [backend], antialias: false });
  if (graphicsDevice.deviceType !== backend) throw new Error(`PlayCanvas fell back to ${graphicsDevice.deviceType}.`);
  const app = new pc.AppBase(canvas);
  const componentSystems = [pc.RenderComponentSystem, pc.CameraComponentSystem, pc.LightComponentSystem];
  app.init(Object.assign(new pc.AppOptions(), { graphicsDevice, componentSystems, batchManager: pc.BatchManager }));
  app.scene.ambientLight.set(...[0, 1, 2].map(() => encoded(ambientLight)));
  // With no point or spot light, clustering would only cost time.
  app.scene.clusteredLightingEnabled = Boolean(lamps);
  if (lamps)
    Object.assign(app.scene.lighting, { cells: new pc.Vec3(32, 32, 1), maxLightsPerCell: 16, shadowsEnabled: false });
  if (lamps && 'maxLights' in app.scene.lighting) app.scene.lighting.maxLights = lamps.length;

  function entityAt(position, parent = app.root) {
    const entity = new pc.Entity();
    entity.setLocalPosition(position[0], position[1], position[2]);
    parent.addChild(entity);
    return entity;
  }
  const camera = entityAt([0, 0, view.distance]);
  const frustumCulling = !(tuned && allInView);
  camera.addComponent('camera', { fov, nearClip: 1, farClip: view.far, clearColor: pc.Color.BLACK, frustumCulling });
  const sun = entityAt(lightFrom);
  sun.addComponent('light', { type: 'directional', intensity: sunlight });
  if (shadows) {
    const shadowUpdateMode = tuned && allStill ? pc.SHADOWUPDATE_THISFRAME : pc.SHADOWUPDATE_REALTIME;
    const reach = { shadowDistance: view.distance + 5, normalOffsetBias: 0.1, shadowBias: 0.2 };
    Object.assign(sun.light, { castShadows: true, shadowResolution: shadowSize, shadowUpdateMode, ...reach });
  }
  for (const { position, range, intensity } of lamps ?? [])
    entityAt(position).addComponent('light', { type: 'omni', range, intensity, castShadows: false });
  sun.lookAt(0, 0, 0);
  sun.rotateLocal(90, 0, 0);
  const meshes = shapes.map((shape) => meshOf(graphicsDevice, shape));
  const materials = surfaces.map((surface) => materialOf(graphicsDevice, surface));

  // A group is built anew whenever a member comes or goes, and what is in a batch is not sorted by depth.
  const batches = tuned && repeats && !churn;
  const [fixed, dynamic] = [false, true].map((moves) => batches && app.batcher.addGroup(`${moves}`, moves, 1000));

  return {
    add({ shape, surface, position, scale, still }, parent) {
      const entity = entityAt(position, parent);
      if (scale) entity.setLocalScale(scale, scale, scale);
      if (shape === undefined) return entity;
      const meshInstances = [new pc.MeshInstance(meshes[shape], materials[surface])];
      const render = entity.addComponent('render', { meshInstances, castShadows: shadows, receiveShadows: shadows });
      if (batches && !surfaces[surface].opacity) render.batchGroupId = (still ? fixed : dynamic).id;
      return entity;
    },
    remove: (node) => node.destroy(),
    place: (node, x, y, z) => node.setLocalPosition(x, y, z),
    turn: (node, angle) => node.rotateLocal(0, (angle * 180) / Math.PI, 0),
    moveCamera: (x) => camera.setLocalPosition(x, 0, view.distance),
    render() {
      app.update(1 / 60);
      app.render();
    },
  };
}
