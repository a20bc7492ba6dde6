import { findSystem, type System } from "@vm/catalog";
import type { JSX } from "preact";
import { Problem } from "../parts/panel.js";
import { useProject } from "../projects/use-project.js";
import type { Route } from "../route.js";
import { Bench } from "./bench.js";
import { newWork } from "./work.js";

export function ProtocolPage(route: Route): JSX.Element {
  const system = findSystem(route.system);
  if (system?.capabilities.includes("simulate")) return <Opened route={route} system={system} />;
  return <Problem text={`There is no protocol ${route.system}.`} />;
}

function Opened({ route, system }: { route: Route; system: System }): JSX.Element {
  const handle = useProject(route, {
    start: () => Promise.resolve(newWork(system.id, "Messages", route.files)),
    resumes: route.files.length === 0,
  });
  const { project, problem } = handle;
  return project ? <Bench {...{ system, handle, project }} /> : <Problem text={problem} />;
}
