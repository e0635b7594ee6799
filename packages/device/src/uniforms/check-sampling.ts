import type { SamplerInfo } from '../program/program.js';
import type { Sampler } from '../resources/sampler.js';
import type { Texture } from '../resources/texture.js';
import { isFloat32 } from '../state/texture-format.js';
import { fail } from '../support/errors.js';

const samplesOf = { unorm: 'float', float: 'float', depth: 'float', sint: 'int', uint: 'uint' };

/** WebGL2 would sample black for most of these, and WebGPU would drop the pass. */
export function checkSampling(subject: string, info: SamplerInfo, texture: Texture, sampler: Sampler): void {
  const { format, filterable } = texture.description;
  const { name, type, sample, image } = info;
  const shadow = sample === 'shadow';
  if (sampler.context !== texture.context) {
    fail('resource/foreign', subject, `the texture and sampler for "${name}" belong to different devices.`);
  }
  const wanted = image?.format ?? (shadow ? 'depth' : sample);
  if (texture.type !== type || wanted !== (image ? format.name : shadow ? format.kind : samplesOf[format.kind])) {
    const problem = `"${name}" ${image ? 'takes' : 'samples'} a ${type} ${wanted} texture`;
    fail('sampler/type', subject, `${problem}, but ${texture.subject} is ${texture.type} ${format.name}.`);
  }
  if (shadow !== sampler.compares) {
    const problem = `"${name}" is ${shadow ? 'a' : 'no'} shadow sampler`;
    fail('sampler/compare', subject, `${problem}. Use a sampler ${shadow ? 'with' : 'without'} the option compare.`);
  }
  if (shadow || !sampler.filters || filterable) return;
  if (isFloat32(format))
    texture.context.require(subject, 'float32-filtering', `filtering ${format.name} for "${name}"`);
  fail('sampler/filter', subject, `"${name}" cannot filter ${format.name}. Use a sampler with filter: "nearest".`);
}
