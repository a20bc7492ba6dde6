import { Boxes, type BoxStyle } from "@vm/caml-marshal";

/** Text, places where its line may break, and boxes that decide which of those do. */
export type Doc = string | Word | Break | Box | Doc[];

/** A text that may still change until it is laid out. */
export interface Word {
  text: string;
}

/** A space, or a new line that is indented by so much more than its box. */
interface Break {
  offset: number;
}

interface Box {
  style: BoxStyle;
  indent: number;
  content: Doc;
}

const MARGIN = 78;

export const SPACE: Doc = { offset: 0 };
export const INDENTING_SPACE: Doc = { offset: 2 };
export const OUTDENTING_SPACE: Doc = { offset: -2 };

export function box(indent: number, ...content: Doc[]): Doc {
  return { style: "plain", indent, content };
}

export function wholeBox(indent: number, ...content: Doc[]): Doc {
  return { style: "whole", indent, content };
}

export function packedBox(indent: number, ...content: Doc[]): Doc {
  return { style: "packed", indent, content };
}

export function separated(items: Doc[], ...separator: Doc[]): Doc {
  return items.map((item, index) => (index === 0 ? item : [separator, item]));
}

/** Puts each doc on lines of its own. `widthOf` measures a text. */
export function layOut(docs: Doc[], widthOf: (text: string) => number): string {
  let text = "";
  const boxes = new Boxes((part) => (text += part), MARGIN, widthOf);
  add(boxes, { style: "vertical", indent: 0, content: separated(docs, SPACE) });
  return text;
}

function add(boxes: Boxes, doc: Doc): void {
  if (Array.isArray(doc)) {
    for (const part of doc) add(boxes, part);
  } else if (typeof doc === "string" || "text" in doc) {
    const text = typeof doc === "string" ? doc : doc.text;
    if (text !== "") boxes.text(text);
  } else if ("offset" in doc) {
    boxes.space(doc.offset);
  } else {
    boxes.open(doc.indent, doc.style);
    add(boxes, doc.content);
    boxes.close();
  }
}
