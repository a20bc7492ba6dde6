import type { ComponentChildren, JSX } from "preact";

interface PanelProps {
  title: string;
  /** What stands in the header instead of the title. */
  head?: ComponentChildren;
  tools?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ title, head, tools, children }: PanelProps): JSX.Element {
  return (
    <section class="panel" aria-label={title}>
      <header>
        {head ?? <h2>{title}</h2>}
        <span class="spacer" />
        {tools}
      </header>
      {children}
    </section>
  );
}

interface TabsProps {
  names: string[];
  chosen: number;
  onChoose: (index: number) => void;
}

export function Tabs({ names, chosen, onChoose }: TabsProps): JSX.Element {
  return (
    <div class="tabs">
      {names.map((name, index) => (
        <button aria-pressed={index === chosen} onClick={() => onChoose(index)}>
          {name}
        </button>
      ))}
    </div>
  );
}

export function Problem({ text }: { text: string | undefined }): JSX.Element | null {
  return text ? (
    <p class="problem" role="alert">
      {text}
    </p>
  ) : null;
}
