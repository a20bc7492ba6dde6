import type { EdisonScene } from "@vm/catalog";
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf, seconds } from "../parts/format.js";
import { PushButton, Switch, type ViewProps } from "./controls.js";

const SIDES = [
  ["left", -1],
  ["right", 1],
] as const;
const ARROWS: Partial<Record<string, string>> = { forward: "↑", backward: "↓" };

export default function Edison({
  scene: { leds, motors, frequency, obstacle, isOverLine, time },
  touch,
  build,
}: ViewProps<EdisonScene>): JSX.Element {
  const [remark, setRemark] = useState(
    "Plug the cable in, turn the volume up, and press the robot's round button first.",
  );
  const audio = useRef(new Audio());
  useEffect(() => () => audio.current.pause(), []);

  async function play(): Promise<void> {
    URL.revokeObjectURL(audio.current.src);
    audio.current.src = URL.createObjectURL(
      new Blob([(await build("wav")).slice()], { type: "audio/wav" }),
    );
    audio.current.onended = (): void => setRemark("Sent. Press the triangle button to start it.");
    await audio.current.play();
    setRemark("Sending…");
  }

  const lamp = (isOn: boolean): string => (isOn ? "#f0392b" : "var(--panel)");
  return (
    <>
      <svg
        viewBox="-130 -52 260 104"
        role="img"
        aria-label="The robot from above"
        style={{ maxHeight: 170 }}
      >
        <rect x="-38" y="-44" width="76" height="88" rx="10" fill="#ee8a2a" />
        <circle cy="-30" r="4" fill={lamp(leds.tracker)} />
        <path d="M-17 8l12 7l-12 7zM7 15a6 6 0 1 0 12 0a6 6 0 1 0-12 0" fill="#0005" />
        {SIDES.map(([side, sign]) => {
          const { motion, speed, travelled } = motors[side];
          return (
            <g>
              <circle cx={24 * sign} cy="-32" r="6" fill={lamp(leds[side])} />
              <path
                d={`M${46 * sign} 0v42`}
                stroke="var(--text)"
                stroke-width="12"
                stroke-dasharray="5 1.5"
                stroke-dashoffset={(travelled * 4) % 6.5}
              />
              <g font-size="10" fill="var(--muted)" text-anchor={sign < 0 ? "end" : "start"}>
                <text x={60 * sign} y="18">
                  {ARROWS[motion] ? `${ARROWS[motion]} speed ${speed}` : motion}
                </text>
                <text x={60 * sign} y="32">
                  {travelled.toFixed(0)} cm
                </text>
              </g>
            </g>
          );
        })}
      </svg>
      <div class="row small">
        <PushButton name="clap" touch={touch} value={false}>
          Clap
        </PushButton>
        <PushButton name="triangle" touch={touch} value={false}>
          ▶
        </PushButton>
        <PushButton name="round" touch={touch} value={false}>
          ●
        </PushButton>
        <Switch name="obstacle" touch={touch} value={obstacle !== "none"}>
          Obstacle{(obstacle === "left" || obstacle === "right") && ` on the ${obstacle}`}
        </Switch>
        <Switch name="line" touch={touch} value={isOverLine}>
          On a line
        </Switch>
        <span class="muted">
          {seconds(time)}
          {frequency > 0 && ` ♪ ${frequency} Hz`}
        </span>
      </div>
      <button onClick={() => void play().catch((error: unknown) => setRemark(messageOf(error)))}>
        Play to a real robot
      </button>
      <span class="muted small" aria-live="polite">
        {remark}
      </span>
    </>
  );
}
