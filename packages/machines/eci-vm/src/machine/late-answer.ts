/** An answer that the host has promised. */
export class LateAnswer<Value> {
  /** Resolves once the answer is there or has failed. It never rejects. */
  readonly settled: Promise<void>;
  /** Gives the answer, or throws its failure. Undefined until the promise has settled. */
  collect: (() => Value) | undefined;

  constructor(promise: Promise<Value>) {
    this.settled = promise.then(
      (value) => {
        this.collect = () => value;
      },
      (error: unknown) => {
        this.collect = () => {
          throw error;
        };
      },
    );
  }
}
