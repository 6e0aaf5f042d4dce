import { FlowData as NativeFlowData } from '../../pipeline/flow-data';
import { FlowElement as NativeElement, isPromise } from '../../pipeline/flow-element';
import { Pipeline as NativePipeline } from '../../pipeline/pipeline';
import type { FlowData } from './flow-data';
import { FlowElement, RUN } from './flow-element';

/** One call of `process()`. A native FlowData runs only once, so each call gets its own. */
export class Run extends NativeFlowData {
  /** The last step in which an element threw. */
  failedStep = -Infinity;

  constructor(readonly outer: FlowData) {
    super(outer.pipeline.native);
  }
}

/** Lets the native pipeline run an element that is written for the official one. */
class Adapter extends NativeElement {
  constructor(
    readonly dataKey: string,
    readonly element: FlowElement,
    readonly step: number,
  ) {
    super();
  }

  process(run: Run): void | Promise<void> {
    const { element } = this;
    const { outer } = run;
    // As in the official pipeline, the step straight after a throw still runs, and no later one.
    if (outer.stopped || (outer.failed && run.failedStep < this.step - 1)) return run.stop();
    if (outer.pipeline.hears('info')) outer.pipeline.log('info', `processing ${element.dataKey}`);
    try {
      const overridden = element.process !== FlowElement.prototype.process;
      const result = overridden ? element.process(outer) : element[RUN](outer);
      if (!isPromise(result)) return;
      return Promise.resolve(result).then(
        () => undefined,
        (error) => this.#fail(run, error),
      );
    } catch (error) {
      this.#fail(run, error);
    }
  }

  override close(): void | Promise<void> {
    const { pipelines } = this.element;
    if (pipelines.every(({ native }) => native.closed)) return this.element.close?.();
  }

  #fail(run: Run, error: unknown): void {
    run.failedStep = this.step;
    run.outer.setError(error, this.element);
  }
}

export function createNativePipeline(steps: readonly (readonly FlowElement[])[]): NativePipeline {
  // Official data keys may repeat or be missing, so the native ones are numbered.
  const adapters = steps.map((elements, step) =>
    elements.map((element, i) => new Adapter(`${element.dataKey} (${step}.${i})`, element, step)),
  );
  return new NativePipeline(adapters, {});
}
