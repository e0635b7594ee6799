import type { Webgl2Limits } from './webgl2-limits.js';

/** Runs in the page. A program that links here but needs more than `limits` is made to fail, with a log that says why. */
export function holdWebgl2Programs(limits: Webgl2Limits): void {
  if (typeof WebGL2RenderingContext === 'undefined') return;
  type Gl = WebGL2RenderingContext;
  type Shape = readonly [rows: number, width: number];
  type Need = readonly [limit: keyof Webgl2Limits, amount: number];
  const prototype = WebGL2RenderingContext.prototype;
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  const list = <T>(length: unknown, make: (index: number) => T): T[] =>
    Array.from({ length: length as number }, (_, index) => make(index));

  // Such as FLOAT_MAT3x2, by its number.
  const typeNames = new Map(
    Object.keys(prototype)
      .filter((name) => /_(VEC|MAT)\d|SAMPLER_(2D|3D|CUBE)/.test(name))
      .map((name) => [prototype[name as keyof Gl] as number, name]),
  );
  const isSampler = ({ type }: WebGLActiveInfo): boolean => /SAMPLER/.test(typeNames.get(type) ?? '');
  function shapeOf(type: string, count: number): Shape {
    const [, kind, first = 1, second = first] = /(vec|mat)(\d)(?:x(\d))?/i.exec(type) ?? [];
    return /mat/i.test(kind) ? [count * Number(first), Number(second)] : [count, Number(first)];
  }
  const shapeOfActive = ({ type, size }: WebGLActiveInfo): Shape => shapeOf(typeNames.get(type) ?? '', size);
  const components = (shapes: Shape[]): number => sum(shapes.map(([rows, width]) => rows * width));
  /** The fewest vectors of four that any packing needs. An array's elements never share one. */
  function vectors(shapes: Shape[]): number {
    const wide = sum(shapes.map(([rows, width]) => rows * [0, 0, 0.5, 1, 1][width]));
    return Math.ceil(Math.max(wide, components(shapes) / 4, ...shapes.map(([rows]) => rows)));
  }

  /** The API does not say which stage uses a name, so it counts where it stands again after its declaration. */
  const uses = (source: string, name: string): boolean =>
    source.split(new RegExp(`\\b${/\w+/.exec(name)}\\b`)).length > 2;
  function varyingsOf(fragment: string): Shape[] {
    const declarations = [
      ...fragment.matchAll(/\bin\s+(?:(?:low|medium|high)p\s+)?(\w+)\s*(?:\[(\d+)\])?([^;(){}]+);/g),
    ];
    return declarations.flatMap(([, type, typeLength, names]) =>
      names
        .split(',')
        .filter((name) => uses(fragment, name))
        .map((name) => shapeOf(type, Number(/\[(\d+)\]/.exec(name)?.[1] ?? typeLength ?? 1))),
    );
  }

  const uniformsOf = (gl: Gl, program: WebGLProgram): WebGLActiveInfo[] =>
    list(gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS), (index) => gl.getActiveUniform(program, index)!);

  function needsOf(gl: Gl, program: WebGLProgram, shaders: WebGLShader[]): Need[] {
    const [vertex, fragment] = [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].map((type) => {
      const shader = shaders.find((one) => gl.getShaderParameter(one, gl.SHADER_TYPE) === type)!;
      return gl.getShaderSource(shader)!.replace(/\/\/.*|\/\*[^]*?\*\//g, '');
    });
    const uniforms = uniformsOf(gl, program);
    const blockOf = gl.getActiveUniforms(program, [...uniforms.keys()], gl.UNIFORM_BLOCK_INDEX) as number[];
    const loose = (source: string): WebGLActiveInfo[] =>
      uniforms.filter(({ name }, i) => blockOf[i] < 0 && uses(source, name));
    const samplers = (source: string): number => sum(loose(source).map((one) => (isSampler(one) ? one.size : 0)));
    const values = (source: string): number =>
      vectors(
        loose(source)
          .filter((one) => !isSampler(one))
          .map(shapeOfActive),
      );
    const blocks = (parameter: number): number[] =>
      list(gl.getProgramParameter(program, gl.ACTIVE_UNIFORM_BLOCKS), (index) =>
        Number(gl.getActiveUniformBlockParameter(program, index, parameter)),
      );
    const captured = list(gl.getProgramParameter(program, gl.TRANSFORM_FEEDBACK_VARYINGS), (index) =>
      components([shapeOfActive(gl.getTransformFeedbackVarying(program, index)!)]),
    );
    const separate = gl.getProgramParameter(program, gl.TRANSFORM_FEEDBACK_BUFFER_MODE) === gl.SEPARATE_ATTRIBS;
    return [
      ['MAX_VERTEX_TEXTURE_IMAGE_UNITS', samplers(vertex)],
      ['MAX_TEXTURE_IMAGE_UNITS', samplers(fragment)],
      ['MAX_VERTEX_UNIFORM_VECTORS', values(vertex)],
      ['MAX_FRAGMENT_UNIFORM_VECTORS', values(fragment)],
      ['MAX_VARYING_VECTORS', vectors(varyingsOf(fragment))],
      ['MAX_VERTEX_UNIFORM_BLOCKS', sum(blocks(gl.UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER))],
      ['MAX_FRAGMENT_UNIFORM_BLOCKS', sum(blocks(gl.UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER))],
      ['MAX_UNIFORM_BLOCK_SIZE', Math.max(...blocks(gl.UNIFORM_BLOCK_DATA_SIZE))],
      ['MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS', separate ? 0 : sum(captured)],
      ['MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS', separate ? Math.max(...captured) : 0],
      ['MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS', separate ? captured.length : 0],
    ];
  }

  const { linkProgram, getProgramInfoLog, getUniformLocation, uniform1i, uniform1iv } = prototype;
  const refusals = new WeakMap<WebGLProgram, string>();
  prototype.linkProgram = function (program) {
    refusals.delete(program);
    linkProgram.call(this, program);
    if (!this.getProgramParameter(program, this.LINK_STATUS)) return;
    const shaders = this.getAttachedShaders(program)!;
    const excess = needsOf(this, program, shaders).find(([limit, amount]) => amount > limits[limit]);
    if (!excess) return;
    refusals.set(program, `The program needs ${excess[1]}, but ${excess[0]} is ${limits[excess[0]]}.`);
    // Without a stage, the real link fails.
    this.detachShader(program, shaders[0]);
    linkProgram.call(this, program);
    this.attachShader(program, shaders[0]);
  };
  prototype.getProgramInfoLog = function (program) {
    return refusals.get(program) ?? getProgramInfoLog.call(this, program);
  };

  const samplerLocations = new WeakSet<WebGLUniformLocation>();
  const withoutIndex = (name: string): string => name.replace(/\[\d+\]$/, '');
  prototype.getUniformLocation = function (program, name) {
    const location = getUniformLocation.call(this, program, name);
    const named = (one: WebGLActiveInfo): boolean => withoutIndex(one.name) === withoutIndex(name);
    if (location && uniformsOf(this, program).filter(named).some(isSampler)) samplerLocations.add(location);
    return location;
  };
  const held = (location: WebGLUniformLocation | null, value: number): number =>
    location && samplerLocations.has(location) && value >= limits.MAX_COMBINED_TEXTURE_IMAGE_UNITS ? 1 << 24 : value;
  prototype.uniform1i = function (location, value) {
    uniform1i.call(this, location, held(location, value));
  };
  prototype.uniform1iv = function (location, values, ...range) {
    uniform1iv.call(
      this,
      location,
      Array.from(values, (value) => held(location, value)),
      ...range,
    );
  };
}
