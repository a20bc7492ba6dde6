import { toHex } from "@vm/binary";
import { findSystem } from "@vm/catalog";
import type { Link } from "@vm/link";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf, printable } from "../parts/format.js";
import { Panel, Problem } from "../parts/panel.js";
import { useRemote } from "../remote.js";
import type { Route } from "../route.js";
import { DeviceView } from "../views/device.js";
import type { Talk } from "../worker/talker.js";
import { Capture } from "./capture.js";
import { Log } from "./log.js";
import { hasSerial, openSerial } from "./serial.js";

export function ProtocolPage({ system: id }: Route): JSX.Element {
  const [talk, setTalk] = useState<Talk>();
  const talker = useRemote("talker", setTalk);
  const [examples, setExamples] = useState<[type: string, text: string][]>();
  const [text, setText] = useState("");
  const [bytes, setBytes] = useState<Uint8Array | string>("");
  const [port, setPort] = useState<Link>();
  const [problem, setProblem] = useState<string>();
  const attempt = (work: Promise<unknown>): void =>
    void work.then(
      () => setProblem(undefined),
      (error: unknown) => setProblem(messageOf(error)),
    );

  async function open(): Promise<void> {
    const { host } = await talker.open(id);
    for (const [, message] of host)
      await talker.sendToSimulator(await talker.encode(message, "host"));
    setExamples(host);
    setText(host[0][1]);
  }

  async function connect(): Promise<void> {
    const link = await openSerial(await talker.baudRate());
    await talker.reset();
    setPort(link);
    try {
      for (let chunk = await link.read(); chunk; chunk = await link.read())
        await talker.record("device", chunk);
    } finally {
      setPort(undefined);
    }
  }

  async function send(): Promise<void> {
    const message = await talker.encode(text, "host");
    await (port
      ? Promise.all([talker.record("host", message), port.write(message)])
      : talker.sendToSimulator(message));
  }

  useEffect(() => attempt(open()), []);
  useEffect(() => () => void port?.close(), [port]);
  useEffect(() => {
    if (examples) void talker.encode(text, "host").catch(messageOf).then(setBytes);
  }, [text]);

  const system = findSystem(id);
  if (!system || !examples) return <Problem text={problem} />;
  return (
    <div class="stack">
      <div class="row">
        <h1>{system.name}</h1>
        <span class="spacer muted">{system.description}</span>
        <button
          disabled={!hasSerial}
          title={hasSerial ? undefined : "This browser has no Web Serial"}
          onClick={() => attempt(port ? port.close() : connect())}
        >
          {port ? "Disconnect" : "Connect a serial port…"}
        </button>
      </div>
      <Problem text={problem} />
      <div class="split">
        <div class="stack">
          <Panel title="Compose">
            <div class="stack padded">
              <div class="row small">
                {examples.map(([type, message]) => (
                  <button aria-pressed={message === text} onClick={() => setText(message)}>
                    {type}
                  </button>
                ))}
              </div>
              <textarea
                rows={5}
                aria-label="Message"
                spellcheck={false}
                value={text}
                onInput={({ currentTarget }) => setText(currentTarget.value)}
              />
              {typeof bytes === "string" ? (
                <Problem text={bytes} />
              ) : (
                <p class="bytes mono">
                  {toHex(bytes, " ")}
                  <br />
                  <span class="muted">{Array.from(bytes, printable).join("")}</span>
                </p>
              )}
              <div>
                <button
                  class="primary"
                  disabled={typeof bytes === "string"}
                  onClick={() => attempt(send())}
                >
                  Send to the {port ? "real device" : "simulator"}
                </button>
              </div>
            </div>
          </Panel>
          <Capture talker={talker} />
        </div>
        <div class="stack">
          {!port && talk?.scene && <DeviceView scene={talk.scene} />}
          {!port && !talk?.scene && (
            <Panel title="Simulator">
              <pre class="scrolls padded">{talk?.state.join("\n")}</pre>
            </Panel>
          )}
          <Panel
            title="Conversation"
            tools={<button onClick={() => attempt(talker.reset())}>Start again</button>}
          >
            <Log entries={talk?.log ?? []} />
          </Panel>
        </div>
      </div>
    </div>
  );
}
