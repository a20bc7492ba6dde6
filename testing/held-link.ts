/**
 * Wraps a link so that a test can hold its replies back, and lose its writes. `sent` keeps every
 * write, lost or not.
 */
export function heldLink(link) {
  let gate;
  const wire = {
    sent: [],
    /** Writes for which this is true are lost. */
    loses: () => false,
    /** Holds all replies until what it returns is called. */
    hold() {
      let release;
      gate = new Promise((resolve) => (release = resolve));
      return release;
    },
    read: () => link.read().then(async (bytes) => (await gate, bytes)),
    write: async (bytes) => (wire.sent.push(bytes), wire.loses(bytes) || link.write(bytes)),
    close: () => link.close(),
  };
  return wire;
}
