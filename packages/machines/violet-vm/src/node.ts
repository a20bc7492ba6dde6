export { listen, toRequestListener, type ListenOptions, type RabbitServer } from "./node/http.js";
export { serveFiles, type RabbitFile, type ServeOptions } from "./node/serve.js";
export type { ReadOptions } from "./node/served-file.js";
