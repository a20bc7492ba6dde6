import { bytesOf } from "../code/context.js";
import type { Devices } from "./devices.js";
import { INPUT, INPUT_COUNT, SensorType } from "./inputs.js";
import { Status } from "./messages.js";

export const MAX_I2C_SIZE = 16;
const ULTRASONIC = { address: 2, distance: 0x42, labels: ["V1.0", "LEGO", "Sonar"] };

function ultrasonic(
  distance: number,
  [address, register]: Uint8Array,
  length: number,
): Uint8Array | undefined {
  const registers = new Uint8Array(256 + MAX_I2C_SIZE);
  ULTRASONIC.labels.forEach((label, at) => registers.set(bytesOf(label), 8 * at));
  registers.fill(0xff, ULTRASONIC.distance, ULTRASONIC.distance + 8)[ULTRASONIC.distance] =
    distance;
  return address === ULTRASONIC.address ? registers.slice(register, register + length) : undefined;
}

/** A port's status, and how many bytes wait to be read. */
export function checkBus({ maps, rest }: Devices, port: number): [Status, count: number] {
  if (port >= INPUT_COUNT) return [Status.InvalidChannel, 0];
  const type = maps.Input.get(INPUT.type, port);
  const isDigital = type === SensorType.LowSpeed || type === SensorType.LowSpeed9V;
  if (!isDigital || maps.Input.get(INPUT.invalid, port)) return [Status.NotReady, 0];
  const { end, reply } = rest.buses[port];
  if (rest.time < end) return [Status.Pending, 0];
  return reply ? [Status.Success, reply.length] : [Status.BusError, 0];
}

export function writeBus(
  devices: Devices,
  target: number,
  request: Uint8Array,
  length: number,
): Status {
  const { outside, rest, inputs, firmware } = devices;
  // The enhanced firmware keeps options for the wire's timing in the bits above the port.
  const port = firmware === "enhanced" ? target % INPUT_COUNT : target;
  const [status] = checkBus(devices, port);
  if (status === Status.InvalidChannel) return status;
  if (status === Status.NotReady || status === Status.Pending) return Status.NotReady;
  if (Math.max(request.length, length) > MAX_I2C_SIZE) return Status.InvalidSize;
  const { host } = outside;
  const question = { name: "i2c", party: port, request };
  const reply = host.i2c
    ? outside.ask(question, () => host.i2c?.(port + 1, request, length))
    : ultrasonic(inputs.sensors[port].distance, request, length);
  // At 9,600 bits a second, a byte takes about a millisecond.
  rest.buses[port] = {
    end: rest.time + request.length + length + 1,
    reply: reply?.slice(0, length),
  };
  return Status.Success;
}

export function readBus(devices: Devices, port: number, length: number): [Status, Uint8Array] {
  const [status] = checkBus(devices, port);
  const bus = status === Status.Success ? devices.rest.buses[port] : undefined;
  const bytes = bus?.reply?.slice(0, length) ?? new Uint8Array();
  if (bus) bus.reply = bus.reply?.slice(length);
  return [status, bytes];
}
