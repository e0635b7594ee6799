import type { UniformValues } from '@biprism/scene';
import type { PhysicalOptions } from '@biprism/scene/lighting';

/** What glTF's core can say of a surface, and what an extension adds to that, by an amount from 0 to 1. */
export interface Finish {
  readonly base: PhysicalOptions;
  readonly layer: (amount: number) => PhysicalOptions & UniformValues;
}

export const finishes: Readonly<Record<string, Finish>> = {
  'Clear coat': {
    base: { color: [0.6, 0.02, 0.04], metallic: 0.7, roughness: 0.55, clearcoatRoughness: 0.03 },
    layer: (clearcoat) => ({ clearcoat }),
  },
  Sheen: {
    base: { color: [0.02, 0.02, 0.16], roughness: 1, sheenRoughness: 0.45 },
    layer: (amount) => ({ sheenColor: [0.6 * amount, 0.5 * amount, amount] }),
  },
  Glass: {
    base: { roughness: 0.03, ior: 1.5, thickness: 1, attenuationColor: [0.8, 0.95, 0.9], attenuationDistance: 1 },
    layer: (transmission) => ({ transmission }),
  },
  Brushed: {
    base: { color: [0.6, 0.36, 0.14], metallic: 1, roughness: 0.4, tangents: true, anisotropyRotation: Math.PI / 2 },
    layer: (amount) => ({ anisotropy: 0.8 * amount }),
  },
  'Thin film': {
    base: {
      color: [0.25, 0.25, 0.25],
      metallic: 1,
      roughness: 0.2,
      iridescenceIor: 1.6,
      iridescenceThickness: [0, 400],
    },
    layer: (iridescence) => ({ iridescence }),
  },
};
