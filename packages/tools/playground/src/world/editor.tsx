import type { JSX } from "preact";

interface Props {
  system: string;
  /** The world's file. An empty one is the system's default world. */
  text: string;
  onChange: (text: string) => void;
}

export function WorldEditor({ text, onChange }: Props): JSX.Element {
  return <textarea value={text} onInput={({ currentTarget }) => onChange(currentTarget.value)} />;
}
