export { main } from "./main.js";
export { Status } from "./status.js";
