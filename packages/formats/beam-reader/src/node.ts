export { loadDocs } from "./node/docs.js";
