// The expected values are worked out from the source of the enhanced firmware 1.32.
import { expect, it } from "vitest";
import { describeWith } from "#testing/conformance";
import { compiler } from "./nbc.js";

// This nbc is older than the call, and knows it only by its number.
const more = `struct PinCall { unsigned int Result; byte Cmd; byte Port; byte Pin; byte Data; }; PinCall args;
  void Pin(byte command, byte pins) { args.Cmd = command; args.Port = S2; args.Pin = pins; asm { syscall 77, args } }
  void Look(byte pins, byte data) { args.Data = data; Pin(3, pins); Put(args.Data); }`;

describeWith(["nbc"], "the ports on the enhanced firmware", () => {
  const { start, finish, run } = compiler({ firmware: "enhanced", more });

  it("drives and reads a custom sensor's pins", () => {
    const body = `Pin(1, 1); Put(args.Result); SetSensorType(S2, SENSOR_TYPE_CUSTOM); Wait(5);
      Look(3, 0); Put(args.Result); Look(1, 0xfd);
      Pin(1 | 20 << 2, 1); Pin(2, 2); Look(3, 0); Pin(0, 3 | 4); Look(3, 0); Pin(0, 1); Look(3, 0);
      Wait(1); Look(3, 0); Put(SensorDigiPinsStatus(S2));
      SetSensorDigiPinsDirection(S2, 3); SetSensorDigiPinsOutputLevel(S2, 1); Wait(1); Put(SensorDigiPinsStatus(S2));`;
    const script = [{ time: 0, sensor: 2, pins: 2 }];
    const options = { script, instructionsPerMillisecond: 10_000 };
    const [first, second] = [start(body, options), start(body, options)];
    first.runUntil(3);
    second.restore(first.snapshot());
    expect(finish(second)).toBe("240 2 0 252 1 2 3 2 2 1");
    expect(second.state().sensors[1].pins).toBe(1);
  });

  it("talks to the host over RS-485", () => {
    const host = { rs485: (bytes) => bytes.map((byte) => byte + 1) };
    const body = `byte data[] = {10, 20}, reply[]; UseRS485(); Put(RS485Enable());
      Put(RS485Uart(HS_BAUD_9600, HS_MODE_7E1)); Put(HSSpeed()); Put(HSMode());
      Put(RS485Write(data)); Wait(10); Put(RS485DataAvailable()); RS485Read(reply); Put(reply[1]);
      RS485Read(reply); Put(ArrayLen(reply)); ArrayInit(data, 0, 129); Put(RS485Write(data)); Put(RS485Disable());`;
    expect(run(body, { host })).toBe("5 1 5 128 3 2 21 0 -19 4");
  });

  it("takes a reply over RS-485 as a packet", () => {
    const other = start("Wait(9000);");
    const host = { rs485: (bytes) => Uint8Array.of(0, ...other.receive(bytes.subarray(1))) };
    const body = `int level; SetHSDataMode(DATA_MODE_NXT); RemoteGetBatteryLevel(CONN_HS_1, level); Put(level);`;
    expect(run(body, { host })).toBe("9000");
  });

  it("shows a colour in the Input module's map", () => {
    const body = `SetSensorColorFull(S3); Put(ColorSensorValue(S3, INPUT_RED) > 4 * ColorSensorValue(S3, INPUT_BLUE));`;
    expect(run(body, { script: [{ time: 0, sensor: 3, color: 5 }] })).toBe("1");
  });

  it("moves 800 bytes of a map at once, and ends when switched off", () => {
    const body = `IOMapReadType map; map.ModuleName = "Display.*"; map.Offset = 119;
      map.Count = 800; SysIOMapRead(map); Put(ArrayLen(map.Buffer)); map.Count = 801; SysIOMapRead(map); Put(map.Result);
      PowerDown(); Wait(100); Put(1);`;
    expect(run(body)).toBe("800 -19");
  });
});
