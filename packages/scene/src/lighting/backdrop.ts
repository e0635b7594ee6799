// What lets light through shows a picture of the scene without such things, which is drawn first.
import type { Extension } from '../extension.js';
import { RenderTarget, type Material, type Scene, type ScenePass } from '../index.js';
import { toLinear } from '../materials/srgb.js';
import { onSelect } from '../techniques/on-select.js';
import { isLit, redrawn, standIns, stateOf } from './lighting.js';

export const transmissive = /* @__PURE__ */ new WeakSet<Material>();
const targets = /* @__PURE__ */ new WeakMap<Scene, { readonly hasFloats: boolean; readonly target: RenderTarget }>();

/** A background is given as it is shown, and this target holds linear light. */
function linearBackground({ scene, background = scene.background }: ScenePass): number[] {
  const [r, g, b, a = 1] = Array.from((background?.[3] === 0 ? scene.background : background) ?? [0, 0, 0, 0]);
  return [...[r, g, b].map(toLinear), a];
}

export const backdrops: Extension = {
  order: -2,
  passesBefore(pass, view) {
    const { scene, camera, layers } = pass;
    stateOf(scene);
    if (!isLit(pass)) return undefined;
    const isClear = ({ material }: { material: Material }): boolean => transmissive.has(material);
    if (!view.batches.some(({ meshes }) => isClear(meshes[0]))) {
      targets.get(scene)?.target.dispose();
      return undefined;
    }
    const hasFloats = view.gpu.device.capabilities.has('float16-targets');
    if (targets.get(scene)?.hasFloats !== hasFloats) {
      const target = new RenderTarget({
        name: 'backdrop',
        color: hasFloats ? 'rgba16float' : 'rgba8unorm-srgb',
        mipmaps: true,
      });
      targets.set(scene, { hasFloats, target: redrawn(target) });
    }
    const target = Object.assign(targets.get(scene)!.target, { width: view.width, height: view.height });
    const behind = {
      name: 'backdrop',
      scene,
      camera,
      layers,
      target,
      background: linearBackground(pass),
      clear: 'all',
    } as const;
    return [
      onSelect(behind, (own) => {
        for (const { meshes } of own.batches) if (isClear(meshes[0])) for (const mesh of meshes) own.hide(mesh);
      }),
    ];
  },
  beforeCulling({ pass: { scene, target } }) {
    const own = targets.get(scene)?.target;
    // A pass cannot have its own target bound, even where nothing reads it.
    const texture = own && own !== target ? own.colors[0] : standIns().blank;
    if (scene.uniforms.get('lightingBackdrop') !== texture) scene.uniforms.set('lightingBackdrop', texture);
  },
};
