export { findIn, findInJdk, openHierarchy, type HierarchyOptions } from "./node/class-path.js";
