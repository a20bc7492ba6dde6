import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { openFiles } from "../projects/intake.js";

export function OpenButton({ isPrimary = false }: { isPrimary?: boolean }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const onChange = (): void => {
    if (!input.current) return;
    openFiles(input.current.files ?? []);
    // Otherwise choosing the same file again would be no change.
    input.current.value = "";
  };
  return (
    <>
      <button class={isPrimary ? "primary" : ""} onClick={() => input.current?.click()}>
        Open files…
      </button>
      <input ref={input} type="file" multiple hidden onChange={onChange} />
    </>
  );
}
