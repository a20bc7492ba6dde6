import { measureGrowth } from "./growth.js";
import { measureStreams } from "./streams.js";

await measureGrowth();
await measureStreams();
