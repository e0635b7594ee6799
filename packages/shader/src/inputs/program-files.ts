import type { Stage } from '../contract/types.js';
import type { Files } from '../source/files.js';
import { Failure } from '../source/report.js';
import { allStages, rareExtensions, stageExtensions, stageOfPath } from '../source/stage-of-path.js';
import { followLinks, openInput, stagesIn } from './program-sources.js';

export function findProgramFiles(path: string, files: Files): string[] {
  const held = new Map(stagesHeld(path, files).map((stage) => [stage, path]));
  if (!stageOfPath(path) || held.has('compute') || (held.has('vertex') && held.has('fragment'))) return [path];

  const [, stem, extension, suffix = ''] = /^(.*?)\.(\w+)(\.glsl)?$/i.exec(path)!;
  // Siblings are most likely spelled like the file itself.
  const own = stageExtensions[stageOfPath(path)!].indexOf(extension.toLowerCase());
  const rare = rareExtensions.find((row) => row[stageOfPath(path)!] === extension.toLowerCase());
  for (const stage of allStages) {
    if (stage === 'compute' || held.has(stage)) continue;
    const extensions = new Set(
      rare ? [rare[stage]!] : [stageExtensions[stage][own] ?? stageExtensions[stage][0], ...stageExtensions[stage]],
    );
    const endings = [...extensions].flatMap((name) => [name + suffix, name + (suffix ? '' : '.glsl')]);
    const spellings = endings.flatMap((ending) => {
      const cases = [ending.toLowerCase(), ending, ending.toUpperCase()];
      return extension === extension.toLowerCase() ? cases : cases.reverse();
    });
    const sibling = [...new Set(spellings)]
      .map((ending) => `${stem}.${ending}`)
      .find((candidate) => exists(candidate, files));
    if (sibling) held.set(stage, sibling);
  }
  return [...new Set(allStages.flatMap((stage) => held.get(stage) ?? []))];
}

// A file's faults are for `compile` to report.

function stagesHeld(path: string, files: Files): Stage[] {
  try {
    return followLinks(stagesIn(openInput(files, path)), files).map(({ stage }) => stage);
  } catch (error) {
    if (error instanceof Failure) return ['vertex', 'fragment'];
    throw error;
  }
}

function exists(path: string, files: Files): boolean {
  try {
    return files.open(path) !== undefined;
  } catch (error) {
    if (error instanceof Failure) return true;
    throw error;
  }
}
