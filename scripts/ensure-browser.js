import { ensureBrowser } from '../tools/capture/dist/index.js';

try {
  console.log(`Browser: ${ensureBrowser()}`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
