import { logError } from "./errors.js";

/** Typed events. `Events` gives each event's name the type of its value. */
export class Emitter<Events> {
  /** Is given whatever a listener throws or rejects with. By default that goes to the console. */
  onListenerError: (error: unknown) => void = logError;
  readonly #listeners = new Map<keyof Events, Set<(value: never) => unknown>>();

  /** Listens to an event, until the function that it returns is called. */
  on<Name extends keyof Events>(name: Name, listener: (value: Events[Name]) => void): () => void {
    const listeners = this.#listeners.get(name) ?? new Set();
    this.#listeners.set(name, listeners.add(listener));
    return () => void listeners.delete(listener);
  }

  /** Whether an event has a listener, for one whose value is costly to make. */
  protected isHeard(name: keyof Events): boolean {
    return (this.#listeners.get(name)?.size ?? 0) > 0;
  }

  /** Tells every listener. One that throws stops no other, and does not end the process. */
  protected emit<Name extends keyof Events>(name: Name, value: Events[Name]): void {
    for (const listener of [...(this.#listeners.get(name) ?? [])]) {
      try {
        const result = listener(value as never);
        if (result instanceof Promise) result.catch(this.onListenerError);
      } catch (error) {
        this.onListenerError(error);
      }
    }
  }
}
