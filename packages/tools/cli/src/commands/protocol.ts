import { toCount, type Capability, type Options, type Protocol, type System } from "@vm/catalog";
import type { Link, Side } from "@vm/link";
import type { SerialOptions as PortOptions } from "@vm/link/node";
import type { Codec } from "@vm/link/recording";
import { InvalidArgumentError, Option, type Command } from "commander";
import { usageFailure } from "../errors.js";
import { loadSystem, promised } from "../io/input.js";
import { parseCount, systemOption } from "../options.js";
import { addSystemOptions, ownOptions } from "../system-options.js";

// What the commands of device protocols share.

export interface ProtocolOptions {
  system: System;
}

export interface SerialOptions extends Pick<PortOptions, "bootWait" | "dtr"> {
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
const DTR_SETTINGS: NonNullable<PortOptions["dtr"]>[] = ["on", "off", "pulse"];
const CONNECT_TIMEOUT = 10_000;
const NO_DEVICE = "say where the device is, with --tcp or --serial";
const HIGHEST_PORT = 65535;

/** A command that takes the options which systems have for a capability, by default of its name. */
export function defineProtocol(
  program: Command,
  capability: Capability,
  name: string = capability,
): Command {
  const command = program.command(name).addOption(systemOption().makeOptionMandatory());
  return addSystemOptions(command, capability);
}

export async function loadProtocol(name: Capability, given: ProtocolOptions): Promise<Loaded> {
  const { protocol } = await loadSystem(given.system, name);
  return { protocol: promised(protocol), own: ownOptions(given.system, name, given) };
}

/** The protocol's decoders, with its options. Throws now for options that they cannot have. */
export function codecOf({ protocol, own }: Loaded): Codec {
  protocol.createDecoder("host", own);
  return { createDecoder: (from) => protocol.createDecoder(from, own) };
}

export function fromOption(): Option {
  return new Option("--from <side>", "who sends the messages").choices(SIDES).makeOptionMandatory();
}

export function withSerialOptions(command: Command): Command {
  return command
    .addOption(new Option("--serial <path>", "use a serial port").conflicts("tcp"))
    .option("--baud <n>", "its speed (default: the protocol's own)", parseCount)
    .addOption(
      new Option("--boot-wait <ms>", "how long a board needs to start once its port is opened")
        .argParser(parseCount)
        .conflicts("tcp"),
    )
    .addOption(
      new Option("--dtr <state>", "raise its DTR line, lower it, or pulse it to reset a board")
        .choices(DTR_SETTINGS)
        .conflicts("tcp"),
    );
}

export function withConnectOptions(command: Command): Command {
  return withSerialOptions(command.option("--tcp <host:port>", "connect over TCP", parseAddress));
}

/** For a command that has work to do before it connects. */
export function checkDevice({ tcp, serial }: ConnectOptions): void {
  if (!tcp && serial === undefined) throw usageFailure(NO_DEVICE);
}

export async function connect(
  { tcp, serial, baud, bootWait, dtr }: ConnectOptions,
  protocol: Protocol,
  signal?: AbortSignal,
): Promise<Link> {
  const { connectTcp, openSerial } = await import("@vm/link/node");
  if (tcp && !signal) return connectTcp(tcp);
  if (tcp && signal) {
    // Node 20 may collect an `AbortSignal.timeout` that only `any` refers to.
    const limit = new AbortController();
    const timer = setTimeout(() => limit.abort(), CONNECT_TIMEOUT);
    const either = AbortSignal.any([signal, limit.signal]);
    return connectTcp(tcp, either).finally(() => clearTimeout(timer));
  }
  if (serial === undefined) throw usageFailure(NO_DEVICE);
  return openSerial(serial, baud ?? protocol.baudRate, {
    bootWait: bootWait ?? protocol.bootWait,
    dtr,
    signal,
  });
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
