export { Code, type Label } from "./code.js";
export { findCycles, findLoopHeaders, reversePostorder, type Graph } from "./graph.js";
export { LinearMemory } from "./memory.js";
export {
  isWasmAvailable,
  ModuleBuilder,
  tryCompiling,
  type Callable,
  type Exported,
  type DefinedFunction,
  type Signature,
} from "./module.js";
export { Access, Op, ValueType } from "./opcodes.js";
export { emitControlFlow, type Jump } from "./structure.js";
