import type { CompiledProgram } from '@biprism/device';
import { fail } from '@biprism/device/backend';
import { createRenderer, type RendererOptions } from '../index.js';
import { FeedbackBuffer } from './feedback-buffer.js';
import copy from './generated/copy.js';
import { PlayerPass } from './player-pass.js';
import { Player, type PlayerValues } from './player.js';

/** What `play` takes: the renderer's options too, where `antialias` is off by default. */
export interface PlayerOptions extends RendererOptions {
  /** A Shadertoy image, a transition, an ISF program, or a plain fragment shader, whose `time` is the renderer's. */
  readonly program: CompiledProgram;
  /** For every pass. */
  readonly uniforms?: PlayerValues;
  /**
   * Shadertoy's buffers by name, drawn in this order before the image. A buffer's own `uniforms` win. `A` to `D` feed
   * `iChannel0` to `iChannel3` unless those are given something else.
   */
  readonly buffers?: Readonly<
    Record<string, CompiledProgram | { readonly program: CompiledProgram; readonly uniforms?: PlayerValues }>
  >;
  /** The seconds that a transition takes, unless you set its `progress`. Default 1. */
  readonly duration?: number;
  /** Where the images that an ISF header imports are. Default: beside the page. */
  readonly imageFolder?: string | URL;
  /** `false` draws nothing until `draw` or `start`. */
  readonly autoplay?: boolean;
}

/** ISF runs one program several times. The last run is shown, also if it draws a buffer. */
function passesOf(program: CompiledProgram): PlayerPass[] {
  const listed = program.dialect?.passes ?? [];
  const buffers = new Map<string | undefined, FeedbackBuffer>();
  for (const { target, float } of listed) if (target) buffers.set(target, new FeedbackBuffer(target, float));
  const passes = listed.flatMap((pass, index) =>
    pass.target ? new PlayerPass(program, buffers.get(pass.target), pass, index) : [],
  );
  const shown = buffers.get(listed.at(-1)?.target);
  if (!shown) passes.push(new PlayerPass(program, undefined, {}, Math.max(0, listed.length - 1)));
  for (const { reads } of passes) for (const buffer of buffers.values()) reads.set(buffer.name, buffer);
  if (shown) passes[passes.push(new PlayerPass(copy)) - 1].reads.set('picture', shown);
  return passes;
}

function checkProgram(program: CompiledProgram | undefined, what: string): CompiledProgram {
  if (!program?.reflection)
    fail('render/arguments', 'play', `${what} takes a shader import, as in import sea from './sea.frag'.`);
  const { name } = program.dialect ?? {};
  if (name === 'three' || name === 'libretro')
    fail(
      'render/arguments',
      'play',
      `${program.name} is in the dialect "${name}", which draws geometry. Give it to a Material.`,
    );
  return program;
}

/**
 * Plays a shader on a canvas, with its buffers, time, mouse, and images the right way up.
 *
 * @example
 * import sea from './sea.frag';
 * const player = await play({ canvas, program: sea, uniforms: { iChannel0: 'noise.png' } });
 */
export async function play(options: PlayerOptions): Promise<Player> {
  const { program, uniforms, buffers = {}, duration = 1, imageFolder = '.', autoplay = true, ...rest } = options ?? {};
  if (!(duration > 0)) fail('option/range', 'play', `duration takes seconds above 0, not ${duration}.`);
  const tabs = Object.entries(buffers).map(([name, given]) => {
    const { program: own, uniforms: values = {} } = given && 'program' in given ? given : { program: given };
    return { pass: new PlayerPass(checkProgram(own, `the buffer "${name}"`), new FeedbackBuffer(name, true)), values };
  });
  const passes = [...tabs.map(({ pass }) => pass), ...passesOf(checkProgram(program, 'program'))];
  for (const { pass } of tabs) {
    const channel = `iChannel${['A', 'B', 'C', 'D'].indexOf(pass.output!.name)}`;
    for (const { reads, program: reader } of passes) {
      if (reader.reflection.samplers.some(({ name, type }) => name === channel && type === '2d'))
        reads.set(channel, pass.output!);
    }
  }
  const imported = Object.entries(program.dialect?.images ?? {}).map(([name, paths]) => {
    const folder = new URL(String(imageFolder).replace(/\/?$/, '/'), globalThis.document?.baseURI ?? location.href);
    return [name, paths.map((path) => new URL(path.split(/[\\/]/).map(encodeURIComponent).join('/'), folder))];
  });

  const renderer = await createRenderer({ antialias: false, ...rest });
  const player = new Player(renderer, passes, duration);
  try {
    await Promise.all(tabs.map(({ pass, values }) => player.setIn([pass], values)));
    await player.set({ ...Object.fromEntries(imported), ...uniforms });
    await renderer.prepare(player.plan(0) ?? []);
    return autoplay ? player.start() : player;
  } catch (error) {
    player.dispose();
    throw error;
  }
}
