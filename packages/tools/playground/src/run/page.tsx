import { findSystem, type NamedBytes, type System } from "@vm/catalog";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { fetchExample } from "../examples.js";
import { messageOf } from "../parts/format.js";
import { Problem } from "../parts/panel.js";
import type { Work } from "../projects/project.js";
import { useProject } from "../projects/use-project.js";
import { startRemote } from "../remote.js";
import type { Route } from "../route.js";
import { add } from "./arrange.js";
import { fromLink, jobOf } from "./link.js";
import { createSheet, fileOptions, workOf, type Job, type Role, type RunState } from "./sheets.js";
import { Workbench } from "./workbench.js";

/** The files that came with the navigation, each with what it is for. */
type Arrivals = [NamedBytes, Role][];

export function RunPage(route: Route): JSX.Element {
  const system = findSystem(route.system);
  const [arrivals, setArrivals] = useState<Arrivals | undefined>(
    route.files.length ? undefined : [],
  );
  const [problem, setProblem] = useState<string>();

  useEffect(() => {
    if (arrivals) return undefined;
    const [runner, stop] = startRemote("runner");
    runner
      .rolesOf(route.system, route.files)
      .then((roles) => setArrivals(route.files.map((file, index) => [file, roles[index]])))
      .catch((error: unknown) => setProblem(messageOf(error)))
      .finally(stop);
    return stop;
  }, []);

  if (!system?.capabilities.includes("run"))
    return <Problem text={`There is no machine named "${route.system}".`} />;
  return arrivals ? <Opened {...{ route, system, arrivals }} /> : <Problem text={problem} />;
}

interface OpenedProps {
  route: Route;
  system: System;
  arrivals: Arrivals;
}

/** New programs start a project. Any other files join the latest one. */
function Opened({ route, system, arrivals }: OpenedProps): JSX.Element {
  const isNew = arrivals.some(([, role]) => role === "program");
  async function start(): Promise<Work<RunState>> {
    const job = isNew
      ? { system: system.id, sheets: add(system, [], arrivals), args: "", options: {} }
      : (fromLink(system, route.query) ?? (await exampleOf(system)));
    return workOf(withWorld(system, job));
  }
  const handle = useProject(route, { start, resumes: !isNew });
  if (!handle.project) return <Problem text={handle.problem} />;
  return (
    <Workbench {...{ system, handle }} project={handle.project} joining={isNew ? [] : arrivals} />
  );
}

async function exampleOf(system: System): Promise<Job> {
  const { files, args = "", options } = await fetchExample(system.id);
  const sheets = files.map((file) => createSheet(file, "program"));
  return jobOf(system, sheets, args, options);
}

/** A machine that has a world always gets a tab for it, which starts as its default one. */
function withWorld(system: System, job: Job): Job {
  const hasWorld = fileOptions(system, "input").some(({ name }) => name === "world");
  if (!hasWorld || job.sheets.some(({ role }) => role === "--world")) return job;
  const empty = { name: "world", bytes: new Uint8Array() };
  return { ...job, sheets: add(system, job.sheets, [[empty, "--world"]]) };
}
