import type { NamedBytes, System } from "@vm/catalog";
import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { messageOf } from "../parts/format.js";
import { optionsOf, typedOptions } from "../parts/options.js";
import { Panel, Problem } from "../parts/panel.js";
import { useDrop } from "../projects/drop.js";
import { ProjectBar } from "../projects/project-bar.js";
import type { Project } from "../projects/project.js";
import type { Changes, Handle } from "../projects/use-project.js";
import { useRemote } from "../remote.js";
import type { List, Setup, Talk } from "../worker/talker.js";
import { CapturePanel } from "./capture.js";
import { Composer } from "./composer.js";
import { useLatest } from "./latest.js";
import { Log } from "./log.js";
import { hasSerial, usePort } from "./serial.js";
import { Settings } from "./settings.js";
import { SimulatorPanel } from "./simulator.js";
import { draftKey, withFiles, type Editing, type State } from "./work.js";

interface Props {
  system: System;
  handle: Handle<State>;
  project: Project<State>;
}

/** The page of a protocol whose project is open. */
export function Bench({ system, handle, project: { state, files } }: Props): JSX.Element {
  const [talk, setTalk] = useState<Talk>();
  const [problem, setProblem] = useState<string>();
  const [undo, setUndo] = useState<{ what: string; changes: Changes<State> }>();
  const talker = useRemote("talker", setTalk);
  const { target, isConnected, connect, disconnect } = usePort(talker);
  const options = typedOptions(system, "decode", "encode", "simulate");
  const isExample = useRef(!handle.isStored && files.length === 0);

  async function open(): Promise<Setup> {
    const opened = await talker.open(system.id, optionsOf(options, state.options));
    if (isExample.current) await talker.demonstrate();
    isExample.current = false;
    return opened;
  }
  const { result: setup, problem: optionProblem } = useLatest(open, [state.options]);

  function attempt(work: Promise<unknown>): void {
    setProblem(undefined);
    work.catch((error: unknown) => setProblem(messageOf(error)));
  }

  const merged =
    (changes: Partial<State>): Changes<State> =>
    (work) => ({ state: { ...work.state, ...changes } });
  const editing: Editing = {
    state,
    set(changes) {
      handle.update(merged(changes));
      // Going back now would lose what is being typed.
      if ("drafts" in changes || "json" in changes) setUndo(undefined);
    },
    replace(changes, what) {
      const keys = Object.keys(changes) as (keyof State)[];
      handle.update(merged(changes));
      setUndo({ what, changes: merged(Object.fromEntries(keys.map((key) => [key, state[key]]))) });
    },
  };

  const add = (added: NamedBytes[]): void => handle.update((work) => withFiles(work, added));
  function remove(file: NamedBytes): void {
    handle.update((work) => ({ files: work.files.filter((each) => each !== file) }));
    setUndo({ what: `${file.name} was removed.`, changes: (work) => withFiles(work, [file]) });
  }
  useDrop((delivery) => {
    const isOurs = delivery.page === "protocol" && delivery.system === system.id;
    if (isOurs) add(delivery.files);
    return isOurs;
  });

  async function edit(list: List, number: number): Promise<void> {
    const { from, type, texts } = await talker.draftOf(list, number);
    const drafts = { ...state.drafts, [draftKey(from, type)]: texts };
    const changes = { from, drafts, types: { ...state.types, [from]: type }, isJson: false };
    editing.replace(changes, `The form now has that ${type}.`);
    document.querySelector<HTMLElement>("form select")?.focus();
  }
  const onEdit = (list: List, number: number): void => attempt(edit(list, number));

  return (
    <div class="stack protocol">
      <ProjectBar handle={handle} title={system.name}>
        <button
          disabled={!hasSerial || !setup}
          title={hasSerial ? undefined : "This browser has no Web Serial"}
          onClick={() =>
            attempt(isConnected ? disconnect() : connect(state.baud || String(setup?.baudRate)))
          }
        >
          {isConnected ? "Disconnect" : "Connect a serial port…"}
        </button>
      </ProjectBar>
      <Problem text={handle.problem} />
      <Problem text={problem} />
      <Settings {...editing} options={options} baudRate={setup?.baudRate} problem={optionProblem} />
      {setup && (
        // With settings that are refused, nothing below would do what they say.
        <div class="split" inert={optionProblem !== undefined}>
          <Composer {...editing} {...{ talker, setup, target }} />
          <div class="stack">
            {talk && !isConnected && (
              <SimulatorPanel talk={talk} apply={(input) => attempt(talker.apply(input))} />
            )}
            <Panel
              title="Conversation"
              tools={<button onClick={() => attempt(talker.reset())}>Start again</button>}
            >
              <Log talker={talker} list="conversation" revision={talk?.revision} onEdit={onEdit} />
            </Panel>
          </div>
          <CapturePanel
            {...editing}
            {...{ talker, setup, target, files, onEdit }}
            onAdd={(file) => add([file])}
            onRemove={remove}
          />
        </div>
      )}
      {undo && (
        <p class="row notice undo" role="status">
          {undo.what}
          <button
            onClick={() => {
              handle.update(undo.changes);
              setUndo(undefined);
            }}
          >
            Undo
          </button>
          <button onClick={() => setUndo(undefined)}>Dismiss</button>
        </p>
      )}
    </div>
  );
}
