import fc from "fast-check";

// The same cases on every run. VM_SEED and VM_RUNS explore others.
fc.configureGlobal({
  seed: Number(process.env.VM_SEED ?? 1),
  numRuns: Number(process.env.VM_RUNS ?? 200),
});
