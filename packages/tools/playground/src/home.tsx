import { SYSTEMS, type System } from "@vm/catalog";
import type { JSX } from "preact";
import { OpenButton } from "./parts/open-button.js";
import { ProjectList } from "./projects/project-list.js";

const GROUPS = [
  ["run", "Machines to run"],
  ["inspect", "Formats to look inside"],
  ["protocol", "Devices to talk to"],
];

function pageOf({ capabilities }: System): string {
  return capabilities.includes("run")
    ? "run"
    : capabilities.includes("simulate")
      ? "protocol"
      : "inspect";
}

export function Home(): JSX.Element {
  return (
    <>
      <div class="hero">
        <h1>Look at the bytes. Step through the machine.</h1>
        <p class="muted">
          Open an example below, or drop files of your own anywhere. It all runs in this browser,
          and nothing is uploaded.
        </p>
        <OpenButton isPrimary />
      </div>
      <ProjectList />
      {GROUPS.map(([page, title]) => (
        <section class="group">
          <h2>{title}</h2>
          <div class="cards">
            {SYSTEMS.filter((system) => pageOf(system) === page).map(
              ({ id, name, description }) => (
                <a class="card" href={`#/${page}/${id}`}>
                  <strong>{name}</strong>
                  <span class="muted small">{description}</span>
                </a>
              ),
            )}
          </div>
        </section>
      ))}
    </>
  );
}
