import { statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { lookup } from 'mrmime';

/** By URL path: a file's content, or a folder on disk to serve under that path. */
export type SiteFiles = Readonly<Record<string, string | Uint8Array | { readonly folder: string }>>;

/** A running server. */
export interface Site {
  /** Such as `http://127.0.0.1:41234/`, with the final slash. */
  readonly url: string;
  close(): Promise<void>;
}

const segments = (path: string): string[] => path.split(/[\\/]/).filter((segment) => segment && segment !== '.');

function requestedPath(url: string): string[] | undefined {
  try {
    const path = decodeURIComponent(url.split('?')[0]);
    const parts = segments(path.endsWith('/') ? `${path}index.html` : path);
    return parts.includes('..') ? undefined : parts;
  } catch {
    return undefined;
  }
}

async function findContent(files: SiteFiles, path: string[]): Promise<string | Uint8Array | undefined> {
  for (const [key, entry] of Object.entries(files)) {
    const prefix = segments(key);
    if (!prefix.every((segment, index) => segment === path[index])) continue;
    if (typeof entry !== 'string' && 'folder' in entry) {
      const content = await readFile(join(entry.folder, ...path.slice(prefix.length))).catch(() => undefined);
      if (content) return content;
    } else if (prefix.length === path.length) {
      return entry;
    }
  }
  return undefined;
}

/**
 * Serves a folder, or files held in memory, from a free port of 127.0.0.1, where WebGPU is allowed without TLS.
 *
 * @example
 * const site = await serve({ 'index.html': '<script type="module" src="app/main.js"></script>', app: { folder: 'dist' } });
 * const page = await browser.open(site.url);
 */
export async function serve(content: string | SiteFiles): Promise<Site> {
  const files = typeof content === 'string' ? { '': { folder: content } } : content;
  for (const entry of Object.values(files)) {
    if (typeof entry === 'string' || !('folder' in entry)) continue;
    if (!statSync(entry.folder, { throwIfNoEntry: false })?.isDirectory()) {
      throw new Error(`Cannot serve ${entry.folder}: there is no such folder.`);
    }
  }

  const server = createServer(async (request, response) => {
    const path = requestedPath(request.url ?? '/');
    const body = path && (await findContent(files, path));
    if (path && body !== undefined) {
      const type = lookup(path.join('/')) ?? 'application/octet-stream';
      response.setHeader('content-type', type.startsWith('text/') ? `${type}; charset=utf-8` : type);
    } else {
      // The browser asks for an icon unprompted, and would log its absence as the page's error.
      response.statusCode = request.url === '/favicon.ico' ? 204 : 404;
    }
    response.end(body);
  });
  await new Promise<void>((resolve, reject) => server.once('error', reject).listen(0, '127.0.0.1', resolve));

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
