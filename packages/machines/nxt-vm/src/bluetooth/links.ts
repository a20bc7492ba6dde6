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

/** Takes a device for paired, and perhaps for connected. */
export function pair(devices: Devices, name: string, slot?: number): void {
  remember(devices, name, Contact.Known);
  if (slot !== undefined) devices.rest.slots[slot] = name;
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
  const { rest, peers, brick, outside } = devices;
  const name = rest.slots.at(slot);
  if (name === undefined) return;
  rest.slots[slot] = undefined;
  if (rest.stream === slot) rest.stream = undefined;
  const peer = peers.get(name);
  if (peer?.hangUp) outside.tell(() => peer.hangUp?.(brick.peer.name));
}

/** Calls the device of a name, and says whether it is in range and takes the call. */
export function dial({ outside, peers, brick }: Devices, name: string): boolean {
  const accept = (): boolean | undefined =>
    peers.has(name) && peers.get(name)?.accept?.(brick.peer);
  return outside.ask({ name: "accept", party: name }, accept) !== false;
}

/** The names of the devices that a search finds. */
export function visibleNames({ outside, peers }: Devices): string[] {
  return outside.ask({ name: "isVisible" }, () =>
    [...peers.values()].filter(({ isVisible = true }) => isVisible).map(({ name }) => name),
  );
}

/** Sends a packet on a connected slot, and returns the reply. */
export type Send = (slot: number, packet: Uint8Array) => Uint8Array | undefined;

/** Lets `work` send packets. A peer may throw, so the brick takes the replies only after the last. */
export function sendPackets<Result>(devices: Devices, work: (send: Send) => Result): Result {
  const { outside, rest } = devices;
  const sent: { slot: number; reply: Uint8Array | undefined }[] = [];
  const sendOne: Send = (slot, request) => {
    const peer = peerOn(devices, slot);
    if (!peer) return undefined;
    const question = { name: "receive", party: peer.name, request };
    const reply = outside.ask(question, () => peer.receive(request));
    sent.push({ slot, reply });
    return reply;
  };
  const result = outside.converse("receive", () => work(sendOne));
  for (const { slot, reply } of sent) {
    if (peerOn(devices, slot)) rest.stream = slot;
    if (reply) takeReply(devices, reply);
  }
  return result;
}

/** Sends a single packet, and returns the reply. */
export function send(devices: Devices, slot: number, packet: Uint8Array): Uint8Array | undefined {
  return sendPackets(devices, (sendOne) => sendOne(slot, packet));
}
