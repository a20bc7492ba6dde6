/** An input that is wrong as a whole, so that no offset or line is to blame. */
export class InputError extends Error {
  override readonly name = "InputError";
}
