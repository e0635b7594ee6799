import { realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { UsageError } from '../errors.js';
import { statOf, withSlashes } from '../files.js';
import { packageFolder, version } from '../version.js';
import { dependenciesOf, readJson, type Manifest } from './manifest.js';

/** Where an app gets Biprism: as the one package `biprism`, or as a package for each part. */
export type Origin =
  | { readonly kind: 'git'; readonly url: string }
  | { readonly kind: 'tarballs' | 'checkout'; readonly pathOf: (shortName: string) => string };

const choices = 'Give --from a git URL (git+https://… or git+file://…), a folder of tarballs, or a built checkout.';

function folderOrigin(folder: string): Origin {
  const tarball = (shortName: string): string => join(folder, `biprism-${shortName}-${version()}.tgz`);
  if (statOf(tarball('scene'))) return { kind: 'tarballs', pathOf: (shortName) => realpathSync(tarball(shortName)) };
  if (statOf(join(folder, 'packages/scene/dist/index.js'))) {
    const pathOf = (shortName: string): string =>
      realpathSync(join(folder, statOf(join(folder, 'tools', shortName)) ? 'tools' : 'packages', shortName));
    return { kind: 'checkout', pathOf };
  }
  if (statOf(join(folder, 'packages/scene'))) throw new UsageError(`${folder} is not built. Run npm run build there.`);
  throw new UsageError(`${folder} holds neither the tarballs of version ${version()} nor a checkout. ${choices}`);
}

const isGitUrl = (text: string): boolean => /^(git(\+\w+)?|github|gitlab|bitbucket):/.test(text);

/** What the project asked for, then what npm made of that. */
function recordedSources(project: string, name: string): string[] {
  const manifest = readJson<Manifest>(join(project, 'package.json'));
  const lock = readJson<{ packages?: Record<string, { resolved?: string }> }>(
    join(project, 'node_modules/.package-lock.json'),
  );
  return [dependenciesOf(manifest)[name], lock?.packages?.[`node_modules/${name}`]?.resolved].flatMap(
    (one) => one ?? [],
  );
}

function ownOrigin(): Origin {
  const own = withSlashes(packageFolder());
  const [, project, bundle] = /^(.*?)\/node_modules\/(biprism\/node_modules\/)?@biprism\/cli\/$/.exec(own) ?? [];
  if (project === undefined) return folderOrigin(resolve(own, '../..'));
  for (const source of recordedSources(project, bundle ? 'biprism' : '@biprism/cli')) {
    if (isGitUrl(source)) return { kind: 'git', url: source };
    if (source.startsWith('file:')) return folderOrigin(dirname(resolve(project, source.slice('file:'.length))));
  }
  // A global install, for one, keeps no record.
  throw new UsageError(`Cannot tell where this copy of Biprism was installed from. ${choices}`);
}

export function findOrigin(from: string | undefined): Origin {
  if (from === undefined) return ownOrigin();
  if (isGitUrl(from)) return { kind: 'git', url: from };
  return folderOrigin(from.startsWith('file://') ? fileURLToPath(from) : from);
}
