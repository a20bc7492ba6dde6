import { formatDiagnostic } from "@vm/asm";
import type { JSX } from "preact";
import { Problem } from "../../parts/panel.js";
import type { Place } from "../../worker/run/places.js";
import type { News } from "../../worker/run/runner.js";

interface Props extends Pick<News, "diagnostics" | "refusal"> {
  onGo: (place: Place & { column: number }) => void;
}

/** Why the program cannot run, or what it probably does not mean. Each line leads to its place. */
export function Problems({ diagnostics = [], refusal, onGo }: Props): JSX.Element {
  if (diagnostics.length === 0) return <Problem text={refusal} />;
  return (
    <div class={refusal ? "problem" : "problem warning"} role={refusal ? "alert" : "note"}>
      {diagnostics.map((diagnostic) => {
        const { location } = diagnostic;
        const [text] = formatDiagnostic(diagnostic).split("\n");
        if (!location) return <div>{text}</div>;
        return (
          <button class="plain" onClick={() => onGo(location)}>
            {text}
          </button>
        );
      })}
    </div>
  );
}
