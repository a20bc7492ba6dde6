export type { Entry, Recording, RecordingHeader } from "./recording/entries.js";
export type { Difference } from "./recording/examiner.js";
export { formatEntry, formatHeader, readRecording, RecordingError } from "./recording/file.js";
export { Relay, type RelayOptions } from "./recording/relay.js";
export { replay, type ReplayOptions, type Verdict } from "./recording/replay.js";
export type { Sieve, Sifted, SiftedCodec } from "./recording/sieve.js";
export { Switchboard } from "./recording/switchboard.js";
export { Transcript, type Codec, type Remark } from "./recording/transcript.js";
