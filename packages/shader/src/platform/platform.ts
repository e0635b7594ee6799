// What differs between Node and a browser. The package's `exports` choose one of the two beside this file.
import type { CompilerHost } from '../contract/types.js';
import type { Toolchain } from '../translate/toolchain.js';

export interface Platform {
  readonly host: CompilerHost;
  workingDirectory(): string;
  loadToolchain(): Promise<Toolchain>;
}
