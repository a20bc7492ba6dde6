import fc from "fast-check";

// The same cases on every run. VM_SEED and VM_RUNS explore others.
fc.configureGlobal({
  seed: Number(process.env.VM_SEED ?? 1),
  numRuns: Number(process.env.VM_RUNS ?? 200),
  // Shrinking a large case can take hours. The smallest one found by then is reported.
  interruptAfterTimeLimit: 120_000,
  markInterruptAsFailure: true,
});
