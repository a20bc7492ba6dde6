import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { connect, createMachine, runTogether } from "../src/index.js";
import { compiler, outputOf } from "./nbc.js";

const ENGINES = ["interpreter", "compiled"];
const blackCount = (brick) => brick.screen().reduce((sum, pixel) => sum + pixel, 0);

describeWith(["VM_CORPUS"], "the corpus", () => {
  const read = (...parts) => readFileSync(corpusPath("nxt", ...parts));
  const { programs } = JSON.parse(read("manifest.json"));

  const settings = [7, 100, 100000].flatMap((speed) => ENGINES.map((engine) => [speed, engine]));
  describe.each(settings)("at %i instructions a millisecond, as %s", (speed, engine) => {
    const chosen = programs.filter(({ cpuHeavy }) => !cpuHeavy || speed === 100);
    it.each(chosen)("$name writes what the firmware wrote", ({ rxe, firmware, expected, ends }) => {
      const brick = createMachine(
        read(rxe),
        {},
        { firmware, engine, instructionsPerMillisecond: speed },
      );
      const stop = brick.run();
      expect(stop.fault?.message ?? "ok").toMatch(ends === "ok" ? /^ok$/ : /^File error -1 /);
      expect(outputOf(brick)).toBe(read(expected).toString("latin1"));
    });
  });

  const names = readdirSync(corpusPath("nxt", "wild"));
  const files = names.map((name) => [name, read("wild", name)]);
  it.each(names.filter((name) => /\.r(xe|tm)$/.test(name)))(
    "%s has no fault in 20 seconds, and does the same on both engines",
    (name) => {
      const [reference, compiled] = ENGINES.map((engine) => {
        const brick = createMachine(read("wild", name), {}, { files, engine });
        // The first demonstration comes to its end. The others loop, or wait for a person.
        expect(brick.runUntil(20_000).status).toBe(name === "Demo.rxe" ? "halted" : "waiting");
        return brick.snapshot();
      });
      expectSameBytes(compiled, reference);
    },
  );

  it("shows another face while Try-Touch's sensor is pressed", () => {
    const script = [{ time: 2500, sensor: 1, pressed: true }];
    const sounds = [];
    const host = { event: ({ type, name }) => type === "file" && sounds.push(name) };
    const brick = createMachine(read("wild", "Try-Touch.rtm"), host, { files, script });
    brick.runUntil(2400);
    const [before, count] = [brick.screen(), blackCount(brick)];
    brick.runUntil(2600);
    expect(count).toBeGreaterThan(200);
    expect(brick.screen()).not.toEqual(before);
    expect(sounds).toEqual(["Woops.rso"]);
  });
});

describeWith(["nbc"], "programs from nbc", () => {
  const { start, run } = compiler();

  it("turns motors to their limits, alone and in step", () => {
    const body = `RotateMotor(OUT_A, 50, 360); Put(MotorRotationCount(OUT_A));
      RotateMotor(OUT_A, -50, 90); Put(MotorRotationCount(OUT_A));
      RotateMotorEx(OUT_BC, 80, 720, 100, true, true);
      Put(MotorRotationCount(OUT_B)); Put(MotorRotationCount(OUT_C));
      OnFwd(OUT_A, 100); Wait(1000); Off(OUT_A); Put(MotorRotationCount(OUT_A) / 10);`;
    expect(run(body)).toBe("360 270 -720 720 117");
  });

  it("reads scripted sensors and buttons", () => {
    const script = [
      { time: 0, sensor: 3, percent: 42 },
      { time: 0, sensor: 4, distance: 37 },
      { time: 0, sensor: 2, color: 5 },
      ...[500, 600, 700, 800].map((time) => ({ time, sensor: 1, pressed: time % 200 > 0 })),
      { time: 900, button: "left", pressed: true },
      { time: 950, button: "left", pressed: false },
    ];
    const body = `SetSensorLight(S3); SetSensorLowspeed(S4); SetSensorColorFull(S2);
      SetSensorType(S1, SENSOR_TYPE_TOUCH); SetSensorMode(S1, SENSOR_MODE_PULSE); ResetSensor(S1);
      Put(Sensor(S3)); Put(SensorUS(S4)); Put(Sensor(S2)); Wait(1000);
      Put(Sensor(S1)); Put(ButtonCount(BTNLEFT, true)); Put(ButtonCount(BTNLEFT, true));`;
    expect(run(body, { script })).toBe("42 37 5 2 1 0");
  });

  it("talks to the host's I²C device", () => {
    const host = { i2c: (port, request) => Uint8Array.of(port, request[1] + 1) };
    const body = `byte ask[] = {8, 64}, reply[], size = 2; SetSensorLowspeed(S2);
      I2CBytes(S2, ask, size, reply); Put(reply[0]); Put(reply[1]);`;
    expect(run(body, { host })).toBe("2 65");
  });

  it("passes messages between two bricks", () => {
    const master = start(`long reply; SendRemoteNumber(1, MAILBOX1, 20);
      while (ReceiveRemoteNumber(MAILBOX2, true, reply) != 0) Wait(1); Put(reply);`);
    const slave = start(
      `long number; while (ReceiveRemoteNumber(MAILBOX1, true, number) != 0) Wait(1);
       number += 22; SendResponseNumber(MAILBOX2, number); Wait(50);`,
      { name: "slave" },
    );
    connect(master, slave);
    expect(runTogether([master, slave], 1000)).toEqual(Array(2).fill({ status: "halted" }));
    expect(outputOf(master)).toBe("42 ");
  });

  it("is busy for as long as a tone lasts", () => {
    const body = `PlayTone(440, 250); while (SoundFlags() != 0) Wait(1); Put(CurrentTick() / 10);`;
    expect(run(body)).toBe("25");
  });

  it("has the enhanced firmware's files, rows, tasks and rotations", () => {
    const more = "long ticks; task ticker() { while (true) { ticks++; Wait(10); } }";
    const body = `byte file, one; string name = "*.dat"; unsigned int size;
      CreateFile("a.dat", 9, file); WriteString(file, "abcdef", size); CloseFile(file);
      FindFirstFile(name, file); CloseFile(file); Put(ArrayLen(name));
      OpenFileRead("a.dat", size, file); fseek(file, -2, SEEK_END); Read(file, one); Put(one); Put(ftell(file));
      int row[] = {1, 2}, grid[][]; ArrayInit(grid, row, 2); row[1] = 7; grid[1] = row; row = grid[1]; Put(row[1]);
      StartTask(ticker); Wait(95); StopTask(ticker); Wait(100); Put(ticks);
      float spread[] = {2, 4, 6}; Put(ArrayStd(spread, NA, NA)); Put(ArrayMean(spread, NA, NA));
      one = 0x81; asm { rotl one, one, 1 } Put(one);`;
    expect(run(body, { more, firmware: "enhanced" })).toBe("20 101 5 7 10 2 4 3");
  });

  it("fills shapes on the enhanced firmware", () => {
    const body = `RectOut(10, 10, 9, 4, DRAW_OPT_FILL_SHAPE);
      RectOut(10, 10, 1, 4, DRAW_OPT_FILL_SHAPE | DRAW_OPT_LOGICAL_XOR);`;
    const brick = start(body, { firmware: "enhanced" });
    brick.run();
    expect(blackCount(brick)).toBe(40);
  });
});
