import type { Backend, Handle } from './backend-contract.js';
import type { Capability } from './capabilities.js';
import { describe, fail } from './errors.js';
import type { LinkedProgram } from './pipeline.js';
import type { CompiledProgram } from './program.js';
import type { Sampler } from './sampler.js';

/** What a device's resources share. */
export class Context {
  readonly resources = new Set<Resource>();
  readonly programs = new Map<CompiledProgram, LinkedProgram>();
  readonly samplers = new Map<string, Sampler>();
  /** Names the draws that are recorded but not yet sent. A new object for each batch. */
  batch: object = {};
  /** Sends the recorded draws. */
  flush: () => void = () => {};
  /** Whether a pass is open. */
  recording = false;
  disposed = false;
  readonly #retired: Handle[] = [];

  constructor(readonly backend: Backend) {}

  /** Frees a backend object once no recorded draw can need it. */
  retire(handle: Handle): void {
    if (this.recording) this.#retired.push(handle);
    else handle.dispose();
  }

  endRecording(): void {
    this.recording = false;
    while (this.#retired.length > 0) this.#retired.pop()?.dispose();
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
  #batch: object | undefined;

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
    this.release();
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

  /** @internal Lets earlier draws see the old contents, as they would in OpenGL. */
  prepareAccess(): void {
    this.check(this.context);
    if (this.#batch === this.context.batch) this.context.flush();
  }

  /** @internal */
  protected abstract release(): void;
}
