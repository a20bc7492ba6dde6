import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { openFile } from "../route.js";

export function OpenButton({ isPrimary = false }: { isPrimary?: boolean }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const onChange = (): void => {
    const file = input.current?.files?.item(0);
    if (file) void openFile(file);
  };
  return (
    <>
      <button class={isPrimary ? "primary" : ""} onClick={() => input.current?.click()}>
        Open a file…
      </button>
      <input ref={input} type="file" hidden onChange={onChange} />
    </>
  );
}
