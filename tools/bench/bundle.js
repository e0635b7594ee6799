import { fileURLToPath } from 'node:url';
import { build } from 'vite';

/** The files of a site whose page runs one script, for `serve`. */
export async function bundle(script, body = '') {
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    build: { write: false, rollupOptions: { input: fileURLToPath(script) } },
  });
  return {
    ...Object.fromEntries(output.map(({ fileName, code }) => [fileName, code])),
    'index.html': `<!doctype html><body>${body}<script type="module" src="${output[0].fileName}"></script>`,
  };
}
