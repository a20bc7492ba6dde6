import type { System } from "@vm/catalog";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { download } from "../parts/format.js";
import { go } from "../route.js";
import { toLink } from "./link.js";
import { stemOf, type Job, type Sheet } from "./sheets.js";
import type { Control } from "./use-runner.js";

interface Props {
  system: System;
  job: Job;
  program: Sheet | undefined;
  control: Control;
}

/** The name of a program's binary form. */
export const builtName = (system: System, { name }: Sheet): string =>
  stemOf(name) + system.extensions[0];

/** The ways in which work leaves the page. */
export function Exports({ system, job, program, control }: Props): JSX.Element {
  const { runner, attempt } = control;
  const [shared, setShared] = useState<{ job: Job; address: string; isCopied: boolean }>();
  const link = shared?.job === job ? shared : undefined;

  const build = (then: (name: string, bytes: Uint8Array) => void) => (): void => {
    if (!program) return;
    attempt(async () => then(builtName(system, program), await runner.build(job, program)));
  };
  async function copyLink(): Promise<void> {
    const address = new URL(toLink(job), location.href).href;
    // A page that is not served securely has no clipboard, and a person may have denied it.
    const copying = Promise.resolve().then(() => navigator.clipboard.writeText(address));
    const isCopied = await copying.then(
      () => true,
      () => false,
    );
    setShared({ job, address, isCopied });
  }

  return (
    <>
      <button
        disabled={!program}
        onClick={build((name, bytes) => go(`#/inspect/${system.id}`, [{ name, bytes }]))}
      >
        Inspect
      </button>
      <button
        disabled={!program}
        title="The program, built with these settings"
        onClick={build(download)}
      >
        Download
      </button>
      <button disabled={!program} onClick={() => attempt(copyLink)}>
        {link?.isCopied ? "Copied" : "Copy link"}
      </button>
      {link && !link.isCopied && (
        <input
          type="text"
          readOnly
          aria-label="The link, to copy"
          value={link.address}
          onFocus={({ currentTarget }) => currentTarget.select()}
        />
      )}
    </>
  );
}
