import type { Attribute, Code, StackMapFrame, TypeAnnotation } from "../model/index.js";
import type { VerificationType } from "../model/index.js";

/**
 * Makes the references to an instruction itself, and not to its place, follow it to a new label:
 * the objects that frames know by their `new`, and the annotations of its type.
 */
export function followInstructions(
  { attributes }: Code,
  moved: ReadonlyMap<number, number>,
  hasMovedNew: boolean,
): void {
  // One object may stand in several frames, and it then has its new label already.
  const follow = (reference: { pc: number }): void => {
    reference.pc = moved.get(reference.pc) ?? reference.pc;
  };
  for (const attribute of attributes) {
    for (const { target } of typeAnnotationsOf(attribute)) if ("pc" in target) follow(target);
    if (!hasMovedNew || (attribute.kind !== "StackMapTable" && attribute.kind !== "StackMap")) {
      continue;
    }
    for (const frame of attribute.frames) {
      for (const type of typesOf(frame)) if (type.kind === "uninitialized") follow(type);
    }
  }
}

/** Makes the lines and variables that start at one label start at an earlier one. */
export function extendToStart({ attributes }: Code, from: number, to: number): void {
  for (const attribute of attributes) {
    if (attribute.kind === "LineNumberTable") {
      for (const line of attribute.lines) if (line.pc === from) line.pc = to;
    }
    const ranges = [
      ...("variables" in attribute ? attribute.variables : []),
      ...typeAnnotationsOf(attribute).flatMap(({ target }) =>
        "ranges" in target ? target.ranges : [],
      ),
    ];
    for (const range of ranges) if (range.start === from && range.end !== from) range.start = to;
  }
}

function typeAnnotationsOf(attribute: Attribute): TypeAnnotation[] {
  const { kind } = attribute;
  const isOfTypes =
    kind === "RuntimeVisibleTypeAnnotations" || kind === "RuntimeInvisibleTypeAnnotations";
  return isOfTypes ? attribute.annotations : [];
}

function typesOf(
  frame: StackMapFrame | { locals: VerificationType[]; stack: VerificationType[] },
): VerificationType[] {
  if ("stackItem" in frame) return [frame.stackItem];
  if ("stack" in frame) return frame.locals.concat(frame.stack);
  return "locals" in frame ? frame.locals : [];
}
