import { measurePause } from "./pause.js";

await measurePause();
