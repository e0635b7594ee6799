// The scenes, as plain data that every contender builds through its own API.

export const fov = 45;
export const turn = 0.01;
export const lightFrom = [1, 2, 3];

const fraction = (index, step) => (index * step) % 1;

/** A square wall of boxes, all in view. `kinds` is how many geometries, and how many materials, it has. */
export function layout({ count, kinds }) {
  const side = Math.ceil(Math.sqrt(count));
  const list = (make) => Array.from({ length: kinds }, (_, index) => make(index + 1));
  return {
    sizes: list((i) => [0.618, 0.755, 0.57].map((step) => 0.3 + 0.3 * fraction(i, step))),
    colors: list((i) => [0.414, 0.732, 0.236].map((step) => 0.4 + 0.6 * fraction(i, step))),
    objects: Array.from({ length: count }, (_, i) => ({
      position: [(i % side) - side / 2 + 0.5, Math.floor(i / side) - side / 2 + 0.5, 0],
      size: i % kinds,
      color: kinds === count ? i : Math.floor(i / kinds) % kinds,
    })),
    distance: 1.3 * side,
    far: 3 * side,
  };
}

export const cameraX = (frame) => 2 * Math.sin(frame / 10);
