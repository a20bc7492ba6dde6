import type { Peer } from "./device.js";

/**
 * The hosts of a simulator. A reply goes to the host that asked, since another would take it for
 * its own. A host that has never spoken is a monitor, and hears everything.
 */
export class Hosts {
  readonly #all = new Set<Peer>();
  readonly #monitors = new Set<Peer>();

  /** Takes a host that has connected. */
  add(host: Peer): void {
    this.#all.add(host);
    this.#monitors.add(host);
  }

  /** Notes that a host has sent something. */
  noteSpeaker(host: Peer): void {
    this.#monitors.delete(host);
  }

  /** Forgets a host that has left. */
  delete(host: Peer): void {
    this.#all.delete(host);
    this.#monitors.delete(host);
  }

  /** Whether a host is still connected. */
  has(host: Peer): boolean {
    return this.#all.has(host);
  }

  /** Sends a reply to the host that has asked and to the monitors, or with no such host to all. */
  send(bytes: Uint8Array, asker?: Peer): void {
    if (asker && this.#all.has(asker)) asker.write(bytes);
    for (const host of asker ? this.#monitors : this.#all) {
      if (asker && host.overhear) host.overhear(bytes);
      else host.write(bytes);
    }
  }
}
