// An entry of its own, for a page that shows one shader and builds no scene.
export { play, type PlayerOptions } from './player/play.js';
export type { PlayerImage } from './player/images.js';
export type { Player, PlayerValues } from './player/player.js';
