import "./setup.js";

// npm moves to the repository's top, but file names are meant from where the user typed them.
process.chdir(process.env.INIT_CWD ?? ".");
await import(new URL("../dist/vm.cjs", import.meta.url).href);
