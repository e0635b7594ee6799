// `npm run test:spirv`: gives the compiler's SPIR-V to Khronos's tools, which `npm test` does not install.
import { installIfNeeded, run } from './run.js';
import { installOnDebian, onPath } from './system-packages.js';

const tools = { 'spirv-val': 'spirv-tools', 'spirv-cross': 'spirv-cross' };
const missing = () => Object.entries(tools).flatMap(([command, name]) => (onPath(command) ? [] : name));

installOnDebian(missing());
if (missing().length > 0) {
  console.error(
    `This test needs more than is installed. On Debian, run:\n  sudo apt-get install ${missing().join(' ')}`,
  );
  process.exit(1);
}
installIfNeeded();
run('npm run build -- --filter=@biprism/capture --filter=@biprism/shader');
run('node scripts/ensure-browser.js');
run('vitest run --config tools/checks/spirv.config.js');
