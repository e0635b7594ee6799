import type { Backend, Handle } from '../contract/backend-contract.js';
import type { CompiledProgram } from '../program/program.js';
import type { Capability } from '../state/capabilities.js';
import { describe, fail } from '../support/errors.js';
import type { Sampler } from './sampler.js';
import type { Statistics } from './statistics.js';

/** A program on the GPU, shared by all of its pipelines. */
export interface LinkedProgram {
  readonly program: CompiledProgram;
  readonly handle: Handle;
  /** Equal for programs with the same vertex inputs. */
  readonly inputKey: string;
  users: number;
}

let batches = 0;

/** What a device's resources share. */
export class Context {
  readonly resources = new Set<Resource>();
  readonly programs = new Map<CompiledProgram, LinkedProgram>();
  readonly samplers = new Map<string, Sampler>();
  readonly statistics: Statistics = { draws: 0, triangles: 0, stateChanges: 0, bufferBytes: 0, textureBytes: 0 };
  /** Names the work that is recorded but not yet sent. No two devices share a name, as they may share uniforms. */
  batch = ++batches;
  /** Sends them. */
  flush: () => void = () => {};
  /** Whether a pass is open. */
  recording = false;
  disposed = false;
  /** What the open pass has disposed. */
  readonly retired: Handle[] = [];

  constructor(readonly backend: Backend) {}

  /** Frees a backend object once no recorded draw can need it. */
  retire(handle: Handle): void {
    if (this.recording) return void this.retired.push(handle);
    // A dispatch that is held back may need it.
    this.nextBatch();
    this.noteChange(handle);
    handle.dispose();
  }

  noteChange(handle: Handle): void {
    handle.changedIn = this.batch;
  }

  nextBatch(): void {
    this.backend.flush?.();
    this.batch = ++batches;
  }

  endRecording(): void {
    this.nextBatch();
    this.recording = false;
    while (this.retired.length > 0) this.retire(this.retired.pop()!);
  }

  require(subject: string, capability: Capability, purpose: string): void {
    if (this.backend.capabilities.has(capability)) return;
    const fix = `Check device.capabilities.has("${capability}") first.`;
    fail(
      'capability/missing',
      subject,
      `${purpose} needs the capability "${capability}", which this GPU lacks. ${fix}`,
    );
  }

  checkOpen(): void {
    if (this.disposed) fail('resource/disposed', 'Device', 'it was disposed. Create a new one.');
  }
}

/** Something that holds GPU memory until it, or its device, is disposed. */
export abstract class Resource {
  /** @internal */
  readonly context: Context;
  /** @internal */
  readonly subject: string;
  #disposed = false;
  #batch = 0;
  #memory: readonly ['bufferBytes' | 'textureBytes', number] | undefined;

  /** @internal */
  constructor(context: Context, kind: string, label: string | undefined) {
    context.checkOpen();
    this.context = context;
    this.subject = describe(kind, label);
  }

  /** Frees it. Draws that are already made are unaffected, and a second call does nothing. */
  dispose(): void {
    if (this.#disposed) return;
    this.#disposed = true;
    this.context.resources.delete(this);
    if (this.#memory) this.context.statistics[this.#memory[0]] -= this.#memory[1];
    this.release();
  }

  /** @internal Hands it to the device, once nothing more can fail. */
  protected register(kind: 'bufferBytes' | 'textureBytes' = 'bufferBytes', bytes = 0): void {
    this.context.resources.add(this);
    this.context.statistics[kind] += bytes;
    this.#memory = [kind, bytes];
  }

  /** @internal Checks that a device may use it. */
  check(context: Context): void {
    if (this.#disposed) fail('resource/disposed', this.subject, 'it was disposed. Create a new one.');
    if (context !== this.context) {
      fail('resource/foreign', this.subject, 'it belongs to another device. Create it on the device that draws.');
    }
  }

  /** @internal Notes that a recorded draw needs it as it is now. */
  use(context: Context): void {
    this.check(context);
    this.#batch = context.batch;
  }

  /** @internal Lets earlier draws see the old contents, as they would in OpenGL. Give it the handle that will be written. */
  prepareAccess(written?: Handle): void {
    this.check(this.context);
    if (this.#batch === this.context.batch) this.context.flush();
    if (written) this.context.noteChange(written);
  }

  /** @internal */
  protected abstract release(): void;
}
