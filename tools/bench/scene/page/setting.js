// What every scene shares.
export const canvasSize = 256;
/** In degrees. */
export const fov = 45;
export const lightFrom = [1, 2, 3];
/** They add up to 1, so that no channel clips. */
export const [sunlight, ambientLight] = [0.6, 0.4];

/** One map of this side covers the scene, in every engine. */
export const shadowSize = 1024;

/** For the engines that take colours as they are shown. */
export const encoded = (linear) => linear ** (1 / 2.2);
