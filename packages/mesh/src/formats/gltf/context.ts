import type { Reading } from '../../io/reading.js';
import type { Accessors } from './accessors.js';
import type { Annotations } from './annotations.js';
import type { GltfFile } from './container.js';

/** What the readers of a file's lists share. */
export interface Context {
  readonly file: GltfFile;
  readonly reading: Reading;
  readonly accessors: Accessors;
  readonly notes: Annotations;
  /** What the model holds no trace of, though it does not change the picture. */
  readonly lost: Set<string>;
}
