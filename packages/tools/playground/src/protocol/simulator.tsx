import type { Message } from "@vm/link";
import type { JSX } from "preact";
import { Panel } from "../parts/panel.js";
import { DeviceView } from "../views/device.js";
import type { Talk } from "../worker/talker.js";

interface Props {
  talk: Talk;
  apply: (input: Message) => void;
}

/** A simulator's state and its controls. A switch shows what the simulator says, and keeps nothing. */
export function SimulatorPanel({ talk: { scene, state, controls }, apply }: Props): JSX.Element {
  if (scene) return <DeviceView scene={scene} />;
  return (
    <Panel title="Simulator">
      <div class="stack padded">
        {controls.map(({ title, controls: members }) => (
          <div class="controls small" role="group" aria-label={title}>
            <span class="muted">{title}</span>
            {members.map(({ label, isOn, input }) => (
              <button aria-pressed={isOn} onClick={() => apply(input)}>
                {label}
              </button>
            ))}
          </div>
        ))}
        <pre class="scrolls simulator-state">{state.join("\n")}</pre>
      </div>
    </Panel>
  );
}
