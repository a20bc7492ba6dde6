import { DecodeError, Reader } from "@vm/binary";
import type { Devices } from "../devices/devices.js";
import { PacketType, Status, takeReply } from "../devices/messages.js";
import { DIRECT_COMMANDS } from "./direct.js";
import { SYSTEM_COMMANDS } from "./system.js";

/** Takes one of LEGO's packets, and returns the reply if it asks for one. */
export function answer(devices: Devices, packet: Uint8Array): Uint8Array | undefined {
  if (packet.length < 2) return undefined;
  const type: PacketType = packet[0] & ~PacketType.WantsNoReply;
  if (type === PacketType.Reply) takeReply(devices, packet);
  if (type >= PacketType.Reply) return undefined;
  const command = packet[1];
  const run = (type === PacketType.Direct ? DIRECT_COMMANDS : SYSTEM_COMMANDS)[command];
  let reply: number[];
  try {
    const reader = new Reader(packet.subarray(2), { littleEndian: true });
    reply = run?.(devices, reader, command) ?? [Status.UnknownCommand];
  } catch (error) {
    if (!(error instanceof DecodeError) || devices.outside.hasThrown(error)) throw error;
    reply = [Status.InsanePacket];
  }
  if (packet[0] & PacketType.WantsNoReply) return undefined;
  return Uint8Array.from([PacketType.Reply, command, ...reply]);
}
