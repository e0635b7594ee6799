import { expectValues, onBoth } from './evaluate.js';

const nearest = { filter: 'nearest' };
const floats = (gpu, options, values) =>
  gpu.device.createTexture({
    format: 'r16float',
    height: 1,
    sampler: nearest,
    data: new Float32Array(values),
    ...options,
  });
const count = (length) => Array.from({ length }, (_, i) => i);

onBoth('samplers in structs, arrays and parameters', (gpu) => {
  const solid = (value) => floats(gpu, { width: 1 }, [value]);
  return expectValues(
    gpu,
    `struct Only { sampler2D map; };
     struct Material { float gain; sampler2D maps[2]; Only only; };
     uniform Material materials[2];
     uniform sampler2D plain;
     float read(sampler2D map);
     float both(sampler2D maps[2]) { return read(maps[0]) + 10.0 * read(maps[1]); }
     float shade(Material m, float bias) { return m.gain * both(m.maps) + read(m.only.map) + bias; }
     float read(sampler2D map) { return texture(map, vec2(0.5)).r; }
     float neverCalled(samplerCube cube, Material m) { return texture(cube, vec3(1)).r + shade(m, 0.0); }
     float total() { float sum = 0.0; for (int i = zero; i < 4; i++) sum = 10.0 * sum + read(materials[i / 2].maps[i % 2]); return sum; }
     void into(sampler2D map, out float value) { value = read(map); }
     float passedOut() { float value; into(materials[zero + 1].only.map, value); return value; }`,
    [
      ['read(plain), shade(materials[0], 0.5), shade(materials[zero + 1], 0.0)', [7, 47.5, 135]],
      ['total(), passedOut()', [1234, 6]],
    ],
    {
      uniforms: {
        ...{ plain: solid(7), 'materials[0].gain': 2, 'materials[1].gain': 3 },
        ...{ 'materials[0].maps[0]': solid(1), 'materials[0].maps[1]': solid(2), 'materials[0].only.map': solid(5) },
        ...{ 'materials[1].maps[0]': solid(3), 'materials[1].maps[1]': solid(4), 'materials[1].only.map': solid(6) },
      },
    },
  );
});

onBoth('the texture functions, under a condition that differs by pixel', (gpu) =>
  expectValues(
    gpu,
    'uniform sampler2D t; uniform sampler2DArray layers; uniform sampler3D volume; uniform samplerCube cube;',
    [
      [
        'texture(t, vec2(0.3, 0.7)).r, textureOffset(t, vec2(0.3, 0.7), ivec2(2, -1)).r, texture2D(t, vec2(0.9, 0)).r',
        [5, 3, 3],
      ],
      ['textureProj(t, vec3(0.6, 1.4, 2)).r, textureProj(t, vec4(0.6, 1.4, 9, 2)).r', [5, 5]],
      ['textureLod(t, vec2(0.9), 1).r, textureProjLodOffset(t, vec3(0.2, 0.2, 2), 1.0, ivec2(1, 0)).r', [4.5, 4.5]],
      [
        'textureGrad(t, vec2(0.1), vec2(0.5, 0), vec2(0)).r, textureGradOffset(t, vec2(0.1), vec2(0), vec2(0), ivec2(1)).r',
        [2.5, 5],
      ],
      [
        'texelFetch(t, ivec2(2, 1), 0).r, texelFetchOffset(t, ivec2(2, 1), 0, ivec2(-1, -1)).r, texelFetch(t, ivec2(0), 2).r',
        [6, 1, 3.5],
      ],
      ['textureSize(t, 0), textureSize(t, zero + 1)', [4, 2, 2, 1]],
      ['textureSize(layers, 0), texture(layers, vec3(0.9, 0.5, 1.7)).r', [2, 1, 3, 5]],
      [
        'texelFetchOffset(layers, ivec3(0, 0, 1), 0, ivec2(1, 0)).r, textureSize(cube, 0), texture(cube, vec3(0, -1, 0)).r',
        [3, 1, 1, 3],
      ],
      ['textureSize(volume, 0), textureProj(volume, vec4(0.2, 1, 1.8, 2)).r', [2, 1, 3, 4]],
    ],
    {
      uniforms: {
        t: floats(gpu, { width: 4, height: 2, mipmaps: true }, count(8)),
        layers: floats(gpu, { type: 'array', width: 2, layers: 3 }, count(6)),
        volume: floats(gpu, { type: '3d', width: 2, layers: 3 }, count(6)),
        cube: floats(gpu, { type: 'cube', width: 1 }, count(6)),
      },
    },
  ),
);

onBoth('1D and rectangle textures', (gpu) =>
  expectValues(
    gpu,
    'uniform sampler1D line; uniform sampler1DArray lines; uniform sampler2DRect rectangle;',
    [
      [
        'texture(line, 0.6).r, textureOffset(line, 0.6, -1).r, texelFetch(line, 3, 0).r, textureSize(line, 0)',
        [2, 1, 3, 4],
      ],
      [
        'textureProj(line, vec2(1.2, 2)).r, textureProj(line, vec4(1.2, 9, 9, 2)).r, textureGrad(line, 0.6, 0.0, 0.0).r',
        [2, 2, 2],
      ],
      ['texture(lines, vec2(0.9, 1)).r, texelFetch(lines, ivec2(0, 2), 0).r, textureSize(lines, 0)', [3, 4, 2, 3]],
      [
        'texture(rectangle, vec2(2.5, 1.5)).r, texelFetch(rectangle, ivec2(1, 1)).r, textureSize(rectangle)',
        [6, 5, 4, 2],
      ],
    ],
    {
      uniforms: {
        line: floats(gpu, { width: 4 }, count(4)),
        lines: floats(gpu, { type: 'array', width: 2, layers: 3 }, count(6)),
        rectangle: floats(gpu, { width: 4, height: 2 }, count(8)),
      },
    },
  ),
);

onBoth('integer textures are sampled, with their wrapping', (gpu) => {
  const integers = (options, data, wrap?) =>
    gpu.device.createTexture({ width: 4, data, sampler: { ...nearest, wrap }, ...options });
  return expectValues(
    gpu,
    'uniform isampler2D repeated; uniform usampler2D clamped; uniform usampler2DArray layers; uniform usampler3D volume;',
    [
      [
        'texture(repeated, vec2(0.3, 0.7)).r, texture(repeated, vec2(1.3, -0.7)).r, textureOffset(repeated, vec2(0), ivec2(-1, 1)).r',
        [-5, -1, -7],
      ],
      [
        'texture(clamped, vec2(0.3, 0.7)).r, texture(clamped, vec2(1.3, -0.7)).r, texelFetch(clamped, ivec2(2, 1), 0).ra',
        [5, 3, 6, 1],
      ],
      ['texture(layers, vec3(0.6, 0.5, 1)).r, texture(volume, vec3(0.6, 0.5, 0.9)).r', [6, 6]],
    ],
    {
      uniforms: {
        repeated: integers(
          { format: 'r32sint', height: 2 },
          Int32Array.from(count(8), (i) => -i),
          'repeat',
        ),
        clamped: integers({ format: 'r32uint', height: 2 }, Uint32Array.from(count(8)), 'clamp-to-edge'),
        layers: integers({ format: 'r32uint', type: 'array', height: 1, layers: 2 }, Uint32Array.from(count(8))),
        volume: integers({ format: 'r32uint', type: '3d', height: 1, layers: 2 }, Uint32Array.from(count(8))),
      },
    },
  );
});

onBoth('shadow samplers', (gpu) => {
  /** Every texel of layer i holds the depth `depths[i]`. */
  function depth(type, depths) {
    const size = { width: 2, height: 2, ...(type === 'array' && { layers: depths.length }) };
    const texture = gpu.device.createTexture({
      type,
      format: 'depth32float',
      ...size,
      sampler: { ...nearest, compare: 'less' },
    });
    depths.forEach((value, layer) => {
      const target = gpu.device.createRenderTarget({ color: [], depth: { texture, layer } });
      gpu.device.render({ target, clear: { depth: value } }, () => {});
    });
    return texture;
  }
  const half = depth('2d', [0.5]);
  return expectValues(
    gpu,
    `uniform sampler2DShadow map, measured; uniform sampler1DShadow line;
     uniform sampler2DArrayShadow layers; uniform samplerCubeShadow cube;
     float lit(sampler2DShadow s, float z) { return texture(s, vec3(0.5, 0.5, z)); }`,
    [
      [
        'lit(map, 0.4), lit(map, 0.6), textureProj(map, vec4(1, 1, 0.8, 2)), textureLod(map, vec3(0.6), one)',
        [1, 0, 1, 0],
      ],
      ['textureSize(measured, 0), texture(line, vec3(0.5, 9, 0.4)), shadow2D(map, vec3(0.4)).b', [2, 2, 1, 1]],
      ['texture(layers, vec4(0, 0, 0, 0.5)), texture(layers, vec4(0, 0, 1, 0.5)), textureSize(layers, 0).z', [0, 1, 2]],
      ['textureGradOffset(layers, vec4(0, 0, 1, 0.5), vec2(0), vec2(0), ivec2(1))', 1],
      ['texture(cube, vec4(1, 0, 0, 0.5)), textureGrad(cube, vec4(-1, 0, 0, 0.5), vec3(0), vec3(0))', [0, 1]],
    ],
    {
      uniforms: {
        ...{ map: half, measured: half, line: half },
        layers: depth('array', [0.25, 0.75]),
        cube: depth('cube', [0.25, 0.75, 0, 0, 0, 0]),
      },
    },
  );
});
