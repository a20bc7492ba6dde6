import type { ComponentChildren, JSX } from "preact";
import type { Handle } from "./use-project.js";

interface Props<State> {
  handle: Handle<State>;
  /** The page's heading. */
  title: string;
  /** The page's own buttons. */
  children?: ComponentChildren;
}

/** The top row of a page: its heading, its project's name, and a way to start afresh. */
export function ProjectBar<State>({ handle, title, children }: Props<State>): JSX.Element {
  const { project, isStored, problem, update } = handle;
  const canRestart = project && isStored && project.page !== "inspect";
  return (
    <div class="row project-bar">
      <h1>{title}</h1>
      {project && (
        <input
          type="text"
          aria-label="Project's name"
          value={project.name}
          onInput={({ currentTarget }) => update({ name: currentTarget.value })}
        />
      )}
      <span class="muted small kept">{isStored && !problem && "Kept in this browser"}</span>
      <span class="spacer" />
      {canRestart && (
        <a class="button" href={`#/${project.page}/${project.system}?example`}>
          New from the example
        </a>
      )}
      {children}
    </div>
  );
}
