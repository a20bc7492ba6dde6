import type { NamedBytes, System } from "@vm/catalog";
import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { Problem } from "../parts/panel.js";
import { useDrop } from "../projects/drop.js";
import { ProjectBar } from "../projects/project-bar.js";
import type { Project } from "../projects/project.js";
import type { Handle } from "../projects/use-project.js";
import { go } from "../route.js";
import { DeviceView } from "../views/device.js";
import type { Place } from "../worker/run/places.js";
import { Desk } from "./desk.js";
import { Exports } from "./exports.js";
import { Files } from "./files.js";
import { Breakpoints } from "./panels/breakpoints.js";
import { Calls } from "./panels/calls.js";
import { Console } from "./panels/console.js";
import { Memory } from "./panels/memory.js";
import { Problems } from "./panels/problems.js";
import { Settings } from "./panels/settings.js";
import { Expressions, Values } from "./panels/values.js";
import { Written } from "./panels/written.js";
import { isProgram, sheetsOf, type Job, type Role, type RunState } from "./sheets.js";
import { Toolbar } from "./toolbar.js";
import { useRunner, type Control } from "./use-runner.js";

interface Props {
  system: System;
  handle: Handle<RunState>;
  project: Project<RunState>;
  /** Files to add at once. */
  joining: [NamedBytes, Role][];
}

export function Workbench({ system, handle, project, joining }: Props): JSX.Element {
  const { state } = project;
  const { args, options, isFullSpeed, address, expressions } = state;
  const sheets = useMemo(() => sheetsOf(project), [project.files, state.notes]);
  const job = useMemo<Job>(
    () => ({ system: system.id, sheets, args, options }),
    [sheets, args, options],
  );
  const control = useRunner(job, {
    marks: sheets.flatMap(({ name, role, marks }) => (role === "program" ? [[name, marks]] : [])),
    ...{ isFullSpeed, address, expressions },
  });
  const { runner, status, attempt } = control;
  // While the text has a mistake the last machine stays, greyed, so that the page does not jump.
  const scene = useLast(status?.scene);
  const details = useLast(control.details);
  const desk = new Desk(system, handle);
  const [goal, setGoal] = useState<Place & { column?: number }>();

  const tabs = sheets.filter(({ role }) => role !== "removed");
  const running = tabs.filter(({ role }) => role === "program");
  const shown = tabs.find(({ id }) => id === state.shown) ?? running.at(0) ?? tabs.at(0);
  const program = shown && isProgram(shown) ? shown : running.at(0);
  const place = placeOf(control);
  const showFile = (file: string | undefined): void => {
    const sheet = tabs.find(({ name }) => name === file);
    if (sheet && sheet !== shown) desk.show(sheet);
  };
  const goTo = (wanted: Place & { column?: number }): void => {
    showFile(wanted.file);
    setGoal({ ...wanted });
  };

  useEffect(() => {
    if (joining.length > 0) desk.add(joining);
  }, []);
  useEffect(
    () => showFile(control.hasMoved ? place?.file : undefined),
    [place?.file, place?.line, status?.steps.now],
  );
  useDrop(({ page, system: id, files }) => {
    if (page !== "run" || id !== system.id) return false;
    attempt(async () => {
      const roles = await runner.rolesOf(id, files);
      // An example's settings would not suit another program, unless the two are to fight.
      const isFresh = !handle.isStored && !system.capabilities.includes("tournament");
      if (isFresh && roles.includes("program")) go(`#/run/${id}`, files);
      else desk.add(files.map((file, index) => [file, roles[index]]));
    });
    return true;
  });

  return (
    <div class="stack">
      <ProjectBar handle={handle} title={system.name}>
        <Exports {...{ system, job, program, control }} />
      </ProjectBar>
      <Problem text={handle.problem} />
      <Toolbar
        {...{ control, isFullSpeed }}
        hasDevice={scene !== undefined}
        onFullSpeed={(isOn) => desk.view({ isFullSpeed: isOn })}
      />
      <Problem text={control.problem} />
      <div class="split">
        <div class="stack">
          <Files {...{ desk, job, shown, control, place, goal }} />
          <Problems {...control} onGo={goTo} />
          <Breakpoints {...{ desk, sheets }} bindings={control.bindings ?? []} onGo={goTo} />
          <Settings {...{ desk, job, program }} />
        </div>
        <div class="stack machine" inert={!status}>
          {scene && (
            <DeviceView
              scene={scene}
              touch={(name, value) => attempt(() => runner.touch(name, value))}
              build={(target) => runner.build(job, running[0], target)}
            />
          )}
          <Console control={control} />
          <Written files={control.written ?? []} />
          {details && (
            <>
              <div class="pair">
                <Calls {...{ control, details }} hasFiles={running.length > 1} />
                <Expressions {...{ desk, details, expressions }} />
              </div>
              <Values {...{ control, details }} />
              <Memory
                {...details.memory}
                text={address}
                onAsk={(text) => desk.view({ address: text })}
              />
            </>
          )}
        </div>
      </div>
    </div>
  );
}

function useLast<Value>(value: Value | undefined): Value | undefined {
  const last = useRef(value);
  return (last.current = value ?? last.current);
}

/** The line of the frame that is selected. Lines are not shown against a text that has changed. */
function placeOf({ status, details, isCurrent }: Control): Place | undefined {
  if (!isCurrent || !status?.next) return undefined;
  const { frame = 0 } = details?.focus ?? {};
  const { file, line } = details?.calls.items.at(frame) ?? {};
  return details?.isElsewhere && file && line ? { file, line } : status.next.place;
}
