// Keeps rabbits running a program: serve.ts FILE.vasm [PORT [ADDRESS]]
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { assemble, createHandler, keepRunning } from "@vm/violet-vm";
import { listen } from "@vm/violet-vm/node";

const [file = "greet.vasm", port = "8080", host = "127.0.0.1"] = process.argv.slice(2);
const { bytes } = assemble(readFileSync(file), {
  readFile: (name) => readFileSync(join(dirname(file), "audio", name)),
});
const respond = keepRunning(bytes);
const handler = createHandler((poll) => {
  console.log(poll);
  return respond(poll);
});
const server = await listen(handler, { host, port: Number(port) });
console.log(`listening on ${server.url}`);
