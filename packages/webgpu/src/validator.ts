import type { CompiledProgram } from '@biprism/device';
import type { Report } from '@biprism/device/backend';

/** A native pipeline, and what the browser has said of it. */
export interface Compilation<Native> {
  native?: Native;
  /** Absent until the browser has answered. */
  valid?: boolean;
  answered?: Promise<unknown>;
}

type Failure = { readonly message: string } | null | undefined;

const filters: readonly GPUErrorFilter[] = ['validation', 'internal', 'out-of-memory'];

/**
 * WebGPU tells only later whether it took a pipeline, and drops every submission that uses one which it did not. This
 * gets those answers, and turns the errors that follow from one refusal into one report.
 */
export class Validator {
  /** Settles once all so far has been answered and reported. */
  settled: Promise<unknown> = Promise.resolve();
  #lost = false;

  constructor(
    private readonly device: GPUDevice,
    private readonly report: Report,
  ) {
    void device.lost.then(() => (this.#lost = true));
  }

  /**
   * @param modules Those of the program. Their messages say more than a pipeline's.
   * @param create Gives the pipeline or its promise.
   */
  compile<Native>(
    compilation: Compilation<Native>,
    source: CompiledProgram,
    modules: ReadonlyMap<string, GPUShaderModule>,
    create: () => Native | Promise<Native>,
  ): void {
    const judge = async (): Promise<void> => {
      const error = await this.#catch(() => {
        const made = create();
        return made instanceof Promise
          ? made.then((native) => (compilation.native = native))
          : (compilation.native = made);
      });
      if ((compilation.valid = !error)) return;
      const infos = await Promise.all([...modules.values()].map((module) => module.getCompilationInfo()));
      const messages = infos
        .flatMap(({ messages }) => messages)
        .flatMap(({ type, lineNum, message }) => (type === 'error' ? `Line ${lineNum}: ${message}` : []));
      if (!this.#lost) this.report(messages.join('\n') || error.message, source);
    };
    compilation.answered = this.#track(judge());
  }

  /** Runs work that uses pipelines whose answers are still to come. */
  isolate(suspects: readonly Compilation<unknown>[], work: () => void): void {
    const blame = ([error]: [Failure, unknown]): void => {
      if (error && suspects.every(({ valid }) => valid)) this.report(error.message);
    };
    void this.#track(Promise.all([this.#catch(work), this.settled]).then(blame));
  }

  /** Runs the work at once, and gives its first error. */
  async #catch(work: () => unknown): Promise<Failure> {
    const { device } = this;
    for (const filter of filters) device.pushErrorScope(filter);
    const rejected = (async () => void (await work()))().catch((error: Error) => error);
    const errors = await Promise.all([...filters.map(() => device.popErrorScope().catch(() => null)), rejected]);
    return errors.find(Boolean);
  }

  /** A lost device may reject, and has no more to say. */
  #track(answer: Promise<void>): Promise<unknown> {
    const quiet = answer.catch(() => {});
    this.settled = this.settled.then(() => quiet);
    return quiet;
  }
}
