import { bytesOf } from "../code/context.js";
import { HANDLE_COUNT } from "../devices/flash-state.js";
import { FileStatus, nameField, type Flash, type Outcome } from "../devices/flash.js";
import type { Storage } from "../devices/flash.js";
import { runLoader } from "../devices/loader.js";
import type { Call, Fields } from "./call.js";

const NO_HANDLE = 0xff;

function opening(open: (flash: Flash, name: string, length: number) => Outcome): Call {
  return [
    "nnan",
    (fields, { flash }) => {
      const [status, index, length] = open(flash, fields.text(2), fields.index(3));
      const handle = flash.state.handles.at(index);
      if (handle && status === FileStatus.Success) handle.label = fields.text(2);
      fields.answer(status, index);
      if (length !== undefined) fields.set(3, length);
    },
  ];
}

const creating = (storage: Storage): Call =>
  opening((flash, name, length) => flash.openWrite(name, length, storage));

/** The name has its full size even when nothing is found. */
function giveFound(fields: Fields, [status, handle, length, name]: Outcome): void {
  fields.answer(status, handle);
  fields.set(2, nameField(name ?? fields.text(2)));
  if (length !== undefined) fields.set(3, length);
}

export const FILES: Record<string, Call> = {
  FileOpenRead: opening((flash, name) => flash.openRead(name)),
  FileOpenReadLinear: opening((flash, name) => flash.openRead(name, true)),
  FileOpenWrite: creating("data"),
  FileOpenWriteLinear: creating("linear"),
  FileOpenWriteNonLinear: creating("system"),
  FileOpenAppend: opening((flash, name) => flash.openAppend(name)),
  FileRename: [
    "naa",
    (fields, { flash }) => fields.answer(flash.rename(fields.text(1), fields.text(2))[0]),
  ],
  FileDelete: ["na", (fields, { flash }) => fields.answer(flash.delete(fields.text(1))[0])],
  FileFindFirst: [
    "nnan",
    (fields, { flash }) => giveFound(fields, flash.findFirst(fields.text(2))),
  ],
  FileFindNext: ["nnan", (fields, { flash }) => giveFound(fields, flash.findNext(fields.index(1)))],
  // The firmware reports success and does nothing. nbc's ResizeFile copies the file instead.
  FileResize: ["nnn", (fields) => fields.answer(FileStatus.Success, 0)],

  FileClose: [
    "nn",
    (fields, { flash }) => {
      const handle = fields.index(1);
      fields.answer(handle < HANDLE_COUNT ? flash.close(handle) : FileStatus.IllegalHandle);
    },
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
      const bytes = fields.bytes(2).subarray(0, fields.index(3));
      const [status, length] = flash.write(fields.index(1), bytes);
      fields.answer(status);
      fields.set(3, length);
    },
  ],

  FileResolveHandle: [
    "nnna",
    (fields, { flash }) => {
      const { handles } = flash.state;
      const index = handles.findIndex((handle) => handle?.label === fields.text(3));
      if (index < 0) fields.answer(FileStatus.Closed, NO_HANDLE);
      else fields.answer(FileStatus.Success, index, Number(handles[index]?.mode === "write"));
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
      const [status, handle, position = fields.index(2)] = flash.tell(fields.index(1));
      fields.answer(status, handle, position);
    },
  ],

  ListFiles: [
    "naS",
    (fields, { flash }) => {
      fields.answer(FileStatus.Success);
      fields.set(2, flash.list(fields.text(1)).map(bytesOf));
    },
  ],

  LoaderExecuteFunction: [
    "nnaan",
    (fields, devices) => {
      const request = {
        subject: fields.bytes(2),
        buffer: fields.bytes(3),
        length: fields.index(4),
      };
      const [status, handle, length] = runLoader(devices, fields.index(1) & 0xff, request);
      fields.answer(status | handle);
      fields.set(3, request.buffer);
      fields.set(4, length ?? request.length);
    },
  ],
};
