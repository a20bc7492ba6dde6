import { defineConfig } from "vitest/config";
import { SkipReporter } from "./testing/skip-reporter.js";
import projects from "./vitest.workspace.js";

export default defineConfig({
  test: { projects, maxWorkers: "100%", reporters: ["default", new SkipReporter()] },
});
