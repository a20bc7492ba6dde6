import type { ComponentType, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../parts/format.js";

export interface WorldProps {
  system: string;
  /** The world's file. An empty one is the system's default world. */
  text: string;
  onChange: (text: string) => void;
}

/** Draws and edits a robot's world. Its code is fetched when it is first shown. */
export function WorldEditor(props: WorldProps): JSX.Element {
  const { system } = props;
  const [loaded, setLoaded] = useState<{ system: string; Studio: ComponentType<WorldProps> }>();
  useEffect(() => {
    let isWanted = true;
    void import("./studio.js")
      .then(({ loadStudio }) => loadStudio(system))
      .catch((error: unknown) => () => <p class="problem">{messageOf(error)}</p>)
      .then((Studio) => isWanted && setLoaded({ system, Studio }));
    return () => (isWanted = false);
  }, [system]);
  return loaded?.system === system ? (
    <loaded.Studio {...props} />
  ) : (
    <div class="world" aria-busy="true" />
  );
}
