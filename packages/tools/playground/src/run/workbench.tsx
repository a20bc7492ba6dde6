import type { System } from "@vm/catalog";
import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { download, messageOf } from "../parts/format.js";
import { Panel, Problem, Tabs } from "../parts/panel.js";
import { useRemote } from "../remote.js";
import { go } from "../route.js";
import { DeviceView } from "../views/device.js";
import type { Frame, Loaded, Move } from "../worker/runner.js";
import { Editor } from "./editor.js";
import { toLink } from "./link.js";
import { Console, Memory, Registers, Settings } from "./panels.js";
import type { Project } from "./project.js";

interface Props {
  system: System;
  initial: Project;
}

const TYPING_PAUSE = 300;
const MAX_TABS = 4;

export function Workbench({ system, initial }: Props): JSX.Element {
  const [project, setProject] = useState(initial);
  const [tab, setTab] = useState(0);
  const [frame, setFrame] = useState<Frame>();
  const [loaded, setLoaded] = useState<Loaded>({ diagnostics: [] });
  const [isCopied, setCopied] = useState(false);
  const runner = useRemote("runner", setFrame);
  const current = useRef<Project>();
  const { files } = project;
  const file = files[tab];

  const attempt = (work: Promise<unknown>): void =>
    void work.catch((error: unknown) => setLoaded({ diagnostics: [], problem: messageOf(error) }));
  function load(): void {
    current.current = project;
    attempt(runner.load(project).then(setLoaded));
    // The address always holds the work, so that a reload or the back button loses nothing.
    if (project !== initial && location.hash.startsWith("#/run/"))
      history.replaceState(null, "", toLink(project));
  }
  /** An edit that is still waiting for a pause in the typing takes effect first. */
  const command = (name: "run" | "pause" | Move) => (): void => {
    if (current.current !== project) load();
    attempt(name === "run" || name === "pause" ? runner[name]() : runner.move(name));
  };

  useEffect(() => {
    setCopied(false);
    const timer = setTimeout(
      () => current.current === project || load(),
      project === initial ? 0 : TYPING_PAUSE,
    );
    return () => clearTimeout(timer);
  }, [project]);

  async function copyLink(): Promise<void> {
    history.replaceState(null, "", toLink(project));
    await navigator.clipboard.writeText(location.href);
    setCopied(true);
  }
  const binaryName = file.name.replace(/\.[^.]*$/, "") + system.extensions[0];
  const build = (target?: string): Promise<Uint8Array> => runner.build(project, tab, target);
  const setFiles = (next: Project["files"], chosen = tab): void => {
    setProject({ ...project, files: next });
    setTab(chosen);
  };
  const diagnostics = useMemo(
    () => loaded.diagnostics.filter(({ location }) => location?.file === file.name),
    [loaded, tab],
  );
  const isRunning = frame?.status === "running";
  const isOver = !frame || frame.status === "halted" || frame.status === "fault";
  const fileTools = (system.maxInputs ?? 1) > 1 && (
    <>
      <button
        disabled={files.length >= MAX_TABS}
        onClick={() =>
          setFiles([...files, { ...file, name: `${files.length + 1}-${file.name}` }], files.length)
        }
      >
        Add
      </button>
      <button disabled={files.length === 1} onClick={() => setFiles(files.toSpliced(tab, 1), 0)}>
        Remove
      </button>
    </>
  );

  return (
    <div class="stack">
      <div class="row">
        <h1>{system.name}</h1>
        <span class="spacer muted">{system.description}</span>
        <button
          onClick={() =>
            attempt(
              build().then((bytes) => go(`#/inspect/${system.id}`, [{ name: binaryName, bytes }])),
            )
          }
        >
          Inspect
        </button>
        <button onClick={() => attempt(build().then((bytes) => download(binaryName, bytes)))}>
          Download
        </button>
        <button onClick={() => attempt(copyLink())}>{isCopied ? "Copied" : "Copy link"}</button>
      </div>
      <div class="row">
        <button class="primary" disabled={isOver} onClick={command(isRunning ? "pause" : "run")}>
          {isRunning ? "Pause" : "Run"}
        </button>
        <button disabled={isOver} onClick={command("step")}>
          Step
        </button>
        <button disabled={isOver} onClick={command("stepOver")}>
          Next line
        </button>
        <button disabled={isOver || !frame.isInCall} onClick={command("stepOut")}>
          Step out
        </button>
        <button disabled={!frame?.steps} onClick={command("back")}>
          Step back
        </button>
        <button disabled={!frame?.steps} onClick={command("backContinue")}>
          Run back
        </button>
        <button onClick={load}>Restart</button>
        {frame?.scene && (
          <label class="small">
            <input
              type="checkbox"
              onChange={({ currentTarget }) => attempt(runner.setPaced(!currentTarget.checked))}
            />{" "}
            Full speed
          </label>
        )}
        <p class="status spacer small" role="status" aria-live={isRunning ? "off" : "polite"}>
          {frame && (
            <>
              <strong style={{ color: frame.status === "fault" ? "var(--bad)" : "" }}>
                {frame.message}
              </strong>{" "}
              <span class="muted">· step {frame.steps.toLocaleString("en")}</span>
            </>
          )}
          {frame?.next && frame.status !== "fault" && (
            <>
              {" "}
              <span class="muted">· next</span> <code>{frame.next.text}</code>
            </>
          )}
        </p>
      </div>
      <div class="split">
        <div class="stack">
          <Panel
            title="Source"
            head={<Tabs names={files.map(({ name }) => name)} chosen={tab} onChoose={setTab} />}
            tools={fileTools}
          >
            <Editor
              key={`${tab} ${file.name}`}
              syntax={system.syntax}
              diagnostics={diagnostics}
              text={file.text}
              line={
                (frame?.next?.file ?? files[0].name) === file.name ? frame?.next?.line : undefined
              }
              onEdit={(text) => setFiles(files.with(tab, { ...file, text }))}
              onBreakpoints={(lines) => attempt(runner.setBreakpoints(lines, file.name))}
            />
          </Panel>
          <Problem text={loaded.problem} />
          <Settings system={system} project={project} onChange={setProject} />
        </div>
        <div class="stack">
          {frame?.scene && (
            <DeviceView
              scene={frame.scene}
              touch={(control, value) => attempt(runner.touch(control, value))}
              build={build}
            />
          )}
          <Console output={frame?.output ?? ""} onType={(text) => attempt(runner.type(text))} />
          {frame && <Registers {...frame} />}
          {frame && (
            <Memory {...frame.memory} onWatch={(address) => attempt(runner.watch(address))} />
          )}
        </div>
      </div>
    </div>
  );
}
