import type { Cells } from "./cells.js";
import type { Code } from "./code.js";
import type { Heap } from "./heap.js";
import type { Post } from "./post.js";

/** What all threads share, and both engines work on. */
export interface Shared {
  code: Code;
  variables: Cells;
  heap: Heap;
  post: Post;
}
