export const MAGIC = "MindstormsNXT\0";

/** The fields that describe the dataspace, in the file's order. */
export const DATASPACE_FIELDS = [
  "count",
  "initialSize",
  "staticSize",
  "defaultsSize",
  "dynamicOffset",
  "dynamicSize",
  "head",
  "tail",
  "dopeVectorOffset",
] as const;

export type DataspaceHeader = Record<(typeof DATASPACE_FIELDS)[number], number>;
