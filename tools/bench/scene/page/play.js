// The application: the same code builds and moves a scene in every engine.

/** Tells each object whether it stays where it is in the world. */
function markStill(objects) {
  for (const object of objects)
    object.still = !object.turn && !object.velocity && (objects[object.parent]?.still ?? true);
}

function turner({ objects }, nodes, engine) {
  const turning = nodes.filter((_, i) => objects[i].turn);
  const angles = Float64Array.from(objects.flatMap(({ turn }) => turn ?? []));
  return () => {
    for (let i = 0; i < turning.length; i++) engine.turn(turning[i], angles[i]);
  };
}

function mover({ objects, room = [] }, nodes, engine) {
  const moving = nodes.filter((_, i) => objects[i].velocity);
  const at = Float64Array.from(objects.flatMap(({ position, velocity }) => (velocity ? position : [])));
  const speed = Float64Array.from(objects.flatMap(({ velocity }) => velocity ?? []));
  const [width, height, depth] = room;
  return () => {
    for (let i = 0, j = 0; i < moving.length; i++, j += 3) {
      const x = (at[j] += speed[j]);
      const y = (at[j + 1] += speed[j + 1]);
      const z = (at[j + 2] += speed[j + 2]);
      if (Math.abs(x) > width) speed[j] *= -1;
      if (Math.abs(y) > height) speed[j + 1] *= -1;
      if (Math.abs(z) > depth) speed[j + 2] *= -1;
      engine.place(moving[i], x, y, z);
    }
  };
}

function churner({ objects, churn: { count, spares } }, nodes, engine) {
  markStill(spares);
  let slot = 0;
  return () => {
    for (let i = 0; i < count; i++) {
      // A prime stride takes old and new objects from all over the scene.
      slot = (slot + 7919) % nodes.length;
      const next = spares[slot];
      spares[slot] = objects[slot];
      objects[slot] = next;
      engine.remove(nodes[slot]);
      nodes[slot] = engine.add(next);
    }
  };
}

/**
 * Builds the scene, and resolves to what advances it by a frame. An engine has `add(object, parentNode)`, `remove`,
 * `place`, `turn`, `moveCamera` and perhaps `ready`; or it builds the scene by itself, and has `move(frame)`.
 */
export async function play(scene, engine) {
  if (engine.move) return engine.move;
  markStill(scene.objects);
  const nodes = [];
  for (const object of scene.objects) nodes.push(engine.add(object, nodes[object.parent]));
  await engine.ready?.();
  const steps = [turner, mover, ...(scene.churn ? [churner] : [])].map((make) => make(scene, nodes, engine));
  const { sway } = scene.camera;
  if (sway) steps.push((frame) => engine.moveCamera(sway * Math.sin(frame / 10)));
  return (frame) => {
    for (const step of steps) step(frame);
  };
}
