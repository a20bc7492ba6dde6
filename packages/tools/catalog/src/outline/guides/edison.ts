import { fromWav, toWav } from "@vm/edison";
import { isWav } from "@vm/media";
import type { Guide } from "../guide.js";

export const guide: Guide = {
  scopes: ["code"],

  unwrap(bytes) {
    if (!isWav(bytes)) return undefined;
    return {
      bytes: fromWav(bytes),
      note: "The file is audio. These are the bytes that it plays, and an edit makes new audio of them in the usual encoding.",
      wrap: (content) => toWav(content),
    };
  },
};
