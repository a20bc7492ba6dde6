export {
  Diagnostics,
  formatDiagnostic,
  MAX_ERRORS,
  SourceError,
  type Assembly,
  type Diagnostic,
  type DiagnosticLocation,
} from "./diagnostics.js";
export { parseJson, parseJsonTree, type JsonContent, type JsonNode } from "./json.js";
export { Source, type Position, type Range, type SourceInput } from "./source.js";
export { suggest } from "./suggest.js";
export { decodeText, describeCharacter, escapeControls } from "./text.js";
export { countOf } from "./wording.js";
