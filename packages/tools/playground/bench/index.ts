import { measureInspect } from "./inspect.js";
import { measurePause } from "./pause.js";

await measureInspect();
await measurePause();
