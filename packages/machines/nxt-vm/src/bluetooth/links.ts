import type { Peer } from "../contract.js";
import type { Devices } from "../devices/devices.js";
import { Status, takeReply } from "../devices/messages.js";
import { SLOT_COUNT } from "../devices/state.js";

/** The bits of a contact's status. */
export enum Contact {
  Unknown = 0x01,
  Known = 0x02,
  Named = 0x40,
  Away = 0x80,
}

/** Where a master that has called is. */
export const INCOMING = 0;

/** Puts a device among the contacts if there is room, or changes its status. */
export function remember({ rest: { contacts } }: Devices, name: string, status: number): void {
  const known = contacts.findIndex((contact) => contact?.name === name);
  const index = known < 0 ? contacts.indexOf(undefined) : known;
  if (index >= 0) contacts[index] = { name, status };
}

/** Takes a device for paired and in range, and perhaps for connected. */
export function meet(devices: Devices, peer: Peer, slot?: number): void {
  devices.peers.set(peer.name, peer);
  remember(devices, peer.name, Contact.Known);
  if (slot !== undefined) devices.rest.slots[slot] = peer.name;
  if (slot === INCOMING) devices.rest.stream = slot;
}

export function peerOn({ rest, peers }: Devices, slot: number): Peer | undefined {
  const name = rest.isBluetoothOn ? rest.slots.at(slot) : undefined;
  return name === undefined ? undefined : peers.get(name);
}

export function linkStatus(devices: Devices, slot: number): Status {
  if (slot >= SLOT_COUNT) return Status.InvalidChannel;
  return peerOn(devices, slot) ? Status.Success : Status.NotReady;
}

/** Frees a slot, and tells the device that was on it. */
export function disconnect(devices: Devices, slot: number): void {
  const { rest, peers, brick } = devices;
  const name = rest.slots.at(slot);
  if (name === undefined) return;
  rest.slots[slot] = undefined;
  if (rest.stream === slot) rest.stream = undefined;
  peers.get(name)?.hangUp?.(brick.peer.name);
}

/** Sends a packet on a connected slot, and returns the reply. */
export function send(devices: Devices, slot: number, packet: Uint8Array): Uint8Array | undefined {
  const peer = peerOn(devices, slot);
  if (peer) devices.rest.stream = slot;
  const reply = peer?.receive(packet);
  if (reply) takeReply(devices, reply);
  return reply;
}
