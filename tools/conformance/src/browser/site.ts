import type { BackendName } from '@biprism/device';
import { hash, readBuild } from '../builds.js';

export interface Runtime {
  /** Held in memory, so that a rebuild during a run changes nothing. */
  readonly files: Readonly<Record<string, string>>;
  /** Changes with any code that takes part in a draw on that backend. */
  readonly builds: Readonly<Record<BackendName, string>>;
}

const imports = {
  '@biprism/device': '/device/index.js',
  '@biprism/device/backend': '/device/backend.js',
  '@biprism/webgl2': '/webgl2/index.js',
  '@biprism/webgpu': '/webgpu/index.js',
};

const html = `<!doctype html>
<script type="importmap">${JSON.stringify({ imports })}</script>
<script type="module" src="page/main.js"></script>`;

export function readRuntime(): Runtime {
  const common = { ...readBuild('@biprism/device', 'device'), ...readBuild('./page/main.js', 'page') };
  const webgl2 = readBuild('@biprism/webgl2', 'webgl2');
  const webgpu = readBuild('@biprism/webgpu', 'webgpu');
  return {
    files: { 'index.html': html, ...common, ...webgl2, ...webgpu },
    builds: { webgl2: hash(JSON.stringify([common, webgl2])), webgpu: hash(JSON.stringify([common, webgpu])) },
  };
}
