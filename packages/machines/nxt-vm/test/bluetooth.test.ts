// The expected values are worked out from the source of the enhanced firmware 1.32.
import { assemble } from "@vm/nxt-rxe";
import fc from "fast-check";
import { expect, it } from "vitest";
import { describeWith } from "#testing/conformance";
import { connect, createMachine } from "../src/index.js";
import { compiler, HEX } from "./nbc.js";

const more = `${HEX} CommExecuteFunctionType args;
  void Ask(byte command, byte first, byte second, byte third) {
    args.Cmd = command; args.Param1 = first; args.Param2 = second; args.Param3 = third;
    SysCommExecuteFunction(args); Hex(args.Result); Hex(args.RetVal);
  }
  void Name(string name) { int n = 0; while (name[n] != 0) n++; Say(SubStr(name, 0, n)); }`;
const sleeper = assemble(".clump main wait none, 3600000 stop none").named;
const idle = (name, options, host) =>
  createMachine(sleeper, host, { name, firmware: "enhanced", ...options });
const slotZeroOf = (brick) =>
  Buffer.from(brick.receive(Uint8Array.of(0, 0x1e, 0)).subarray(4))
    .toString()
    .replaceAll("\0", "");

describeWith(["nbc"], "Bluetooth on the enhanced firmware", () => {
  const { start, finish, run } = compiler({ firmware: "enhanced", more });

  function withSlave(body, { files, slave = idle("slave") } = {}) {
    const master = start(body, { files });
    connect(master, slave);
    return finish(master);
  }

  it("forgets, finds and calls a device", () => {
    const master =
      start(`Ask(INTF_REMOVEDEVICE, 0, 0, 0); args.Name = "slave"; Ask(INTF_CONNECTBYNAME, 0, 1, 0);
      Ask(INTF_SEARCH, 0, 0, 0); Ask(INTF_STOPSEARCH, 0, 0, 0); Put(BTDeviceCount());
      Name(BTDeviceName(0)); Hex(BTDeviceStatus(0)); Hex(BTDeviceStatus(1) & 255);
      Ask(INTF_CONNECT, 0, 2, 0); Hex(BTDeviceStatus(0)); Name(BTConnectionName(2));
      Hex(BrickDataBtStateStatus()); Put(BluetoothState()); Put(BluetoothStatus(2));
      Ask(INTF_CONNECT, 1, 2, 0); Ask(INTF_CONNECT, 5, 1, 0);`);
    const slave = idle("slave");
    master.meet(slave);
    master.meet({ name: "hidden", isVisible: false, receive: () => undefined });
    expect(finish(master)).toBe(
      "0 0 9500 9500 0 0 0 0 1 slave 41 82 0 0 2 slave 43 3 0 9500 9500 0 9500",
    );
    expect(slotZeroOf(slave)).toBe("NXT");
  });

  it.each([
    ["Ask(INTF_DISCONNECT, 1, 0, 0);", "0 0 -32 1 2"],
    ["Ask(INTF_DISCONNECTALL, 0, 0, 0);", "0 0 -32 1 2"],
    ["Ask(INTF_BTOFF, 0, 0, 0);", "0 0 -32 4 2"],
    ["Ask(INTF_BTOFF, 0, 0, 0); Ask(INTF_BTON, 0, 0, 0);", "0 0 0 0 -32 1 2"],
    ["Ask(INTF_FACTORYRESET, 0, 0, 0);", "0 0 -32 1 0"],
  ])("closes both ends at %s", (call, output) => {
    const slave = idle("slave");
    const body = `${call} Put(BluetoothStatus(1)); Put(BluetoothState()); Put(BTDeviceStatus(0));`;
    expect(withSlave(body, { slave })).toBe(output);
    expect(slotZeroOf(slave)).toBe("");
  });

  it("opens and closes a stream, and sends data with or without waiting for a reply", () => {
    const body = `Ask(INTF_OPENSTREAM, 0, 1, 0); Put(BTConnectionStreamStatus(1));
      Ask(INTF_SETCMDMODE, 0, 0, 0); Put(BTConnectionStreamStatus(1));
      Ask(INTF_OPENSTREAM, 0, 2, 0); Ask(INTF_OPENSTREAM, 0, 4, 0);
      byte ask[] = {0, 11, 0}, tell[] = {128, 13, 0}; args.Name = ask; Ask(INTF_SENDDATA, 2, 1, 1); Ask(INTF_SENDDATA, 2, 2, 1);
      args.Name = tell; Ask(INTF_SENDDATA, 2, 1, 0); Ask(INTF_SENDDATA, 2, 1, 1);`;
    expect(withSlave(body)).toBe("0 0 1 0 0 0 0 ffe0 0 ffdf 0 0 ffe0 1 0 0 0 9600");
  });

  it("sends a file", () => {
    const content = Uint8Array.from({ length: 70_000 }, (_, at) => at % 251);
    const slave = idle("slave");
    const body = `args.Name = "big.dat"; Ask(INTF_SENDFILE, 1, 0, 0); Ask(INTF_SENDFILE, 1, 0, 0);
      Ask(INTF_SENDFILE, 2, 0, 0); args.Name = "none"; Ask(INTF_SENDFILE, 1, 0, 0);`;
    expect(withSlave(body, { slave, files: [["big.dat", content]] })).toBe(
      "0 0 0 8f 0 ffe0 9900 1",
    );
    expect(Buffer.from(slave.files().get("big.dat")).equals(content)).toBe(true);
  });

  it("hides, and is left busy by a request for a PIN, in its snapshot too", () => {
    const body = `Ask(INTF_VISIBILITY, 0, 0, 0); Ask(INTF_SETBTNAME, 0, 0, 0); Ask(INTF_EXTREAD, 0, 0, 0);
      Ask(INTF_CONNECTREQ, 0, 0, 0); Ask(99, 0, 0, 0); Ask(INTF_PINREQ, 0, 0, 0); Wait(100);
      Hex(BluetoothState() & 255); Ask(INTF_SEARCH, 0, 0, 0);`;
    const [first, second] = [start(body), start(body)];
    first.runUntil(50);
    second.restore(first.snapshot());
    expect(second.isVisible).toBe(false);
    expect(finish(second)).toBe("0 0 0 0 0 0 0 9600 0 1 0 1 c0 9400 9400");
  });

  it("reports the power and connection calls as under way", () => {
    const body = `CommBTOnOffType power; power.PowerState = true; SysCommBTOnOff(power); Hex(power.Result);
      CommBTConnectionType link; link.Action = 1; link.Name = "none"; link.ConnectionSlot = 1;
      SysCommBTConnection(link); Hex(link.Result);
      power.PowerState = false; SysCommBTOnOff(power); Hex(power.Result); Put(BluetoothStatus(4));`;
    expect(run(body)).toBe("0 9500 1 -16");
  });

  it("answers nbc's direct commands", () => {
    const script = [
      { time: 0, sensor: 2, pressed: true },
      { time: 0, sensor: 4, distance: 37 },
    ];
    const sounds = [];
    const slave = idle(
      "slave",
      { script },
      { event: ({ type }) => type !== "motor" && sounds.push(type) },
    );
    const master = start(`int level; Put(RemoteGetBatteryLevel(1, level)); Put(level);
      Put(RemotePlayTone(1, 440, 500)); byte quiet[] = {128, 12}, end[] = {128, 1}; BluetoothWrite(1, quiet);
      RemoteSetOutputState(1, OUT_BC, 50, OUT_MODE_MOTORON, 0, 0, OUT_RUNSTATE_RUNNING, 90);
      RemoteSetInputMode(1, S2, SENSOR_TYPE_TOUCH, SENSOR_MODE_BOOL);
      RemoteSetInputMode(1, S4, SENSOR_TYPE_LOWSPEED, 0); Wait(1000);
      OutputStateType motor; motor.Port = OUT_C; RemoteGetOutputState(1, motor); Put(motor.Power); Put(motor.RotationCount);
      InputValuesType touch; touch.Port = S2; RemoteGetInputValues(1, touch); Put(touch.Valid); Put(touch.ScaledValue);
      touch.Port = 4; Put(RemoteGetInputValues(1, touch));
      byte ask[] = {2, 0x42}, reply[], count; RemoteLowspeedWrite(1, S4, 2, 1, ask); Wait(1000);
      RemoteLowspeedRead(1, S4, count, reply); Put(reply[0]);
      RemoteGetContactCount(1, count); Put(count); BluetoothWrite(1, end);`);
    connect(master, slave);
    for (const time of [500, 1500]) {
      master.runUntil(time);
      slave.runUntil(time + 500);
    }
    expect(finish(master)).toBe("0 9000 32 50 90 1 1 -64 37 30");
    expect(sounds).toEqual(["tone", "stop"]);
    expect(slave.step()).toEqual({ status: "halted" });
    expect(slave.time).toBe(2000);
  });

  it("answers nbc's system commands", () => {
    const slave = idle("slave");
    const body = `byte file, a, b, c, d, write[] = {1, 0x83, 1, 1, 2, 3}; long size; string name;
      Put(RemoteOpenWriteData(1, "a.dat", 8, file)); Put(file); BluetoothWrite(1, write);
      ReadLastResponseType last; last.Clear = true; SysReadLastResponse(last); Put(last.Buffer[1]);
      RemoteCloseFile(1, file); RemoteRenameFile(1, "a.dat", "b.dat");
      RemoteFindFirstFile(1, "*.dat", file, name, size); Name(name); Put(size);
      Put(RemoteOpenWriteData(1, "a.rxe", 8, file));
      RemoteGetFirmwareVersion(1, a, b, c, d); Put(a); Put(b); Put(c); Put(d);
      byte address[], signal[]; RemoteSetBrickName(1, "other");
      RemoteGetDeviceInfo(1, name, address, signal, size); Name(name); Put(address[2]); Put(size);`;
    expect(withSlave(body, { slave })).toBe("0 1 3 b.dat 8 -110 124 1 32 1 other 83 131064");
    expect(slave.files().get("b.dat")).toEqual(Uint8Array.of(1, 2, 3));
  });
});

it("refuses new firmware and a factory reset over Bluetooth", () => {
  const boot = Uint8Array.of(1, 0x97, ...Buffer.from("Let's dance: SAMBA\0"));
  expect([...idle("a").receive(boot)]).toEqual([2, 0x97, 0x8a, 0, 0, 0, 0]);
  expect([...idle("a").receive(Uint8Array.of(1, 0xa4))]).toEqual([2, 0xa4, 0x8a]);
});

it("replies to any command, and can still restore its snapshot", () => {
  const command = fc.oneof(
    fc.tuple(fc.constant(0), fc.nat(0x22)),
    fc.tuple(fc.constant(1), fc.integer({ min: 0x80, max: 0xa4 })),
  );
  const body = fc.array(fc.constantFrom(0, 0, 0, 1, 2, 5, 97, 255), { maxLength: 44, size: "max" });
  const property = fc.property(fc.array(fc.tuple(command, body)), (packets) => {
    const brick = idle("a", { files: [["a", Uint8Array.of(1)]] });
    for (const [head, rest] of packets) {
      const reply = brick.receive(Uint8Array.of(...head, ...rest));
      // A command may switch Bluetooth off.
      if (brick.isVisible) expect([...reply.subarray(0, 2)]).toEqual([2, head[1]]);
    }
    const other = idle("a");
    other.restore(brick.snapshot());
    expect(other.files()).toEqual(brick.files());
  });
  fc.assert(property, { numRuns: 150 });
});
