import { findSystem, SYSTEMS, type NamedBytes } from "@vm/catalog";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { fetchExample } from "../examples.js";
import { messageOf } from "../parts/format.js";
import { OpenButton } from "../parts/open-button.js";
import { Problem } from "../parts/panel.js";
import { useRemote } from "../remote.js";
import { go, type Route } from "../route.js";
import type { Finding } from "../worker/inspector.js";
import { FileView } from "./file-view.js";

interface Opened extends NamedBytes {
  finding: Finding;
  entries: string[];
}

export function InspectPage({ system: wanted, files }: Route): JSX.Element {
  const given = files.at(0);
  const inspector = useRemote("inspector");
  const [chosen, setChosen] = useState(wanted);
  const [entry, setEntry] = useState<string>();
  const [opened, setOpened] = useState<Opened>();
  const [problem, setProblem] = useState<string>();

  async function open(): Promise<void> {
    const outer = given ?? (await fetchExample(wanted)).files[0];
    const entries = await inspector.entries(outer);
    const name = entry ?? entries.find((each) => !each.startsWith("META-INF/")) ?? entries.at(0);
    const file: NamedBytes & { damage?: string } =
      name === undefined ? outer : await inspector.extract(outer, name);
    const finding = await inspector.open(file, chosen);
    if (finding.isSource && finding.problem && file === given && !chosen)
      return go(`#/run/${finding.system ?? ""}`, [file]);
    const problems = [file.damage, finding.problem?.message, ...(finding.warnings ?? [])];
    setProblem(problems.filter(Boolean).join("\n") || undefined);
    setOpened({ ...file, finding, entries });
  }

  useEffect(() => {
    if (given ?? wanted) open().catch((error: unknown) => setProblem(messageOf(error)));
  }, [chosen, entry]);

  if (!opened) {
    return (
      <div class="stack">
        <Problem text={problem} />
        <div class="panel drop">
          <h1>{(given ?? wanted) && !problem ? "Reading…" : "Drop a file here"}</h1>
          <span class="muted">It is read in this browser, and is not uploaded.</span>
          <OpenButton isPrimary />
        </div>
      </div>
    );
  }

  const { name, bytes, finding, entries } = opened;
  const system = findSystem(finding.system ?? "");
  const run = async (): Promise<void> => {
    const source = {
      name: name.replace(/\.[^.]*$/, "") + (system?.sourceExtensions[0] ?? ""),
      bytes: new TextEncoder().encode(await inspector.disassemble()),
    };
    go(`#/run/${system?.id ?? ""}`, [source]);
  };
  return (
    <div class="stack">
      <div class="row">
        <h1>{name}</h1>
        <span class="muted">{finding.summary?.headline}</span>
        <span class="spacer" />
        {entries.length > 0 && (
          <select
            aria-label="Entry of the archive"
            style={{ maxWidth: 260 }}
            value={name}
            onChange={({ currentTarget }) => setEntry(currentTarget.value)}
          >
            {entries.map((each) => (
              <option>{each}</option>
            ))}
          </select>
        )}
        <select
          aria-label="System"
          value={system?.id ?? ""}
          onChange={({ currentTarget }) => setChosen(currentTarget.value)}
        >
          {!system && <option value="">Choose a system</option>}
          {SYSTEMS.filter(({ capabilities }) => capabilities.includes("pack")).map((each) => (
            <option value={each.id}>{each.name}</option>
          ))}
        </select>
        {system?.capabilities.includes("run") && finding.summary && (
          <button
            onClick={() => void run().catch((error: unknown) => setProblem(messageOf(error)))}
          >
            Run it
          </button>
        )}
        <OpenButton />
      </div>
      <Problem text={problem} />
      <FileView
        key={`${name} ${finding.system ?? ""}`}
        {...{ inspector, bytes, finding }}
        hasCode={system?.capabilities.includes("disasm") ?? false}
      />
    </div>
  );
}
