import { findSystem } from "@vm/catalog";
import { render, type ComponentType, type JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Home } from "./home.js";
import { Intake, openFiles } from "./projects/intake.js";
import { takeRoute, type Route } from "./route.js";

/** Whether the guides and the API reference are beside the playground. The build sets it. */
declare const HAS_DOCS: boolean;

type Page = ComponentType<Route>;

const PAGES: Partial<Record<string, () => Promise<Page>>> = {
  inspect: async () => (await import("./inspect/page.js")).InspectPage,
  run: async () => (await import("./run/page.js")).RunPage,
  protocol: async () => (await import("./protocol/page.js")).ProtocolPage,
};

function App(): JSX.Element {
  const [shown, setShown] = useState<{ Page: Page; route: Route; key: number }>();
  const [isDragging, setDragging] = useState(false);

  useEffect(() => {
    let count = 0;
    const navigate = (): void => {
      const [route, key] = [takeRoute(), ++count];
      document.title = [findSystem(route.system)?.name, "@vm playground"]
        .filter(Boolean)
        .join(" · ");
      void Promise.resolve(PAGES[route.page]?.() ?? Home).then((Page) => {
        if (key === count) setShown({ Page, route, key });
      });
    };
    navigate();
    addEventListener("hashchange", navigate);
    return () => removeEventListener("hashchange", navigate);
  }, []);

  const onDragOver = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setDragging(true);
  };
  const onDrop = (event: DragEvent): void => {
    const files = Array.from(event.dataTransfer?.files ?? []);
    setDragging(false);
    if (files.length === 0) return;
    event.preventDefault();
    event.stopPropagation();
    openFiles(files);
  };
  const current = (page: string): "page" | undefined =>
    shown?.route.page === page ? "page" : undefined;

  return (
    <div
      class={isDragging ? "dragging" : ""}
      style={{ minHeight: "100vh" }}
      onDragOver={onDragOver}
      onDragLeave={() => setDragging(false)}
      onDropCapture={onDrop}
    >
      <header class="top">
        <a class="brand" href="#/">
          @vm
        </a>
        <nav>
          <a href="#/" aria-current={current("")}>
            Systems
          </a>
          <a href="#/inspect" aria-current={current("inspect")}>
            Inspect
          </a>
          {HAS_DOCS && <a href="guide/index.html">Guides</a>}
          {HAS_DOCS && <a href="api/index.html">API</a>}
        </nav>
      </header>
      <main>
        <Intake />
        {shown && <shown.Page key={shown.key} {...shown.route} />}
      </main>
    </div>
  );
}

render(<App />, document.body);
