import { execSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { publicPackages } from './packages.js';

export function tarballName(name) {
  const { shortName, manifest } = publicPackages.find((one) => one.name === name);
  return `biprism-${shortName}-${manifest.version}.tgz`;
}

/** npm looks for a tarball's relative dependency beside that tarball, so no name of ours reaches a registry. */
function packedManifest(manifest) {
  const dependencies = Object.entries(manifest.dependencies ?? {}).map(([name, range]) => [
    name,
    name.startsWith('@biprism/') ? `./${tarballName(name)}` : range,
  ]);
  return {
    ...manifest,
    scripts: undefined,
    devDependencies: undefined,
    dependencies: Object.fromEntries(dependencies),
  };
}

/** A link into the repository would lead nowhere. */
const packedReadme = (text) =>
  text.replace(/\[([^\]]+)\]\(\.\.\/\.\.\/([^)#]+)[^)]*\)/g, "$1 (`$2` in Biprism's repository)");

/** Packs the public packages as they were last built, and returns the tarballs' paths. */
export function packTarballs(destination) {
  const stage = mkdtempSync(join(tmpdir(), 'biprism-pack-'));
  try {
    for (const { folder, shortName, manifest } of publicPackages) {
      const filter = (path) => !['node_modules', 'src', 'test'].includes(relative(folder, path));
      cpSync(folder, join(stage, shortName), { recursive: true, filter });
      writeFileSync(join(stage, shortName, 'package.json'), `${JSON.stringify(packedManifest(manifest), null, 2)}\n`);
      writeFileSync(join(stage, shortName, 'README.md'), packedReadme(readFileSync(join(folder, 'README.md'), 'utf8')));
    }
    const folders = publicPackages.map(({ shortName }) => `./${shortName}`).join(' ');
    execSync(`npm pack --loglevel=error ${folders}`, { cwd: stage, stdio: ['ignore', 'ignore', 'inherit'] });
    mkdirSync(destination, { recursive: true });
    const names = publicPackages.map(({ name }) => tarballName(name));
    for (const name of names) cpSync(join(stage, name), join(destination, name));
    return names.map((name) => join(destination, name));
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}
