import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../parts/format.js";
import { currentRoute, type Route } from "../route.js";
import { readList, readProject } from "./database.js";
import { addressOf, checkVersion, newId, PROJECT_VERSION } from "./project.js";
import type { Project, Work } from "./project.js";
import { Saver, whenSaved, type Outcome } from "./saver.js";

/** The parts of some work that are to change, or a function from the work as it is now to those. */
export type Changes<State> = Partial<Work<State>> | ((work: Work<State>) => Partial<Work<State>>);

/** A page's hold on its project. */
export interface Handle<State> {
  /** Undefined while it opens, if it cannot be opened, and if `start` gave none. */
  project?: Project<State>;
  /** Why it cannot be opened or stored. */
  problem?: string;
  /** Whether the browser has it. An example is not stored until it is changed. */
  isStored: boolean;
  /** Changes the work and stores it. Call it at each keystroke: it never waits. */
  update: (changes: Changes<State>) => void;
  /** The same for what is no work, such as a place in a list. It does not store an example. */
  note: (changes: Changes<State>) => void;
}

export interface ProjectOptions<State> {
  /** Makes the work where the address names no project: of an example, a link or dropped files. */
  start: () => Promise<Work<State> | undefined>;
  /** Whether an address with no query opens the latest project of its page and system. */
  resumes: boolean;
}

/** Opens the project that an address asks for, and keeps it in the browser's storage. */
export function useProject<State>(route: Route, options: ProjectOptions<State>): Handle<State> {
  const [shown, show] = useState<Omit<Handle<State>, "update" | "note">>({ isStored: false });
  const own = useRef<{ project: Project<State>; saver: Saver; isStored: boolean }>();
  const isMounted = useRef(true);

  function setAddress(project: Project<State>): void {
    const isHere = isMounted.current && currentRoute().page === route.page;
    if (isHere && location.hash !== addressOf(project))
      history.replaceState(null, "", addressOf(project));
  }

  function onOutcome({ copy, error }: Outcome): void {
    if (!own.current) return;
    const project = (own.current.project = { ...own.current.project, ...copy });
    const problem = error ? `The browser cannot store this work: ${messageOf(error)}` : undefined;
    if (copy) setAddress(project);
    show((before) =>
      copy || problem !== before.problem ? { ...before, project, problem } : before,
    );
  }

  function change(changes: Changes<State>, isWork: boolean): void {
    if (!own.current) return;
    const { project: before, saver } = own.current;
    const stamp = isWork && { modified: Date.now(), revision: newId() };
    const made = typeof changes === "function" ? changes(before) : changes;
    const project = { ...before, ...made, ...stamp };
    const isStored = own.current.isStored || isWork;
    own.current = { project, saver, isStored };
    show(({ problem }) => ({ project, problem, isStored }));
    if (!isStored) return;
    saver.save(project);
    setAddress(project);
  }

  async function open(): Promise<void> {
    const stored = (await findStored(route, options.resumes)) as Project<State> | undefined;
    const work = stored ?? (await options.start());
    if (!work) return;
    const fresh = { version: PROJECT_VERSION, id: newId(), modified: Date.now(), revision: "" };
    const project = stored ?? { ...work, ...fresh, page: route.page };
    own.current = { project, saver: new Saver(stored, onOutcome), isStored: stored !== undefined };
    show({ project, isStored: own.current.isStored });
    if (stored) setAddress(stored);
    else if (route.files.length > 0) change({}, true);
  }

  useEffect(() => {
    open().catch((error: unknown) => show({ isStored: false, problem: messageOf(error) }));
    return () => void (isMounted.current = false);
  }, []);

  return {
    ...shown,
    update: (changes) => change(changes, true),
    note: (changes) => change(changes, false),
  };
}

async function findStored(route: Route, resumes: boolean): Promise<Project | undefined> {
  await whenSaved();
  const id = route.query.get("project") ?? (resumes ? await latestId(route) : undefined);
  if (id === undefined) return undefined;
  const project = await readProject(id);
  if (!project) {
    throw new Error(
      "This browser does not have that project. A project stays in the browser that made it, " +
        'and "Copy link" gives an address that can be shared.',
    );
  }
  checkVersion(project);
  return project;
}

async function latestId({ page, system, query }: Route): Promise<string | undefined> {
  if (query.size > 0) return undefined;
  // A browser that stores nothing can still open an example.
  const all = await readList().catch(() => []);
  return all.find((each) => each.page === page && (!system || each.system === system))?.id;
}
