import { browserFlags } from './browser-flags.js';

export function launchOptions(): { executablePath: string; args: string[] } {
  return { executablePath: process.env.BIPRISM_BROWSER ?? '/usr/bin/chromium', args: browserFlags('software') };
}
