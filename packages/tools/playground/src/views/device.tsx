import type { Scene } from "@vm/catalog";
import type { ComponentType, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { ViewProps } from "./controls.js";

type View = ComponentType<ViewProps<never>>;

const VIEWS: Record<Scene["kind"], () => Promise<{ default: View }>> = {
  arena: () => import("./arena.js"),
  brick: () => import("./brick.js"),
  grid: () => import("./grid.js"),
  room: () => import("./room.js"),
  rabbit: () => import("./rabbit.js"),
  edison: () => import("./edison.js"),
  dots: () => import("./dots.js"),
};

/** Draws a scene with the view of its kind, which is loaded when it is first needed. */
export function DeviceView(
  props: Pick<ViewProps<Scene>, "scene"> & Partial<ViewProps<Scene>>,
): JSX.Element {
  const [loaded, setLoaded] = useState<{ default: View }>();
  useEffect(() => void VIEWS[props.scene.kind]().then(setLoaded), [props.scene.kind]);
  return (
    <section class="panel device" aria-label="Device">
      {loaded && <loaded.default {...(props as ViewProps<never>)} />}
    </section>
  );
}
