import { narrowInteger, type Reader, type Writer } from "@vm/binary";
import type { Atom, Identifier, Pid, Port, Reference } from "./model.js";
import { Tag } from "./tags.js";

/** The tags whose creation is one byte. Their successors give it four. */
const NARROW_TAGS: readonly Tag[] = [Tag.Pid, Tag.Port, Tag.Reference, Tag.NewReference];

/** Reads the pid, port or reference that follows `tag`. Undefined for any other tag. */
export function readIdentifier(
  reader: Reader,
  tag: Tag,
  readNode: () => Atom,
): Pid | Port | Reference | undefined {
  const readCreation = (): number => (NARROW_TAGS.includes(tag) ? reader.u8() : reader.u32());
  const tagged = <T extends Pid | Port | Reference>(term: T): T =>
    tag === usualTag(term) ? term : { ...term, tag };

  switch (tag) {
    case Tag.Pid:
    case Tag.NewPid: {
      const [node, id, serial] = [readNode(), reader.u32(), reader.u32()];
      return tagged({ type: "pid", node, id, serial, creation: readCreation() });
    }
    case Tag.Port:
    case Tag.NewPort:
    case Tag.V4Port: {
      const node = readNode();
      const id = tag === Tag.V4Port ? narrowInteger(reader.u64()) : reader.u32();
      return tagged({ type: "port", node, id, creation: readCreation() });
    }
    case Tag.Reference:
      return {
        type: "reference",
        node: readNode(),
        ids: [reader.u32()],
        creation: reader.u8(),
        tag,
      };
    case Tag.NewReference:
    case Tag.NewerReference: {
      const [count, node, creation] = [reader.u16(), readNode(), readCreation()];
      const ids = Array.from({ length: reader.checkCount(count, 4) }, () => reader.u32());
      return tagged({ type: "reference", node, ids, creation });
    }
    default:
      return undefined;
  }
}

export function writeIdentifier(
  writer: Writer,
  term: Pid | Port | Reference,
  writeNode: (term: Identifier) => void,
): void {
  const tag = term.tag !== undefined && fits(term, term.tag) ? term.tag : usualTag(term);
  const writeCreation = (): void => {
    if (NARROW_TAGS.includes(tag)) writer.u8(term.creation, "creation");
    else writer.u32(term.creation, "creation");
  };
  const countsWords = tag === Tag.NewReference || tag === Tag.NewerReference;

  writer.u8(tag);
  if (term.type === "reference" && countsWords) writer.u16(term.ids.length, "ids");
  writeNode(term);
  if (countsWords) writeCreation();
  if (term.type === "reference") writer.list("ids", term.ids, (_, id) => writer.u32(id));
  else if (tag === Tag.V4Port) writer.u64(term.id, "id");
  else writer.u32(typeof term.id === "bigint" ? Number(term.id) : term.id, "id");
  if (term.type === "pid") writer.u32(term.serial, "serial");
  if (!countsWords) writeCreation();
}

function usualTag({ type }: Pid | Port | Reference): Tag {
  return { pid: Tag.NewPid, port: Tag.V4Port, reference: Tag.NewerReference }[type];
}

function fits(term: Pid | Port | Reference, tag: Tag): boolean {
  if (NARROW_TAGS.includes(tag) && term.creation > 0xff) return false;
  switch (term.type) {
    case "pid":
      return tag === Tag.Pid;
    case "port":
      return (tag === Tag.Port || tag === Tag.NewPort) && term.id <= 0xffffffff;
    case "reference":
      return tag === Tag.NewReference || (tag === Tag.Reference && term.ids.length === 1);
  }
}
