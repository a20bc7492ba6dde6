import { Op, ValueType, type Code, type Label, type ModuleBuilder } from "@vm/wasm";
import { add, apply, Local, not, push } from "./expressions.js";
import type { Expression, Slot, Value, Variable } from "./expressions.js";

/** A function whose parameters and result are 32-bit integers. */
export class Routine {
  constructor(private readonly index: number) {}

  call(...args: Value[]): Expression {
    return {
      push: (code) => {
        for (const arg of args) push(code, arg);
        code.call(this.index);
      },
    };
  }
}

/** Fills in a routine, given its parameters. One that does not say otherwise returns 0. */
export type Writing = (body: Body, ...parameters: Variable[]) => void;

/** Adds routines to a module. Their bodies are written later, so they may call each other. */
export class Routines {
  readonly #unwritten: (() => void)[] = [];

  constructor(private readonly builder: ModuleBuilder) {}

  define(parameterCount: number, write: Writing, name?: string): Routine {
    const parameters = new Array<ValueType>(parameterCount).fill(ValueType.I32);
    const { index, code } = this.builder.define({ parameters, results: [ValueType.I32] }, name);
    this.#unwritten.push(() => {
      code.block((failure) => {
        const body = new Body(code, failure);
        write(body, ...parameters.map((_, at) => new Local(at)));
        body.return();
      });
      code.op(Op.Unreachable);
    });
    return new Routine(index);
  }

  /** Writes every body, with those of the routines that are defined meanwhile. */
  writeAll(): void {
    for (const write of this.#unwritten) write();
  }
}

/** The statements of one routine. To give up is to trap, which ends the whole run. */
export class Body {
  constructor(
    readonly code: Code,
    private readonly failure: Label,
  ) {}

  local(value?: Value): Variable {
    const local = new Local(this.code.local(ValueType.I32));
    if (value !== undefined) this.set(local, value);
    return local;
  }

  set(variable: Variable, value: Value): void {
    variable.assign(this.code, value);
  }

  increase(variable: Variable, amount: Value): void {
    this.set(variable, add(variable, amount));
  }

  copy(to: Slot, from: Slot): void {
    this.set(to.bits, from.bits);
  }

  /** Makes a cell point to something. One store of all of it spares the next load a stall. */
  point(slot: Slot, tag: Value, pointer: Value): void {
    const [high, low, shift] = [tag, pointer, 32].map((value) => apply(Op.I64ExtendI32U, value));
    this.set(slot.bits, apply(Op.I64Or, apply(Op.I64Shl, high, shift), low));
  }

  call(routine: Routine, ...args: Value[]): void {
    routine.call(...args).push(this.code);
    this.code.op(Op.Drop);
  }

  return(value: Value = 0): void {
    push(this.code, value);
    this.code.op(Op.Return);
  }

  if(condition: Value, then: () => void, otherwise?: () => void): void {
    push(this.code, condition);
    this.code.if(then, otherwise);
  }

  while(condition: Value, repeat: (again: Label) => void): void {
    this.code.block((exit) =>
      this.code.loop((again) => {
        this.jumpIf(not(condition), exit);
        repeat(again);
        this.code.br(again);
      }),
    );
  }

  /** Runs the case of the item whose place in the list is the value. */
  switch<Item>(value: Value, items: readonly Item[], write: (item: Item) => void): void {
    this.code.block((exit) => {
      const labels = items.map(() => this.code.open()).reverse();
      this.jumpBy(value, labels, exit);
      for (const item of items) {
        this.code.end();
        write(item);
        this.code.br(exit);
      }
    });
  }

  /** A jump without a label gives up. */
  jump(label = this.failure): void {
    this.code.br(label);
  }

  jumpIf(condition: Value, label = this.failure): void {
    push(this.code, condition);
    this.code.brIf(label);
  }

  jumpBy(value: Value, labels: (Label | undefined)[], otherwise = this.failure): void {
    push(this.code, value);
    this.code.brTable(
      labels.map((label) => label ?? this.failure),
      otherwise,
    );
  }

  giveUp(): void {
    this.jump();
  }

  giveUpIf(condition: Value): void {
    this.jumpIf(condition);
  }
}
