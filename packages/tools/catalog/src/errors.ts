/** An input that is wrong as a whole, so that no offset or line is to blame. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** Says which of several inputs an error is about. Its `cause` is the error. */
export class BlamedInput extends Error {
  override readonly name = "BlamedInput";

  constructor(
    /** The input's name. */
    readonly input: string,
    cause: unknown,
  ) {
    super(`${input}: ${cause instanceof Error ? cause.message : String(cause)}`, { cause });
  }
}

export function withInput<Result>({ name }: { name: string }, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw new BlamedInput(name, cause);
  }
}
