import { createRenderer, PerspectiveCamera, Scene, type Renderer, type RendererOptions } from '@biprism/scene';
import { quat, vec3 } from 'gl-matrix';
import { columns } from '../../shared/columns.js';
import { backdrop } from '../../shared/palette.js';
import type { Setting, Ui } from '../../shared/ui.js';
import { buildAircraft, buildAxle, buildGimbal, buildTrail } from './models.js';

/** Yaw about y, then pitch about the new x, then roll about the new z. */
function fromAngles(out: quat, [yaw, pitch, roll]: number[]): quat {
  return quat.rotateZ(out, quat.rotateX(out, quat.setAxisAngle(out, [0, 1, 0], yaw), pitch), roll);
}

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const angle = (label: string, value: number, max: number): Setting<number> =>
    ui.slider(label, { min: -max, max, value, step: 1 });
  const sliders = [angle('Yaw', 170, 180), angle('Pitch', 60, 90), angle('Roll', 150, 180)];
  const fly = ui.toggle('Fly there and back', true);

  const [left, right] = [new Scene({ background: backdrop }), new Scene()];
  const { outer, middle, inner } = buildGimbal(left);
  inner.add(buildAircraft());
  const free = right.add(buildAircraft());
  const axle = right.add(buildAxle());
  const [eulerTrail, slerpTrail] = [buildTrail(left), buildTrail(right)];
  const camera = new PerspectiveCamera({ fov: 0.6, position: [6.1, 3.8, 3.8], target: [0, -0.1, 0] });
  const passes = columns({ 'Three angles': { scene: left, camera }, 'One quaternion': { scene: right, camera } });
  const [level, goal, turn, nose] = [quat.create(), quat.create(), quat.create(), vec3.create()];

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    const anglesAt = (share: number): number[] => sliders.map(({ value }) => (share * value * Math.PI) / 180);
    const eulerAt = (share: number): quat => fromAngles(turn, anglesAt(share));
    const slerpAt = (share: number): quat => quat.slerp(turn, level, goal, share);
    fromAngles(goal, anglesAt(1));

    const progress = fly.value ? (1 - Math.cos(time)) / 2 : 1;
    const [yaw, pitch, roll] = anglesAt(progress);
    outer.setEuler(0, yaw, 0);
    middle.setEuler(pitch, 0, 0);
    inner.setEuler(0, 0, roll);
    free.setRotation(slerpAt(progress));
    // A quaternion's first three numbers point along its axis, and are all 0 when it does not turn.
    axle.visible = Math.abs(goal[3]) < 0.9999;
    if (axle.visible) axle.lookAt([goal[0], goal[1], goal[2]]);

    eulerTrail((share) => vec3.transformQuat(nose, [0, 0, -1.15], eulerAt(share)));
    slerpTrail((share) => vec3.transformQuat(nose, [0, 0, -1.15], slerpAt(share)));
    ui.readout('Between yaw and roll axes', `${Math.round(90 - Math.abs((pitch * 180) / Math.PI))}°`);
    renderer.renderPasses(passes);
  });
}
