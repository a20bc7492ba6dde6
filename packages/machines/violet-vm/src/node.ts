export { listen, toRequestListener, type ListenOptions, type RabbitServer } from "./node/http.js";
