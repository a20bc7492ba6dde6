#!/usr/bin/env node
import { readArguments } from "./io/paths.js";
import { main } from "./main.js";

void main(readArguments()).then((status) => {
  process.exitCode = status;
});
