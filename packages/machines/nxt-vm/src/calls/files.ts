import { bytesOf } from "../code/context.js";
import { FileStatus, MAX_NAME_LENGTH, type Flash, type Opened } from "../devices/flash.js";
import type { Call, Fields } from "./call.js";

function opening(open: (flash: Flash, name: string, length: number) => Opened): Call {
  return [
    "nnan",
    (fields, { flash }) => {
      const [status, handle, length] = open(flash, fields.text(2), fields.index(3));
      fields.answer(status, handle);
      fields.set(3, length);
    },
  ];
}

function findNext(fields: Fields, flash: Flash, handle: number): void {
  const name = flash.findNext(handle);
  fields.answer(name === undefined ? FileStatus.NotFound : FileStatus.Success, handle);
  fields.set(2, (name ?? "").padEnd(MAX_NAME_LENGTH, "\0"));
  fields.set(3, flash.content(name ?? "")?.length ?? 0);
}

const openRead = opening((flash, name) => flash.openRead(name));
const openWrite = opening((flash, name, length) => flash.openWrite(name, length));

export const FILES: Record<string, Call> = {
  FileOpenRead: openRead,
  FileOpenReadLinear: openRead,
  FileOpenWrite: openWrite,
  FileOpenWriteLinear: openWrite,
  FileOpenWriteNonLinear: openWrite,
  FileOpenAppend: opening((flash, name) => flash.openAppend(name)),
  FileClose: ["nn", (fields, { flash }) => fields.answer(flash.close(fields.index(1)))],
  FileRename: [
    "naa",
    (fields, { flash }) => fields.answer(flash.rename(fields.text(1), fields.text(2))),
  ],
  FileDelete: ["na", (fields, { flash }) => fields.answer(flash.delete(fields.text(1)))],
  FileFindFirst: [
    "nnan",
    (fields, { flash }) => findNext(fields, flash, flash.openSearch(fields.text(2))[1]),
  ],
  FileFindNext: ["nnan", (fields, { flash }) => findNext(fields, flash, fields.index(1))],
  FileResize: [
    "nnn",
    (fields, { flash }) => fields.answer(flash.resize(fields.index(1), fields.index(2))),
  ],

  FileRead: [
    "nnan",
    (fields, { flash }) => {
      // The buffer keeps the length that was asked for, even after a short read.
      const buffer = new Uint8Array((fields.index(3) & 0xffff) + 1);
      const [status, bytes] = flash.read(fields.index(1), buffer.length - 1);
      buffer.set(bytes);
      fields.answer(status);
      fields.set(2, buffer);
      fields.set(3, bytes.length);
    },
  ],

  FileWrite: [
    "nnan",
    (fields, { flash }) => {
      const [status, length] = flash.write(
        fields.index(1),
        fields.list(2).slice(0, fields.index(3)),
      );
      fields.answer(status);
      fields.set(3, length);
    },
  ],

  FileResolveHandle: [
    "nnna",
    (fields, { flash }) => {
      const found = flash.resolve(fields.text(3));
      if (found) fields.answer(FileStatus.Success, found[0], Number(found[1]));
      else fields.answer(FileStatus.Closed, 0xff, 0);
    },
  ],

  FileSeek: [
    "nnnn",
    (fields, { flash }) =>
      fields.answer(flash.seek(fields.index(1), fields.index(2), fields.number(3))),
  ],

  FileTell: [
    "nnn",
    (fields, { flash }) => {
      const position = flash.tell(fields.index(1));
      fields.answer(position === undefined ? FileStatus.IllegalHandle : FileStatus.Success);
      fields.set(2, position ?? 0);
    },
  ],

  ListFiles: [
    "naS",
    (fields, { flash }) => {
      fields.answer(FileStatus.Success);
      fields.set(2, flash.list(fields.text(1)).map(bytesOf));
    },
  ],
};
