import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";

/** Evaluates expressions in the real Erlang, and returns what they print. */
export function erl(expressions: string, options: { cwd?: string } = {}): string {
  return execFileSync("erl", ["-noshell", "-eval", `${expressions}, halt().`], {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    env: { ...process.env, ERL_CRASH_DUMP_SECONDS: "0" },
    ...options,
  });
}

/** The path of every module that Erlang and Elixir install. */
export function installedModules(): string[] {
  const elixir = execFileSync("elixir", ["-e", "IO.write(Path.dirname(:code.lib_dir(:elixir)))"]);
  return [erl("io:put_chars(code:root_dir())"), String(elixir)].flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => String(name).endsWith(".beam"))
      .map((name) => join(folder, String(name)))
      .sort(),
  );
}
