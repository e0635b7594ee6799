import { dirname, isAbsolute, join } from 'node:path';
import { Uniforms, type CompiledProgram, type SamplerInfo, type UniformValue } from '@biprism/device';
import { getNodeValue, type Node } from 'jsonc-parser';
import { messageOf } from '../errors.js';
import { statOf } from '../files.js';
import { entriesOf, readJsonFile } from '../json-file.js';

export interface UniformSettings {
  readonly values: Map<string, UniformValue>;
  /** By sampler: the path of an image for each face or layer. */
  readonly images: Map<string, string[]>;
  /** What is set for one of a Shadertoy's buffers alone. */
  readonly buffers: Map<string, UniformSettings>;
}

export const noSettings = (): UniformSettings => ({ values: new Map(), images: new Map(), buffers: new Map() });

function findImage(name: string, jsonPath: string): string {
  const spellings = [name, name.replaceAll('\\', '/')];
  const places = isAbsolute(name) ? [name] : [...spellings.map((one) => join(dirname(jsonPath), one)), ...spellings];
  const found = places.find((place) => statOf(place)?.isFile());
  if (!found) throw new Error(`there is no image "${name}", relative to this file or to the working folder.`);
  return found;
}

function imagesFor({ name, type, sample }: SamplerInfo, value: unknown, jsonPath: string): string[] {
  if (sample === 'shadow') throw new Error(`"${name}" is a shadow sampler, which cannot read an image. Leave it out.`);
  const names: unknown[] = [value].flat();
  const fits = names.length === 1 || (type === 'cube' ? names.length === 6 : type !== '2d' && names.length > 0);
  if (!fits || !names.every((one) => typeof one === 'string')) {
    const list = {
      '2d': '',
      cube: ', or a list of six',
      array: ', or a list of layers',
      '3d': ', or a list of slices',
    };
    throw new Error(`"${name}" is a sampler. Give it the path of an image${list[type]}.`);
  }
  const paths = names.map((one) => findImage(one, jsonPath));
  return type === 'cube' && paths.length === 1 ? Array<string>(6).fill(paths[0]) : paths;
}

/** Reads and checks the file against the program, reporting every mistake before a browser starts. */
export function readUniforms(
  path: string,
  program: CompiledProgram,
  buffers: ReadonlyMap<string, CompiledProgram> = new Map(),
  file = readJsonFile(path),
): UniformSettings {
  const { root, placeOf } = file;
  if (root.type !== 'object') throw new Error(`${placeOf(root)}: expected an object, such as { "tint": [1, 0, 0] }.`);
  const { blocks, samplers } = program.reflection;
  const settings = noSettings();
  const problems: string[] = [];
  const trial = new Uniforms(program, {}, { label: 'Uniforms' });
  const members = new Set(blocks.flatMap((block) => block.members.map(({ name }) => name)));

  const read = (name: string, node: Node): void => {
    const sampler = samplers.find((one) => one.name === name);
    const isGroup = !sampler && trial.has(name) && !members.has(name.replace(/\[\d+\]$/, ''));
    if (isGroup && node.type === 'array' && trial.has(`${name}[0]`)) {
      node.children!.forEach((child, index) => read(`${name}[${index}]`, child));
    } else if (isGroup && node.type === 'object') {
      // A block without an instance name does not prefix its members.
      const own = blocks.find((block) => block.name === name)?.members ?? [];
      for (const [key, child] of entriesOf(node))
        read(own.some((one) => one.name.startsWith(key)) ? key : `${name}.${key}`, child);
    } else {
      const value = getNodeValue(node);
      try {
        if (sampler && buffers.has(value)) return void settings.values.set(name, value);
        if (sampler) return void settings.images.set(name, imagesFor(sampler, value, path));
        trial.set(name, value);
        settings.values.set(name, value);
      } catch (error) {
        const place = placeOf(node.parent?.type === 'property' ? node.parent : node);
        problems.push(messageOf(error).replace(/^(Uniforms: )?/, () => `${place}: `));
      }
    }
  };
  for (const [name, node] of entriesOf(root)) {
    if (!buffers.has(name)) read(name, node);
    else settings.buffers.set(name, readUniforms(path, buffers.get(name)!, buffers, { ...file, root: node }));
  }
  if (problems.length > 0) throw new Error(problems.join('\nerror: '));
  return settings;
}
