/** Red, green and blue, each from 0 to 1. */
export type Color = readonly [number, number, number];

// The course's colours, as a screen shows them.
export const backdrop: Color = [0.07, 0.09, 0.13];
export const amber: Color = [1, 0.62, 0.2];
export const teal: Color = [0.1, 0.78, 0.76];
export const rose: Color = [1, 0.36, 0.46];
export const blue: Color = [0.42, 0.56, 1];
export const ivory: Color = [0.93, 0.9, 0.84];
export const slate: Color = [0.25, 0.3, 0.4];

export const accents: readonly Color[] = [amber, teal, rose, blue];

/** The light that a screen gives off for a colour, for shaders that gamma-encode their result. */
export const linear = ([r, g, b]: Color): Color => [r ** 2.2, g ** 2.2, b ** 2.2];
