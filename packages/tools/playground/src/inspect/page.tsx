import type { NamedBytes } from "@vm/catalog";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { fetchExample } from "../examples.js";
import { OpenButton } from "../parts/open-button.js";
import { Problem } from "../parts/panel.js";
import { useDrop } from "../projects/drop.js";
import { ProjectBar } from "../projects/project-bar.js";
import { useProject } from "../projects/use-project.js";
import { useRemote } from "../remote.js";
import type { Route } from "../route.js";
import { FileTabs } from "./file-tabs.js";
import { SheetView } from "./sheet-view.js";
import { EMPTY, withFiles, withoutFile } from "./state.js";
import type { InspectState, InspectWork, Sheet } from "./state.js";

export function InspectPage(route: Route): JSX.Element {
  const inspector = useRemote("inspector");
  const [isEmpty, setEmpty] = useState(false);
  const [removed, setRemoved] = useState<{ file: NamedBytes; sheet: Sheet }[]>([]);

  async function start(): Promise<InspectWork | undefined> {
    const { system } = route;
    const files =
      route.files.length > 0 || !system ? route.files : (await fetchExample(system)).files;
    setEmpty(files.length === 0);
    return files.length > 0
      ? withFiles({ ...EMPTY, name: files[0].name, system }, files)
      : undefined;
  }

  const handle = useProject<InspectState>(route, { start, resumes: route.files.length === 0 });
  const { project, isStored, update, note } = handle;

  useDrop(({ page, files }) => {
    // Files that are dropped on an example start a project of their own.
    const isTaken = page === "inspect" && isStored;
    if (isTaken) update((work) => withFiles(work, files));
    return isTaken;
  });

  function remove(index: number): void {
    if (!project) return;
    setRemoved([...removed, { file: project.files[index], sheet: project.state.sheets[index] }]);
    update((work) => withoutFile(work, index));
  }

  function putBack(taken: (typeof removed)[number]): void {
    setRemoved(removed.filter((each) => each !== taken));
    update((work) => withFiles(work, [taken.file], taken.sheet));
  }

  const file = project?.files.at(project.state.current);
  return (
    <div class="stack inspect">
      {project && (
        <ProjectBar handle={handle} title="Inspect">
          {file && <OpenButton />}
        </ProjectBar>
      )}
      <Problem text={handle.problem} />
      {removed.map((taken) => (
        <p class="notice">
          {taken.file.name} has been removed.{" "}
          <button class="small" onClick={() => putBack(taken)}>
            Put back
          </button>
        </p>
      ))}
      {project && file ? (
        <SheetView key={file.name} work={project} {...{ inspector, file, update, note }}>
          {(isBusy) => <FileTabs work={project} {...{ update, note, isBusy }} onRemove={remove} />}
        </SheetView>
      ) : (
        <div class="panel drop">
          <h1>{(project ?? handle.problem ?? isEmpty) ? "Drop files here" : "Reading…"}</h1>
          <span class="muted">They are read and kept in this browser, and are not uploaded.</span>
          <OpenButton isPrimary />
        </div>
      )}
    </div>
  );
}
