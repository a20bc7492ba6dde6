import { toCount, type Capability, type Options, type Protocol, type System } from "@vm/catalog";
import type { Link, Side } from "@vm/link";
import { InvalidArgumentError, Option, type Command } from "commander";
import { usageFailure } from "../errors.js";
import { loadSystem, promised } from "../io/input.js";
import { parseCount, systemOption } from "../options.js";
import { addSystemOptions, ownOptions } from "../system-options.js";

// What the commands of device protocols share.

export interface ProtocolOptions {
  system: System;
}

export interface SerialOptions {
  serial?: string;
  baud?: number;
}

export interface ConnectOptions extends SerialOptions {
  tcp?: { host?: string; port: number };
}

export interface Loaded {
  protocol: Protocol;
  own: Options;
}

const SIDES: Side[] = ["host", "device"];
const HIGHEST_PORT = 65535;

export function defineProtocol(program: Command, name: Capability): Command {
  const command = program.command(name).addOption(systemOption().makeOptionMandatory());
  return addSystemOptions(command, name);
}

export async function loadProtocol(name: Capability, given: ProtocolOptions): Promise<Loaded> {
  const { protocol } = await loadSystem(given.system, name);
  return { protocol: promised(protocol), own: ownOptions(given.system, name, given) };
}

export function fromOption(): Option {
  return new Option("--from <side>", "who sends the messages").choices(SIDES).makeOptionMandatory();
}

export function withSerialOptions(command: Command): Command {
  return command
    .addOption(new Option("--serial <path>", "use a serial port").conflicts("tcp"))
    .option("--baud <n>", "its speed (default: the protocol's own)", parseCount);
}

export function withConnectOptions(command: Command): Command {
  return withSerialOptions(command.option("--tcp <host:port>", "connect over TCP", parseAddress));
}

export async function connect(
  { tcp, serial, baud }: ConnectOptions,
  protocol: Protocol,
): Promise<Link> {
  const { connectTcp, openSerial } = await import("@vm/link/node");
  if (tcp) return connectTcp(tcp);
  if (serial === undefined) throw usageFailure("say where the device is, with --tcp or --serial");
  return openSerial(serial, baud ?? protocol.baudRate);
}

export function parsePort(text: string): number {
  const port = toCount(text);
  if (port !== undefined && port <= HIGHEST_PORT) return port;
  throw new InvalidArgumentError(`Expected a port from 0 to ${HIGHEST_PORT}.`);
}

function parseAddress(text: string): ConnectOptions["tcp"] {
  const colon = text.lastIndexOf(":");
  const host = text.slice(0, Math.max(0, colon)).replace(/^\[(.*)]$/, "$1");
  return { host: host || undefined, port: parsePort(text.slice(colon + 1)) };
}
