import { isPromise, type HostPort } from "@vm/machine";
import { releasedListener } from "../deprecated.js";
import type { Type } from "../model.js";
import { formatType } from "../types.js";
import type { FactRecord, MeldHost, Value } from "./contract.js";
import { fromValue } from "./convert.js";
import type { Relation } from "./facts.js";
import { trap } from "./faults.js";
import type { Datum } from "./values.js";

/** How a call of an external has ended. It is plain data, so that a timeline can keep it. */
type Outcome = { value: Value } | { failure: string };

const WRITE_STRING = "write-string";

/** The host, as a running program reaches it. */
export class Outside {
  constructor(
    private readonly host: MeldHost,
    readonly port: HostPort,
  ) {}

  /** Whether a predicate is an action of which one of the host's callbacks would hear. */
  hears({ isAction, name }: Relation): boolean {
    const { host } = this;
    if (!isAction) return false;
    if (host.event || releasedListener(host)) return true;
    return name === WRITE_STRING && host.write !== undefined;
  }

  /** Tells the host of an action fact. */
  act(fact: FactRecord, time: number): void {
    const { port } = this;
    const [text] = fact.fields;
    if (fact.predicate === WRITE_STRING && typeof text === "string") {
      port.write(new TextEncoder().encode(`${text}\n`));
    }
    port.event({ type: "action", time, ...fact });
    const listener = releasedListener(this.host);
    if (listener) port.tell(() => listener(fact));
  }

  supplies(name: string): boolean {
    const { externals } = this.host;
    return (
      externals !== undefined && Object.hasOwn(externals, name) && externals[name] !== undefined
    );
  }

  /** Calls one of the host's externals. If it throws or returns another type, the guest faults. */
  call(name: string, args: Value[], result: Type): Datum {
    const outcome = this.port.ask(name, (): Outcome => {
      try {
        const value = this.host.externals?.[name]?.(...(args as never[])) as Value;
        // A promise is left for the port to refuse.
        if (isPromise(value)) return value as never;
        if (fromValue(value, result) !== undefined) return { value };
        return { failure: `did not return ${formatType(result)}` };
      } catch (error) {
        return { failure: `failed: ${error instanceof Error ? error.message : String(error)}` };
      }
    });
    if ("failure" in outcome) trap("external", `the host's ${name} ${outcome.failure}`);
    return fromValue(outcome.value, result) as Datum;
  }
}
