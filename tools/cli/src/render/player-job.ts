// A Shadertoy, a transition or an ISF program is drawn by the player, which gives it what its host would.
import { basename, dirname, join } from 'node:path';
import type { CompiledProgram } from '@biprism/device';
import { requireFile } from '../files.js';
import { note } from '../terminal.js';
import { Attachments, attachSettings, type PreparedJob } from './job.js';
import type { SceneFlags } from './prepare-job.js';
import { noSettings, readUniforms } from './uniforms-file.js';

export const isPlayed = ({ dialect }: CompiledProgram): boolean =>
  /^(shadertoy|transition|isf)$/.test(dialect?.name ?? '');

/** Which of Shadertoy's tabs a file's name says that it is: `A` to `D`, or `COMMON`. */
export function tabOf(path: string): string | undefined {
  const [, letter, common] = /(?:^|[ ._-])(?:buf(?:fer)?[ _-]?([a-d])|(common))(?:\.\w+)*$/i.exec(basename(path)) ?? [];
  return (letter ?? common)?.toUpperCase();
}

/** @param path The program's own file, beside which the images that it imports lie. */
export function preparePlayerJob(
  path: string,
  program: CompiledProgram,
  buffers: ReadonlyMap<string, CompiledProgram>,
  flags: SceneFlags,
): PreparedJob {
  const { frames = 1, time = (frames - 1) / 60 } = flags;
  const settings = flags.uniforms ? readUniforms(flags.uniforms, program, buffers) : noSettings();
  if (flags.mesh) note(`${program.name} covers the picture, so this does not draw ${flags.mesh}.`);
  for (const [name, paths] of Object.entries(program.dialect!.images ?? {})) {
    if (settings.images.has(name)) continue;
    settings.images.set(
      name,
      paths.map((one) => join(dirname(path), one)),
    );
    for (const one of settings.images.get(name)!) requireFile(one, 'imported image');
  }
  const attachments = new Attachments();
  const tabs = [...buffers]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, own]) => ({
      name,
      program: own,
      ...attachSettings(settings.buffers.get(name) ?? noSettings(), attachments),
    }));
  const job = {
    program,
    ...flags.size,
    ...attachSettings(settings, attachments),
    parts: [],
    playing: { time, frames, buffers: tabs },
  };
  const files = [settings, ...settings.buffers.values()].flatMap(({ images }) => [...images.values()].flat());
  return { job, attachments, files };
}
