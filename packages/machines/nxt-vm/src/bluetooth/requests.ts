import { textOf } from "../code/context.js";
import { refuse } from "../data/scalars.js";
import type { Devices } from "../devices/devices.js";
import { FileStatus, nameField } from "../devices/flash.js";
import { LoaderCommand } from "../devices/loader.js";
import { PacketType, Status } from "../devices/messages.js";
import { SLOT_COUNT } from "../devices/state.js";
import { long } from "../remote/reply.js";
import { Contact, dial, disconnect, INCOMING, linkStatus, pair, remember } from "./links.js";
import { send, sendPackets, visibleNames } from "./links.js";
import { BLUETOOTH_STATE, BRICK_NAME, NAME_SIZE, UiState } from "./tables.js";

/** What the Comm module can be asked to do. */
export enum CommCommand {
  SendFile,
  Search,
  StopSearch,
  Connect,
  Disconnect,
  DisconnectAll,
  RemoveDevice,
  Visibility,
  SetCommandMode,
  OpenStream,
  SendData,
  FactoryReset,
  On,
  Off,
  SetName,
  ContinueRead,
  PinRequest,
  ConnectRequest,
  ConnectByName,
}

export enum CommStatus {
  Success = 0,
  InProgress = 1,
  Busy = 0x9400,
  ConnectFailed = 0x9500,
  Timeout = 0x9600,
  TransferTimeout = 0x9700,
  SourceMissing = 0x9900,
  CloseFailed = 0x9b00,
}

/** Whether a request was taken on, and how it ended. */
export type Verdict = [accepted: number, ended: number];

const DONE: Verdict = [CommStatus.Success, CommStatus.Success];
const REFUSED: Verdict = [CommStatus.ConnectFailed, CommStatus.ConnectFailed];
const MAX_CHUNK = 59_995;
const FACTORY_NAME = "NXT";
/** These drop the master, and get no answer from a radio that is off. */
const NEED_THE_RADIO = [
  CommCommand.Search,
  CommCommand.Connect,
  CommCommand.RemoveDevice,
  CommCommand.Visibility,
];

const ended = (status: number): Verdict => [CommStatus.Success, status];

/** Carries a request out. It takes no time, so its end is known at once. */
export function request(
  devices: Devices,
  command: CommCommand,
  parameters: number[] = [],
  data: Uint8Array = new Uint8Array(),
): Verdict {
  // Nobody can type a PIN while a program runs, so the module stays busy.
  if (devices.maps.Ui.get(BLUETOOTH_STATE) & UiState.WantsPin)
    return [CommStatus.Busy, CommStatus.Busy];
  return carryOut(devices, command, parameters, data);
}

function carryOut(
  devices: Devices,
  command: CommCommand,
  [first, second, third]: number[],
  data: Uint8Array,
): Verdict {
  const { rest, maps } = devices;
  const disconnectAll = (): void => rest.slots.forEach((_, slot) => disconnect(devices, slot));
  if (command === CommCommand.Connect) {
    const isFree = second !== INCOMING && second < SLOT_COUNT && rest.slots[second] === undefined;
    if (!isFree) return REFUSED;
  }
  if (NEED_THE_RADIO.includes(command)) {
    if (!rest.isBluetoothOn) return ended(CommStatus.Timeout);
    disconnect(devices, INCOMING);
    rest.stream = undefined;
  }

  switch (command) {
    case CommCommand.SendFile:
      return sendFile(devices, first, textOf(data));
    case CommCommand.Search:
      search(devices);
      break;
    case CommCommand.ConnectByName: {
      const name = textOf(data);
      const index = rest.contacts.findIndex((each) => each?.name.slice(0, NAME_SIZE - 1) === name);
      if (index < 0) return REFUSED;
      return carryOut(devices, CommCommand.Connect, [index, second], data);
    }
    case CommCommand.Connect: {
      const contact = rest.contacts.at(first);
      if (!contact || !dial(devices, contact.name)) return ended(CommStatus.ConnectFailed);
      pair(devices, contact.name, second);
      break;
    }
    case CommCommand.Disconnect:
      disconnect(devices, first);
      rest.stream = undefined;
      break;
    case CommCommand.DisconnectAll:
      disconnectAll();
      break;
    case CommCommand.RemoveDevice:
      if (first < rest.contacts.length) rest.contacts[first] = undefined;
      break;
    case CommCommand.Visibility:
      rest.isVisible = first === 1;
      break;
    case CommCommand.SetCommandMode:
      rest.stream = undefined;
      break;
    case CommCommand.OpenStream: {
      const status = linkStatus(devices, second);
      if (status === Status.Success) rest.stream = second;
      return ended(status);
    }
    case CommCommand.SendData: {
      if (linkStatus(devices, second) !== Status.Success)
        return [Status.NotReady, CommStatus.InProgress];
      if (first > data.length) refuse(`there are ${data.length} bytes to send, not ${first}`);
      const reply = send(devices, second, data.slice(0, first));
      return ended(third && !reply ? CommStatus.Timeout : CommStatus.Success);
    }
    case CommCommand.FactoryReset:
      disconnectAll();
      rest.contacts.fill(undefined);
      rest.isVisible = rest.isBluetoothOn = true;
      maps.Comm.bytes.set(nameField(FACTORY_NAME, NAME_SIZE), BRICK_NAME);
      break;
    case CommCommand.On:
      if (!rest.isBluetoothOn) keepPaired(devices, Contact.Known);
      rest.isBluetoothOn = true;
      break;
    case CommCommand.Off:
      disconnectAll();
      rest.isBluetoothOn = false;
      break;
    case CommCommand.PinRequest:
      maps.Ui.add(BLUETOOTH_STATE, UiState.WantsPin);
      return ended(CommStatus.InProgress);
    case CommCommand.ConnectRequest:
      // It answers a call that nobody has made.
      return ended(CommStatus.Timeout);
    // No search or long reply is ever under way, and the name to set is the one in the map.
    case CommCommand.StopSearch:
    case CommCommand.ContinueRead:
    case CommCommand.SetName:
      break;
    default:
      return ended(CommStatus.InProgress);
  }
  return DONE;
}

function keepPaired({ rest }: Devices, status: number): void {
  rest.contacts = rest.contacts.map((contact) =>
    contact && contact.status & Contact.Known ? { ...contact, status } : undefined,
  );
}

function search(devices: Devices): void {
  const names = visibleNames(devices);
  keepPaired(devices, Contact.Known | Contact.Away);
  for (const name of names) {
    const isKnown = devices.rest.contacts.some((contact) => contact?.name === name);
    remember(devices, name, Contact.Named | (isKnown ? Contact.Known : Contact.Unknown));
  }
}

function sendFile(devices: Devices, slot: number, name: string): Verdict {
  const { flash } = devices;
  const [opening, source, size = 0] = flash.openRead(name);
  if (opening !== FileStatus.Success) return [CommStatus.SourceMissing, CommStatus.InProgress];
  const [, content] = flash.read(source, size);
  flash.close(source);
  const link = linkStatus(devices, slot);
  if (link !== Status.Success) return ended(link);

  const { status, isComplete } = sendPackets(devices, (sendOne) =>
    upload(name, content, (command, body) =>
      sendOne(slot, Uint8Array.from([PacketType.System, command, ...body]))?.subarray(2),
    ),
  );
  if (isComplete) devices.rest.stream = undefined;
  return ended(status);
}

/** Writes a file to another brick. `ask` gives it a command, and returns its status and handle. */
function upload(
  name: string,
  content: Uint8Array,
  ask: (command: LoaderCommand, body: number[]) => Uint8Array | undefined,
): { status: number; isComplete: boolean } {
  const timedOut = { status: CommStatus.TransferTimeout, isComplete: false };
  const opened = ask(LoaderCommand.OpenWrite, [...nameField(name), ...long(content.length)]);
  if (opened?.[0] !== 0) return { ...timedOut, status: opened?.[0] ?? timedOut.status };
  for (let at = 0; at < content.length; at += MAX_CHUNK) {
    const written = ask(LoaderCommand.Write, [opened[1], ...content.subarray(at, at + MAX_CHUNK)]);
    if (written?.[0] !== 0) return timedOut;
  }
  const closed = ask(LoaderCommand.Close, [opened[1]]);
  if (!closed) return { ...timedOut, isComplete: true };
  const status = closed[0] === 0 ? CommStatus.Success : CommStatus.CloseFailed;
  return { status, isComplete: true };
}

/**
 * What BTPower and BTConnection return. They look before a real radio has finished, so they see
 * only whether the request was taken on.
 */
export function start(
  devices: Devices,
  command: CommCommand,
  parameters?: number[],
  name?: Uint8Array,
): number {
  const isNeedless = command === CommCommand.On && devices.rest.isBluetoothOn;
  const [accepted] = request(devices, command, parameters, name);
  return accepted || (isNeedless ? CommStatus.Success : CommStatus.InProgress);
}
