import { findSystem } from "@vm/catalog";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../parts/format.js";
import { Problem } from "../parts/panel.js";
import { deleteProject, readList, readProject, writeChange } from "./database.js";
import { addressOf, type Listed, type Project } from "./project.js";
import { whenSaved } from "./saver.js";

const FIRST_SHOWN = 6;
const TIME = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** The projects that this browser has. One that is removed can be put back until the page is left. */
export function ProjectList(): JSX.Element | null {
  const [all, setAll] = useState<Listed[]>([]);
  const [removed, setRemoved] = useState<Partial<Record<string, Project>>>({});
  const [isWhole, setWhole] = useState(false);
  const [problem, setProblem] = useState<string>();
  const complain = (error: unknown): void =>
    setProblem(`The browser's storage cannot be used: ${messageOf(error)}`);
  useEffect(() => void whenSaved().then(readList).then(setAll, complain), []);

  async function toggle(id: string): Promise<void> {
    const kept = removed[id];
    const taken = kept ? undefined : await readProject(id);
    if (kept) {
      const { files, ...project } = kept;
      await writeChange({ project, files, hasNewFiles: true, replaces: [] });
    } else await deleteProject(id);
    setRemoved((others) => ({ ...others, [id]: taken }));
  }

  if (all.length === 0) return <Problem text={problem} />;
  return (
    <section class="group" aria-label="Your projects">
      <h2>Your projects</h2>
      <Problem text={problem} />
      <ul class="projects panel">
        {all.slice(0, isWhole ? undefined : FIRST_SHOWN).map((project) => {
          const { id, system, fileNames, modified } = project;
          const name = project.name || "Unnamed";
          const action = removed[id] ? "Put back" : "Remove";
          return (
            <li key={id}>
              {removed[id] ? <s>{name}</s> : <a href={addressOf(project)}>{name}</a>}
              <span class="muted small contents">
                {[findSystem(system)?.name, fileNames.join(", ")].filter(Boolean).join(" · ")}
              </span>
              <span class="muted small when">{TIME.format(modified)}</span>
              <button
                class="small"
                aria-label={`${action} ${name}`}
                onClick={() => void toggle(id).catch(complain)}
              >
                {action}
              </button>
            </li>
          );
        })}
      </ul>
      {!isWhole && all.length > FIRST_SHOWN && (
        <button class="small" onClick={() => setWhole(true)}>
          Show all {all.length}
        </button>
      )}
    </section>
  );
}
