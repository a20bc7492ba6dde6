/** Lists the skipped tests after a run, and fails the run on any when VM_NO_SKIPS is set. */
export class SkipReporter {
  onTestRunEnd(modules) {
    const skipped = modules
      .flatMap((module) => [...module.children.allTests("skipped")])
      .map((test) => {
        const group = test.parent.type === "suite" ? test.parent.fullName : test.name;
        return `${test.project.name}: ${group}`;
      });
    if (skipped.length === 0) return;

    console.log("Skipped:");
    for (const name of new Set(skipped)) console.log(`  ${name}`);
    if (process.env.VM_NO_SKIPS) {
      console.error("VM_NO_SKIPS is set, so a skipped test fails the run.");
      process.exitCode = 1;
    }
  }
}
