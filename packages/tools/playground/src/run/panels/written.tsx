import { isText, sampleText } from "@vm/asm";
import type { NamedBytes } from "@vm/catalog";
import type { JSX } from "preact";
import { download } from "../../parts/format.js";
import { Panel } from "../../parts/panel.js";
import { go } from "../../route.js";

const PREVIEW_LENGTH = 4000;

/** The files that the program has written. */
export function Written({ files }: { files: NamedBytes[] }): JSX.Element | null {
  if (files.length === 0) return null;
  return (
    <Panel title="Files written">
      {files.map((file) => {
        const { name, bytes } = file;
        return (
          <div key={name}>
            <div class="row file-bar small">
              <code>{name}</code>
              <span class="muted">{bytes.length.toLocaleString("en")} bytes</span>
              <span class="spacer" />
              <button aria-label={`Inspect ${name}`} onClick={() => go("#/inspect", [file])}>
                Inspect
              </button>
              <button aria-label={`Save ${name}`} onClick={() => download(name, bytes)}>
                Save
              </button>
            </div>
            {bytes.length > 0 && isText(bytes) && (
              <pre class="preview padded" tabIndex={0}>
                {sampleText(bytes.subarray(0, PREVIEW_LENGTH))}
                {bytes.length > PREVIEW_LENGTH && "…"}
              </pre>
            )}
          </div>
        );
      })}
    </Panel>
  );
}
