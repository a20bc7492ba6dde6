import { crc32 } from "@vm/binary";
import { bytesOf } from "../code/context.js";
import type { Devices } from "../devices/devices.js";
import { nameField } from "../devices/flash.js";
import type { Field } from "../devices/io-map.js";
import { Contact } from "./links.js";

export const NAME_SIZE = 16;
export const BRICK_NAME = 1126;
export const BLUETOOTH_STATE: Field = [31, 1];

/** The bits of {@link BLUETOOTH_STATE}, in the Ui module's map. */
export enum UiState {
  Visible = 0x01,
  Connected = 0x02,
  Off = 0x04,
  WantsPin = 0xc0,
}

enum BrickStatus {
  Visible = 0x01,
  PortOpen = 0x02,
  FirstSlot = 0x10,
}

const CONTACTS = { start: 8, size: 31 };
const SLOTS = { start: 938, size: 47 };
const BRICK_ADDRESS = 1144;
const BRICK_STATUS: Field = [1151, 1];
const CONTACT_COUNTS = 1889;
const PIN_SIZE = 16;
const NO_HANDLE = 0xff;
const LEGO_PREFIX = [0x00, 0x16, 0x53];
const TOY_ROBOT = [0, 0, 0x08, 0x04];

/** A device's address is made from its name. */
export function addressOf(name: string): number[] {
  const hash = crc32(Uint8Array.from(bytesOf(name)));
  return [...LEGO_PREFIX, (hash >> 16) & 0xff, (hash >> 8) & 0xff, hash & 0xff, 0];
}

/** Shows the state of Bluetooth in the maps of the Comm and Ui modules. */
export function publish({ maps: { Comm, Ui }, rest, brick }: Devices): void {
  const { contacts, slots, isVisible, isBluetoothOn, stream } = rest;
  const identify = (name: string): number[] => [...nameField(name, NAME_SIZE), ...TOY_ROBOT];
  Comm.bytes.fill(0, CONTACTS.start, BRICK_NAME);
  contacts.forEach((contact, index) => {
    const row = contact
      ? [...identify(contact.name), ...addressOf(contact.name), contact.status]
      : [];
    Comm.bytes.set(row, CONTACTS.start + index * CONTACTS.size);
  });
  let connected = 0;
  slots.forEach((name, slot) => {
    const row = new Uint8Array(SLOTS.size);
    if (name !== undefined) {
      row.set([...identify(name), ...new Uint8Array(PIN_SIZE), ...addressOf(name)]);
      connected |= BrickStatus.FirstSlot << slot;
    }
    row.set([name === undefined ? NO_HANDLE : slot, Number(stream === slot), 0, 0], SLOTS.size - 4);
    Comm.bytes.set(row, SLOTS.start + slot * SLOTS.size);
  });

  const count = contacts.filter((each) => each && !(each.status & Contact.Away)).length;
  Comm.bytes.set([count, count], CONTACT_COUNTS);
  Comm.bytes.set(addressOf(brick.peer.name), BRICK_ADDRESS);
  // The firmware has no bit for the incoming slot in use.
  const outgoing = connected & ~BrickStatus.FirstSlot;
  Comm.set(BRICK_STATUS, (isVisible ? BrickStatus.Visible : 0) | BrickStatus.PortOpen | outgoing);
  const state = (isVisible ? UiState.Visible : 0) | (connected ? UiState.Connected : 0);
  const wantsPin = Ui.get(BLUETOOTH_STATE) & UiState.WantsPin;
  Ui.set(BLUETOOTH_STATE, (isBluetoothOn ? state : UiState.Off) | wantsPin);
}
