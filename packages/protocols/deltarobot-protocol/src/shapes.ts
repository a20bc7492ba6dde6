import type { FieldShape, MessageShape, Side, ValueShape } from "@vm/link";
import { DIALECTS, MAX_DATA, STATES } from "./frame.js";
import { OPCODES, type Message } from "./messages.js";

/** Every type of message that one side sends, with its fields and their ranges. */
export function describeMessages(from: Side): MessageShape[] {
  const types = Object.keys(OPCODES) as Message["type"][];
  const sentBy = (side?: Side): Message["type"][] =>
    types.filter((type) => OPCODES[type][1] === side);
  return [...sentBy(from), ...sentBy(undefined)].map(shapeOf);
}

function shapeOf(type: Message["type"]): MessageShape {
  const shape = (example: Message, ...fields: FieldShape[]): MessageShape => {
    return { type, fields, example };
  };
  switch (type) {
    case "move":
      return shape({ type, position: [0, 0, 0] }, forEachArm("position", { kind: "number" }));
    case "ack":
    case "nack":
      return shape(
        { type, opcode: OPCODES.home[0] },
        { name: "opcode", value: { kind: "text" } },
        extra(MAX_DATA - 1),
      );
    case "report":
      return shape(
        { type, state: "idle", stops: [false, false, false], position: [0, 0, 0] },
        { name: "layout", value: { kind: "choice", values: DIALECTS }, isOptional: true },
        { name: "state", value: { kind: "choice", values: STATES } },
        forEachArm("stops", { kind: "flag" }),
        forEachArm("position", { kind: "number", mayBeUnknown: true }),
      );
    default:
      return shape({ type }, extra(MAX_DATA));
  }
}

function forEachArm(name: string, item: ValueShape): FieldShape {
  return { name, value: { kind: "tuple", labels: ["A", "B", "C"], item } };
}

function extra(max: number): FieldShape {
  return { name: "extra", value: { kind: "bytes", min: 0, max }, isOptional: true };
}
