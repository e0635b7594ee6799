import type { CompiledProgram, UniformInfo } from '@biprism/device';
import { fail, glslType, suggest } from '@biprism/device/backend';

/**
 * A value that the renderer can fill in. `viewNormal` and `worldNormal` are the normal matrices into those spaces.
 *
 * @example
 * new Material({ program, autoUniforms: { toScreen: 'modelViewProjection' } });
 */
export type AutoUniform = keyof typeof commonNames;

export interface AutoBinding {
  readonly name: string;
  readonly rows: number;
  /** `eye` is the camera's position as floats, and then what those lose. */
  readonly kind: AutoUniform | 'eye';
  /** The name of the block that it is in. */
  readonly block?: string;
  /** It differs from one mesh to the next. */
  readonly perObject: boolean;
}

// As `plainName` leaves them.
const commonNames = {
  model: 'model|world|modeltoworld|objecttoworld|m',
  modelView: 'modelview|worldview|modeltocamera|modeltoview|mv',
  modelViewProjection: 'modelviewproj(ection)?|worldviewproj(ection)?|modeltoclip|mvp',
  viewNormal: 'normal|viewnormal|normalmodeltocamera|n',
  worldNormal: 'worldnormal|normalmodeltoworld|worldinversetranspose',
  view: 'view|worldtocamera|worldtoview|v',
  projection: 'proj(ection)?|perspective|cameratoclip|viewtoclip|p',
  viewProjection: 'viewproj(ection)?|proj(ection)?view|worldtoclip|vp',
  inverseView: 'inv(erse)?view|viewinverse|cameratoworld',
  inverseProjection: 'inv(erse)?proj(ection)?|proj(ection)?inverse|cliptocamera',
  cameraPosition: '(cam|camera|eye|view)pos(ition)?',
  resolution: 'i?resolution|(window|screen|viewport)size',
  time: 'i?time|elapsedtime',
  linearOutput: 'linearoutput',
};

const autoUniformKinds = /* @__PURE__ */ Object.keys(commonNames) as AutoUniform[];

/** `u_ModelViewMatrix`, `uModelView` and `model_view` are all `modelview`. */
function plainName(name: string): string {
  return name
    .replace(/^(gl_|u_|u(?=[A-Z]))/, '')
    .replaceAll('_', '')
    .toLowerCase()
    .replace(/mat(rix)?$/, '');
}

/** The GLSL types that can hold a kind. */
function typesOf(kind: AutoUniform): string[] {
  if (kind === 'time') return ['float'];
  if (kind === 'linearOutput') return ['bool'];
  if (kind === 'resolution') return ['vec2', 'ivec2', 'uvec2', 'vec3'];
  if (kind === 'cameraPosition') return ['vec3', 'vec4'];
  return kind.endsWith('Normal') ? ['mat3', 'mat4'] : ['mat4'];
}

/** The uniforms of a program that go by a common name, and have a type that fits it. */
function findByName(program: CompiledProgram): Map<UniformInfo, AutoUniform> {
  const found = new Map<UniformInfo, AutoUniform>();
  const plainNormals = [];
  for (const block of program.reflection.blocks) {
    for (const member of block.members) {
      // Only the block's own name comes off: `light.view` belongs to a struct, and is not the camera's.
      const name = plainName(member.name.replace(`${block.name && `${block.name}.`}`, ''));
      const kind = autoUniformKinds.find((each) => new RegExp(`^(${commonNames[each]})$`).test(name));
      if (!kind || !typesOf(kind).includes(glslType(member))) continue;
      found.set(member, kind);
      if (name === 'normal' || name === 'n') plainNormals.push(member);
    }
  }

  // A bare "normal matrix" goes with the matrix that moves the positions. three.js's is in view space regardless.
  const entries = [...found];
  const lightsInWorldSpace =
    entries.some(([{ name }, kind]) => kind === 'model' && name !== 'modelMatrix') &&
    !entries.some(([, kind]) => kind === 'modelView');
  if (lightsInWorldSpace) for (const member of plainNormals) found.set(member, 'worldNormal');
  return found;
}

const byProgram = /* @__PURE__ */ new WeakMap<CompiledProgram, Map<UniformInfo, AutoUniform>>();

/** What the renderer fills in: the common names, amended by the user's map. */
export function resolveAutoUniforms(
  subject: string,
  program: CompiledProgram,
  mapped: Readonly<Record<string, AutoUniform | false>>,
): AutoBinding[] {
  if (!byProgram.has(program)) byProgram.set(program, findByName(program));
  const found = new Map(byProgram.get(program));
  for (const [name, kind] of Object.entries(mapped)) {
    const members = program.reflection.blocks.flatMap((block) => block.members);
    const names = members.map((each) => each.name);
    const member = members[names.indexOf(name)];
    if (!member) fail('uniform/unknown', subject, `no uniform "${name}" in ${program.name}. ${suggest(name, names)}`);
    found.delete(member);
    if (kind === false) continue;
    if (!autoUniformKinds.includes(kind)) {
      fail('option/invalid', subject, `the renderer has no "${kind}". ${suggest(String(kind), autoUniformKinds)}`);
    }
    if (!typesOf(kind).includes(glslType(member))) {
      fail(
        'uniform/type',
        subject,
        `"${name}" is ${glslType(member)}, but ${kind} needs ${typesOf(kind).join(' or ')}.`,
      );
    }
    found.set(member, kind);
  }
  return Array.from(found, ([member, kind]) => ({
    ...autoBinding(member.name, kind, member.rows),
    block: program.reflection.blocks.find(({ members }) => members.includes(member))!.name,
  }));
}

export const autoBinding = (name: string, kind: AutoBinding['kind'], rows = 4): AutoBinding => ({
  name,
  rows,
  kind,
  perObject: /^model|Normal$/.test(kind),
});
