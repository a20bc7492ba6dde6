import { decodeText } from "@vm/asm";
import { findSystem, type System } from "@vm/catalog";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { fetchExample } from "../examples.js";
import { messageOf } from "../parts/format.js";
import { Problem } from "../parts/panel.js";
import type { Route } from "../route.js";
import { fromLink } from "./link.js";
import type { Project } from "./project.js";
import { Workbench } from "./workbench.js";

interface Start {
  system: System;
  initial: Project;
}

async function startOf({ system: id, query, files: given }: Route): Promise<Start> {
  const file = given.at(0);
  const system = findSystem(id);
  if (!system?.capabilities.includes("run")) throw new Error(`There is no machine named "${id}".`);
  const example = await fetchExample(id);
  const { files, args = "", options } = file ? { files: [file], args: "", options: {} } : example;
  const texts = files.map(({ name, bytes }) => ({ name, text: decodeText(bytes) }));
  return {
    system,
    initial: fromLink(id, query) ?? { system: id, files: texts, args, options },
  };
}

export function RunPage(route: Route): JSX.Element {
  const [start, setStart] = useState<Start>();
  const [problem, setProblem] = useState<string>();
  useEffect(
    () => void startOf(route).then(setStart, (error: unknown) => setProblem(messageOf(error))),
    [],
  );
  return start ? <Workbench {...start} /> : <Problem text={problem} />;
}
