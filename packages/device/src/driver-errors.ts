import type { Report } from './contract/backend-contract.js';
import type { CompiledProgram } from './program/program.js';
import { DeviceError } from './support/errors.js';

function driverError(message: string, program?: CompiledProgram): DeviceError {
  const start = program ? `Program "${program.name}": the browser refused it.` : 'Device: the browser reported:';
  return new DeviceError('device/driver', `${start} ${message}`);
}

/** What the browser itself objects to. That is known too late to throw at the call. */
export class DriverErrors {
  readonly #refused = new WeakSet<CompiledProgram>();
  #first: DeviceError | undefined;

  constructor(private readonly onError: (error: DeviceError) => void) {}

  readonly report: Report = (message, program) => {
    // A program has a native variant for each way in which it is drawn.
    if (program && this.#refused.has(program)) return;
    if (program) this.#refused.add(program);
    const error = driverError(message, program);
    this.#first ??= error;
    // A pass may be open, and a callback that throws must not end it.
    queueMicrotask(() => this.onError(error));
  };

  /** Throws the first that was reported since the last call, or else the API's own. */
  throwFirst(message: string | undefined): void {
    const error = this.#first ?? (message && driverError(message));
    this.#first = undefined;
    if (error) throw error;
  }
}
