import type { JSX, TargetedKeyboardEvent } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { download } from "../../parts/format.js";
import { Panel } from "../../parts/panel.js";
import type { Control } from "../use-runner.js";

const bytes = (count: number): string => count.toLocaleString("en");

export function Console({
  control: { status, runner, attempt },
}: {
  control: Control;
}): JSX.Element {
  const { text = "", sizes } = status?.screen ?? {};
  const screen = useRef<HTMLPreElement>(null);
  useLayoutEffect(() => screen.current?.scrollTo({ top: screen.current.scrollHeight }), [text]);
  const isClosed = status?.hasInputEnded ?? true;
  const onKeyDown = ({ key, currentTarget }: TargetedKeyboardEvent<HTMLInputElement>): void => {
    if (key !== "Enter") return;
    const line = currentTarget.value;
    attempt(() => runner.type(line));
    currentTarget.value = "";
  };
  const save = (): void => attempt(async () => download("output.txt", await runner.output()));
  const tools = (
    <>
      <input
        type="text"
        aria-label="A line of input"
        placeholder="Input ⏎"
        disabled={isClosed}
        onKeyDown={onKeyDown}
      />
      <button disabled={isClosed} onClick={() => attempt(() => runner.type())}>
        End input
      </button>
    </>
  );
  return (
    <Panel title="Console" tools={tools}>
      <pre ref={screen} class="console padded" tabIndex={0}>
        {text}
      </pre>
      {sizes && sizes.shown < sizes.total && (
        <div class="row file-bar small">
          <span class="muted">
            The last {bytes(sizes.shown)} of {bytes(sizes.total)} bytes
          </span>
          <span class="spacer" />
          <button onClick={save}>
            {sizes.kept < sizes.total ? `Save the last ${sizes.kept / 2 ** 20} MiB` : "Save all"}
          </button>
        </div>
      )}
      {status?.remarks.map((remark) => (
        <p class="remark mono">{remark}</p>
      ))}
    </Panel>
  );
}
