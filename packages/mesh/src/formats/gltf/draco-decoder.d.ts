// The build makes this module: see rollup.config.js.
export function createDecoder(): Promise<object>;
