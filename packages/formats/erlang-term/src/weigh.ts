import { DecodeError, MAX_DECIMAL_BITS, type Reader } from "@vm/binary";
import { readHead, readLeaf } from "./leaf-reader.js";
import { Tag } from "./tags.js";

// A weight is what a term costs to build, print and encode, as a multiple of a small integer's cost.
const BINARY = 4;
/** The least that a container's children and their array weigh, since deep nesting is dear. */
const LEVEL = 3;
const LIST = 2;
const MAP = 2;
const MAP_ENTRY = 2;
/** An old float, a pid, a port, a reference, a fun or a record, apart from its bytes. */
const RARE = 8;
/** What each byte adds to a string, to a large integer by how it is printed, and to a rare term. */
const STRING_BYTE = 1 / 4;
const DECIMAL_BYTE = 2;
const HEX_BYTE = 1 / 3;
const RARE_BYTE = 1 / 4;

/**
 * The weight of the next term, found without building it and without moving the reader. It stops
 * once it has passed `most`, or at damage, which is the tree reader's to report.
 */
export function weigh(reader: Reader, most: number): number {
  const start = reader.offset;
  let weight = 1;
  let pending = 1;
  const announce = (count: number): void => {
    // A count that the bytes cannot hold is damage.
    pending = count <= reader.remaining ? pending + count : 0;
    if (pending > 0 && count > 0) weight += Math.max(count + 1, LEVEL);
  };

  try {
    for (; pending > 0 && weight <= most; pending--) {
      const tag: Tag = reader.u8();
      switch (tag) {
        case Tag.Nil:
          break;
        case Tag.SmallInteger:
          reader.take(1);
          break;
        case Tag.Integer:
          reader.take(4);
          break;
        case Tag.NewFloat:
          reader.take(8);
          break;
        case Tag.SmallAtom:
        case Tag.SmallAtomUtf8:
          reader.take(reader.u8());
          break;
        case Tag.Atom:
        case Tag.AtomUtf8:
          reader.take(reader.u16());
          break;
        case Tag.String: {
          const length = reader.u16();
          reader.take(length);
          weight += STRING_BYTE * length;
          break;
        }
        case Tag.Binary:
        case Tag.BitBinary:
          reader.take(reader.u32() + Number(tag === Tag.BitBinary));
          weight += BINARY;
          break;
        case Tag.SmallBig:
        case Tag.LargeBig: {
          const size = tag === Tag.SmallBig ? reader.u8() : reader.u32();
          reader.take(size + 1);
          weight += BINARY + size * (8 * size > MAX_DECIMAL_BITS ? HEX_BYTE : DECIMAL_BYTE);
          break;
        }
        case Tag.SmallTuple:
          announce(reader.u8());
          break;
        case Tag.LargeTuple:
          announce(reader.u32());
          break;
        case Tag.List:
          announce(reader.u32() + 1);
          weight += LIST;
          break;
        case Tag.Map: {
          const size = reader.u32();
          announce(2 * size);
          if (pending > 0) weight += MAP + MAP_ENTRY * size;
          break;
        }
        default: {
          const { offset } = reader;
          // A record's head has a name for each field, so their count comes before any is built.
          if (tag === Tag.Record && reader.remaining >= 4) {
            const fields = reader.view.getUint32(offset);
            if (fields <= reader.remaining) weight += MAP_ENTRY * fields;
            if (weight > most) break;
          }
          const hasChildren = tag === Tag.Record || tag === Tag.NewFun || tag === Tag.Fun;
          if (hasChildren) announce(readHead(reader, tag).count);
          else readLeaf(reader, tag);
          weight += RARE + RARE_BYTE * (reader.offset - offset);
        }
      }
    }
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
  }
  reader.offset = start;
  return weight;
}
