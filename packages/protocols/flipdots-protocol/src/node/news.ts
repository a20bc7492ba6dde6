import type { Definition, Value, Values } from "@vm/flipdots-protocol";
import type { Installation } from "./repository.js";

/** An app as a manager lists it. */
export interface AppStatus extends Definition {
  /** The value that each property has now. */
  values: Values;
  /** Whether its process runs. */
  isRunning: boolean;
}

/** What a manager reports. */
export type News =
  | ({ type: "installed" } & Installation)
  | { type: "removed" | "started" | "stopped"; id: string }
  | { type: "set"; id: string; name: string; value: Value }
  /** An app has ended by itself. The status is null if a signal ended it. */
  | { type: "exited"; id: string; status: number | null }
  /** An app that was to run when the manager started does not. */
  | { type: "failed"; id: string; reason: string }
  /** A line that an app has printed. */
  | { type: "output"; id: string; line: string }
  /** The answer to the order `list`. */
  | { type: "apps"; apps: AppStatus[] }
  /** The answer to the order `show`: `#` for a light dot and `.` for a dark one. */
  | { type: "display"; rows: string[] };

/** News as text for a person. */
export function formatNews(news: News): string {
  switch (news.type) {
    case "installed": {
      const { id, version, replaced, dropped } = news;
      const update = replaced === undefined ? "" : ` over ${replaced}`;
      const loss = dropped.length > 0 ? `, without the settings ${dropped.join(", ")}` : "";
      return `${id} ${version} is installed${update}${loss}`;
    }
    case "removed":
    case "started":
    case "stopped":
      return `${news.id} is ${news.type}`;
    case "set":
      return `${news.id} has ${news.name} = ${JSON.stringify(news.value)}`;
    case "exited":
      return `${news.id} has ended ${describeEnd(news.status)}`;
    case "failed":
      return news.reason;
    case "output":
      return `${news.id}: ${news.line}`;
    case "apps":
      return news.apps.flatMap(describeApp).join("\n") || "there are no apps";
    case "display":
      return news.rows.join("\n");
  }
}

export function describeEnd(status: number | null): string {
  return status === null ? "by a signal" : `with status ${status}`;
}

function describeApp({ id, version, name, properties, values, isRunning }: AppStatus): string[] {
  return [
    `${id} ${version} (${name}): ${isRunning ? "running" : "not running"}`,
    ...properties.map(
      (each) =>
        `  ${each.name} = ${JSON.stringify(values[each.name])} (${each.label}: ${each.description})`,
    ),
  ];
}
