import { Billboards, Circles, Cylinders, Emitter, FlatSpheres, Palette } from '@biprism/scene/impostors';
import { Particles, Spheres } from '@biprism/scene/impostors';
import { pick } from '@biprism/scene/picking';
import { expect, test } from 'vitest';

const at = (x: number) => ({ position: [x, 0, 0], radius: 1 }) as const;

test('items are added, changed, read and dropped', () => {
  const { items } = new Spheres([at(0), at(1)]);
  expect(items.push({ ...at(2), material: 4 })).toBe(2);
  items.set(2, { radius: 3 }).setField('position', [5, 6, 7, 8, 9, 10], 1).remove(0);
  expect([items.length, items.get(0), items.get(1)]).toEqual([
    2,
    { position: [8, 9, 10], radius: 3, material: 4 },
    { position: [5, 6, 7], radius: 1, material: 0 },
  ]);
  items.length = 0;
  items.push(at(9));
  expect(items.get(0).material).toBe(0);
  expect(new Billboards([{ position: [0, 0, 0], size: 2 }]).items.get(0).size).toEqual([2, 2]);
});

test('a change that is refused changes nothing', () => {
  const { items } = new Spheres([at(1), at(2)], { name: 'atoms' });
  expect(() => items.set(1, { position: [7, 7, 7], radius: -1 })).toThrow(
    'Spheres "atoms": the radius of item 1 must be a finite number of 0 or more, but is -1.',
  );
  expect(() => items.setField('position', [7, 7, 7, 7, NaN, 7])).toThrow('the position of item 1 must be 3 finite');
  expect(() => items.push({ position: [0, 0, 0] } as never)).toThrow('the radius of item 2 must be');
  expect([items.length, items.get(0).position, items.get(1).position]).toEqual([2, [1, 0, 0], [2, 0, 0]]);
});

test.each<[() => unknown, string]>([
  [() => new Spheres(1000 as never), 'Spheres: it takes a list of { position, radius, material }, not 1000.'],
  [() => new Spheres([null as never]), 'item 0 must be an object'],
  [() => new Spheres([{ ...at(0), materal: 1 } as never]), 'no field "materal". Did you mean "material"?'],
  [() => new Spheres([{ ...at(0), material: 0.5 }]), 'must be a whole number of 0 or more, but is 0.5.'],
  [() => new Spheres([{ position: [0, 0] as never, radius: 1 }]), 'must be 3 finite numbers, but is 0,0.'],
  [() => new Spheres([at(1e39)]), 'must be 3 finite numbers'],
  [() => new Spheres([at(0)]).items.get(1), 'there is no item 1, as it has 1.'],
  [() => new Spheres([at(0)]).items.setField('radius', [1, 2]), 'up to 1 items, but was given 2 numbers.'],
  [() => (new Spheres().items.length = 3), 'length must be a whole number from 0 to 0, but is 3.'],
  [() => new FlatSpheres([], { pallete: [] } as never), 'FlatSpheres: no option "pallete". Did you mean "palette"?'],
  [() => new Circles(new Spheres().items as never), 'it cannot share the items of Spheres'],
  [() => new Circles([], { units: 'px' as never }), 'units cannot be "px".'],
  [() => new Cylinders([], { caps: 'rounded' as never }), 'caps cannot be "rounded". Did you mean "round"?'],
  [() => new Palette([]), 'the number of entries must be'],
  [() => new Palette([{ metallic: 1, shininess: 9 }]), 'item 0 mixes two kinds of material.'],
  [() => new Palette([{}]).set(1, {}), 'the index must be a whole number from 0 to 0, but is 1.'],
  [() => new Billboards([], { columns: 2, frames: 3 }), 'frames must be a whole number from 1 to 2, but is 3.'],
  [() => new Particles({ count: 9 } as never), 'it needs a simulation'],
  [() => new Emitter({ count: 0 }), 'Emitter: count must be a whole number from 1 to 2000000, but is 0.'],
  [() => new Emitter({ count: 1, gravty: 1 } as never), 'no option "gravty". Did you mean "gravity"?'],
  [() => new Emitter({ count: 1, name: 'smoke' }).uniforms.set('life', -1), 'Emitter "smoke": life must be'],
])('misuse %# is explained', (misuse, message) => {
  expect(misuse).toThrow(message);
});

test('picking passes impostors by', () => {
  expect(pick(new Spheres([at(0)]), { origin: [0, 0, 5], direction: [0, 0, -1] })).toBeUndefined();
});
