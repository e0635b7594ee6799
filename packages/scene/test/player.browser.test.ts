import { play } from '@biprism/scene/player';
import { describe, expect, onTestFinished, test } from 'vitest';
import { commands } from 'vitest/browser';
import { about, backends, black, blue, green, red } from './support.js';

const compile = (name, source) => commands.compileGlsl({ [name]: source });
const toy = (value) =>
  compile('toy.frag', `void mainImage(out vec4 c, in vec2 p) { vec2 uv = p / iResolution.xy; c = ${value}; }`);

/** One column of CSS colours, from the top. */
function painted(...colors) {
  const canvas = new OffscreenCanvas(1, colors.length);
  colors.forEach((fillStyle, y) => Object.assign(canvas.getContext('2d'), { fillStyle }).fillRect(0, y, 1, 1));
  return canvas;
}
const urlOf = async (canvas) => URL.createObjectURL(await canvas.convertToBlob());

/** Each pixel from the bottom-left on. */
async function pixels({ renderer: { device } }) {
  const bytes = await device.read();
  await device.finish();
  return Array.from({ length: bytes.length / 4 }, (_, i) => [...bytes.subarray(4 * i, 4 * i + 4)]);
}

/** A fragment shader as it is, drawn by WebGL2 alone. */
function drawnByWebgl2(source, size, set) {
  const gl = new OffscreenCanvas(size, size).getContext('webgl2', { antialias: false });
  const program = gl.createProgram();
  const corners =
    '#version 300 es\nvoid main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }';
  for (const [type, code] of [
    [gl.VERTEX_SHADER, corners],
    [gl.FRAGMENT_SHADER, source],
  ]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, code);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  set(gl, (name) => gl.getUniformLocation(program, name));
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  const bytes = new Uint8Array(4 * size * size);
  gl.readPixels(0, 0, size, size, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  gl.getExtension('WEBGL_lose_context').loseContext();
  return bytes;
}

const head = '#version 300 es\nprecision highp float; out vec4 result;';

function uploadImages(gl, at, images) {
  gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, true);
  for (const [unit, [name, image]] of Object.entries(images).entries()) {
    gl.activeTexture(gl.TEXTURE0 + unit);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, image);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    for (const wrap of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, wrap, gl.CLAMP_TO_EDGE);
    gl.uniform1i(at(name), unit);
  }
}

describe.each(backends)('%s', (backend) => {
  async function open(options, width = 1, height = 2) {
    const player = await play({ canvas: new OffscreenCanvas(width, height), backend, autoplay: false, ...options });
    onTestFinished(() => player.dispose());
    return player;
  }
  async function frame(player, time) {
    player.draw(time);
    return pixels(player);
  }
  async function expectPicture(options, time, wanted) {
    const got = (await frame(await open(options, 32, 32), time)).flat();
    expect(new Set(wanted).size).toBeGreaterThan(100);
    expect(got.filter((byte, at) => Math.abs(byte - wanted[at]) > 2)).toEqual([]);
  }

  test('a Shadertoy draws what its source does in plain WebGL2', async () => {
    const source = `float ball(vec3 p) { return length(p - vec3(0.3 * sin(iTime), 0.2, 0)) - 0.6; }
      void mainImage(out vec4 color, in vec2 pixel) {
        vec3 at = vec3(0, 0, 2), ray = normalize(vec3((2.0 * pixel - iResolution.xy) / iResolution.y, -1.5));
        for (int i = 0; i < 32; i++) at += ray * min(ball(at), at.y + 0.7);
        color = vec4(exp(-0.3 * length(at)) * (0.6 + 0.4 * cos(3.0 * at + vec3(0, 2, 4))), 1);
      }`;
    const host = `${head} uniform vec3 iResolution; uniform float iTime;
      ${source}\nvoid main() { mainImage(result, gl_FragCoord.xy); }`;
    const wanted = drawnByWebgl2(host, 32, (gl, at) => {
      gl.uniform3f(at('iResolution'), 32, 32, 1);
      gl.uniform1f(at('iTime'), 2);
    });
    await expectPicture({ program: await compile('ball.glsl', source) }, 2, wanted);
  });

  test('a transition draws what its source does in plain WebGL2', async () => {
    const source = `uniform vec2 centre; // = vec2(0.3, 0.6)
      vec4 transition(vec2 uv) {
        float reach = smoothstep(progress - 0.2, progress + 0.2, distance(uv, centre) * ratio);
        return mix(getToColor(uv.yx), getFromColor(uv + 0.2 * reach * (centre - uv)), reach);
      }`;
    const host = `${head} uniform sampler2D from, to; uniform float progress, ratio;
      vec4 getFromColor(vec2 uv) { return texture(from, uv); } vec4 getToColor(vec2 uv) { return texture(to, uv); }
      ${source}\nvoid main() { result = transition(gl_FragCoord.xy / 32.0); }`;
    const uniforms = { from: painted('#f00', '#fc0', '#048'), to: painted('#0f8', '#00f') };
    const wanted = drawnByWebgl2(host, 32, (gl, at) => {
      gl.uniform1f(at('progress'), 0.4);
      gl.uniform1f(at('ratio'), 1);
      gl.uniform2f(at('centre'), 0.3, 0.6);
      uploadImages(gl, at, uniforms);
    });
    await expectPicture({ program: await compile('swell.glsl', source), uniforms, duration: 5 }, 2, wanted);
  });

  test('an ISF file draws what its source does in plain WebGL2', async () => {
    const inputs = [
      { NAME: 'inputImage', TYPE: 'image' },
      { NAME: 'tint', TYPE: 'color', DEFAULT: [0.2, 0.5, 1, 1] },
    ];
    const source = `/*${JSON.stringify({ INPUTS: inputs })}*/
      void main() {
        vec2 at = isf_FragNormCoord + 0.1 * sin(TIME + 9.0 * gl_FragCoord.yx / RENDERSIZE);
        gl_FragColor = mix(IMG_NORM_PIXEL(inputImage, at), tint, 0.7 * at.x);
      }`;
    const host = `${head} uniform sampler2D inputImage; uniform vec4 tint; uniform float TIME;
      #define RENDERSIZE vec2(32)
      #define isf_FragNormCoord (gl_FragCoord.xy / RENDERSIZE)
      #define IMG_NORM_PIXEL texture
      #define gl_FragColor result
      ${source}`;
    const uniforms = { inputImage: painted('#f00', '#fc0', '#048') };
    const wanted = drawnByWebgl2(host, 32, (gl, at) => {
      gl.uniform1f(at('TIME'), 2);
      gl.uniform4f(at('tint'), 0.2, 0.5, 1, 1);
      uploadImages(gl, at, uniforms);
    });
    await expectPicture({ program: await compile('sway.fs', source), uniforms }, 2, wanted);
  });

  test('time, frames and channel sizes arrive', async () => {
    const program = await toy('vec4(iTime / 10.0, iTimeDelta, float(iFrame) / 5.0, iChannelResolution[1].y / 5.0)');
    const player = await open({ program, uniforms: { iChannel1: await urlOf(painted('red', 'red', 'red')) } }, 1, 1);
    expect(await frame(player, 2)).toEqual([about(51, 0, 0, 153)]);
    expect(await frame(player, 2.4)).toEqual([about(61, 102, 51, 153)]);
  });

  test('images of every kind stand upright, and a canvas is read for each frame', async () => {
    const player = await open({ program: await toy('texture(iChannel0, uv)') });
    expect(await frame(player)).toEqual([black, black]);
    const canvas = painted('#f00', '#00f');
    const url = await urlOf(canvas);
    const kinds = [
      url,
      new URL(url),
      await canvas.convertToBlob(),
      await createImageBitmap(canvas),
      Object.assign(new Image(), { src: url }),
      canvas,
    ];
    for (const iChannel0 of kinds) {
      await player.set({ iChannel0: await urlOf(painted('#fff')) });
      await player.set({ iChannel0 });
      expect(await frame(player)).toEqual([blue, red]);
    }
    Object.assign(canvas.getContext('2d'), { fillStyle: '#0f0' }).fillRect(0, 0, 1, 1);
    expect(await frame(player)).toEqual([blue, green]);
  });

  test("a cube's faces are in OpenGL's order, and upright from inside", async () => {
    const face = (top, bottom) => {
      const canvas = new OffscreenCanvas(8, 8);
      Object.assign(canvas.getContext('2d'), { imageSmoothingEnabled: false }).drawImage(
        painted(top, bottom),
        0,
        0,
        8,
        8,
      );
      return canvas;
    };
    const iChannel0 = [0, 1, 2, 3, 4, 5].map((index) => (index === 1 ? face('#f00', '#00f') : face('#fff', '#fff')));
    const program = await toy('textureLod(iChannel0, vec3(-1, 2.0 * uv.y - 1.0, 0), 0.0)');
    expect(await frame(await open({ program, uniforms: { iChannel0 } }))).toEqual([blue, red]);
  });

  test('buffers hold floats, read their own last frame and the earlier ones of this, and start anew on a resize', async () => {
    const A = await toy('iFrame == 0 ? vec4(100.0 * p.y) : texture(iChannel0, uv) + 1.0');
    const B = await toy('vec4(texture(iChannel3, uv).x, texture(iChannel1, uv).x, 0, 0)');
    const program = await toy('vec4(texture(iChannel0, uv).xy / 255.0, 0, 1)');
    const player = await open({
      program,
      buffers: { A: { program: A, uniforms: { iChannel0: 'A' } }, B: { program: B, uniforms: { iChannel3: 'A' } } },
      uniforms: { iChannel0: 'B' },
    });
    expect(await frame(player)).toEqual([
      [50, 0, 0, 255],
      [150, 0, 0, 255],
    ]);
    await frame(player);
    expect(await frame(player)).toEqual([
      [52, 51, 0, 255],
      [152, 151, 0, 255],
    ]);
    player.renderer.canvas.height = 1;
    expect(await frame(player)).toEqual([[50, 0, 0, 255]]);
  });

  test('the mouse is in pixels from the bottom-left, with signs for held and just pressed', async () => {
    const canvas = document.body.appendChild(
      Object.assign(document.createElement('canvas'), { width: 10, height: 10 }),
    );
    canvas.style.cssText = 'position: fixed; left: 0; top: 0; width: 100px; height: 100px';
    onTestFinished(() => canvas.remove());
    const player = await open({ canvas, autoResize: false, program: await toy('(iMouse + 10.0) / 255.0') });
    const send = (type, clientX, clientY) =>
      canvas.dispatchEvent(new PointerEvent(type, { clientX, clientY, bubbles: true }));
    const mouse = async () => (await frame(player))[0].map((byte) => byte - 10);
    send('pointermove', 50, 50);
    expect(await mouse()).toEqual([0, 0, 0, 0]);
    send('pointerdown', 20, 30);
    expect(await mouse()).toEqual([2, 7, 2, 7]);
    send('pointermove', 60, 90);
    expect(await mouse()).toEqual([6, 1, 2, -7]);
    send('pointerup', 60, 90);
    expect(await mouse()).toEqual([6, 1, -2, -7]);
  });

  test('a transition goes from one image to the other in its duration, unless progress is set', async () => {
    const source = `uniform float share; // = 0.8
      vec4 transition(vec2 uv) { return vec4(mix(getFromColor(uv), getToColor(uv), progress).rgb, share * ratio); }`;
    const uniforms = { from: painted('#f00', '#000'), to: painted('#000', '#00f') };
    const player = await open({ program: await compile('fade.glsl', source), uniforms, duration: 5 });
    expect(await frame(player, 1)).toEqual([about(0, 0, 51, 102), about(204, 0, 0, 102)]);
    expect(await frame(player, 9)).toEqual([about(0, 0, 255, 102), about(0, 0, 0, 102)]);
    await player.set({ progress: 0, share: 2 });
    expect(await frame(player, 9)).toEqual([black, red]);
  });

  test('ISF runs its passes at their sizes, keeps buffers, and fires an event once', async () => {
    const header = {
      INPUTS: [
        { NAME: 'inputImage', TYPE: 'image' },
        { NAME: 'time', TYPE: 'float', DEFAULT: 3 },
        { NAME: 'reset', TYPE: 'event' },
      ],
      PASSES: [
        { TARGET: 'count', PERSISTENT: true, FLOAT: true, WIDTH: '$time * $WIDTH', HEIGHT: 'floor($HEIGHT / 2)' },
        { TARGET: 'shown' },
      ],
    };
    const source = `/*${JSON.stringify(header)}*/
      void main() {
        vec4 before = IMG_THIS_PIXEL(count);
        if (PASSINDEX == 0) gl_FragColor = vec4(reset ? 0.0 : before.x + TIME, RENDERSIZE, 0);
        else gl_FragColor = vec4(before.x / 255.0, (10.0 * before.y + before.z) / 255.0, IMG_THIS_NORM_PIXEL(inputImage).b, 1);
      }`;
    const player = await open({
      program: await compile('count.fs', source),
      uniforms: { inputImage: painted('#000', '#00f') },
    });
    await frame(player, 5);
    expect(await frame(player, 7)).toEqual([
      [12, 31, 255, 255],
      [12, 31, 0, 255],
    ]);
    await player.set({ reset: true });
    expect((await frame(player, 7))[0][0]).toBe(0);
    expect((await frame(player, 8))[0][0]).toBe(8);
  });

  test('it plays by itself, and carries on on the other backend', async () => {
    const program = await toy('vec4(iTime > 0.0, texture(iChannel0, uv).g, 0, 1)');
    const buffers = { A: await toy('iFrame == 0 ? vec4(1) : texture(iChannel0, uv)') };
    const player = await open(
      { program, buffers, autoplay: true, replaceCanvas: () => new OffscreenCanvas(1, 1) },
      1,
      1,
    );
    await expect.poll(() => pixels(player)).toEqual([[255, 255, 0, 255]]);
    player.stop();
    await player.renderer.setBackend(backends.find((other) => other !== backend));
    expect(await pixels(player)).toEqual([[255, 255, 0, 255]]);
  });

  test('mistakes are named', async () => {
    const program = await toy('texture(iChannel0, uv)');
    await expect(open({ program: 'void main() {}' })).rejects.toThrow('program takes a shader import');
    await expect(open({ program, uniforms: { iChanel0: 'A' } })).rejects.toThrow(
      'no uniform "iChanel0" in toy.frag. Did you mean "iChannel0"?',
    );
    await expect(open({ program, uniforms: { iChannel0: 'gone.png' } })).rejects.toThrow(
      'cannot load "gone.png" for "iChannel0"',
    );
  });
});
