import { faultyLink, LinkError, linkTo, sleep, VirtualClock } from "@vm/link";
import { describe, expect, it } from "vitest";
import { hex } from "#testing/bytes";
import { itOverEveryTransport } from "#testing/streams";
import { Client, createDecoder, encode, Simulator } from "../src/index.js";

itOverEveryTransport(
  "homes and moves",
  () => new Simulator({ homingTime: 10, speed: 1000 }),
  async (link) => {
    const client = new Client(link, { timeout: 5000 });
    await client.home();
    await client.move([1, 2.5, 0]);
    expect(await client.status()).toMatchObject({
      state: "idle",
      position: [1, 2.5, 0],
      stops: [false, false, true],
    });
    await client.close();
  },
);

describe.each(["firmware", "document"])("a robot of the %s", (dialect) => {
  function connect(faults) {
    const clock = new VirtualClock();
    const robot = new Simulator({ dialect, clock });
    const link = faults ? faultyLink(linkTo(robot), { ...faults, clock }) : linkTo(robot);
    return { clock, robot, client: new Client(link, { clock }) };
  }

  /** Homes, starts a move of two seconds, and acts halfway through it. */
  async function interrupt(action) {
    const all = connect();
    await all.clock.run(all.client.home());
    const calls = [all.client.move([100, 50, 0]), sleep(all.clock, 1000).then(() => action(all))];
    const [{ reason }] = await all.clock.run(Promise.allSettled(calls));
    return { code: reason.code, ...all.robot.report };
  }

  it("ends each call when its job ends", async () => {
    const { clock, client } = connect();
    await clock.run(client.home());
    expect(clock.now()).toBe(1000);
    await clock.run(client.move([10, 65, 0]));
    expect(clock.now()).toBe(2300);
  });

  it("does not know its position, or move, before it has homed", async () => {
    const { clock, client } = connect();
    expect((await clock.run(client.status())).position).toEqual([NaN, NaN, NaN]);
    await expect(clock.run(client.move([1, 1, 1]))).rejects.toThrow("is not homed");
  });

  it("never reports a move that was cut short as done", async () => {
    expect(await interrupt(({ client }) => client.cancel())).toMatchObject({
      code: "superseded",
      state: "idle",
      position: [50, 25, 0],
    });
    expect(await interrupt(({ client }) => client.move([0, 0, 5]))).toMatchObject({
      code: "superseded",
      position: [0, 0, 5],
    });
    expect(await interrupt(({ robot }) => robot.fail())).toMatchObject({
      code: "refused",
      state: "error",
    });
    expect(await interrupt(({ robot }) => robot.reset())).toMatchObject({ code: "refused" });
    expect(await interrupt(({ client }) => client.close())).toMatchObject({
      code: "closed",
      state: "moving",
    });
  });

  it("ends the wait, and not the job, on a signal or a time-out", async () => {
    const { clock, client, robot } = connect();
    const controller = new AbortController();
    clock.after(200, () => controller.abort("enough"));
    await expect(clock.run(client.home(controller))).rejects.toBe("enough");
    await expect(clock.run(client.home({ timeout: 300 }))).rejects.toThrow(
      "waited 300 ms for the job",
    );
    expect(robot.report.state).toBe("homing");
  });

  it("arrives or says that it has not, with 1% of bytes dropped and 1% corrupted", async () => {
    let arrivals = 0;
    for (let seed = 0; seed < 1000; seed++) {
      const { clock, client, robot } = connect({
        seed,
        drop: 0.01,
        corrupt: 0.01,
        split: 0.1,
        delay: 2,
      });
      const error = await clock
        .run(client.home().then(() => client.move([9, 8, 7])))
        .catch((reason) => reason);
      if (error) expect(error).toBeInstanceOf(LinkError);
      else
        expect(robot.report, `seed ${seed}`).toMatchObject({ state: "idle", position: [9, 8, 7] });
      arrivals += Number(!error);
      await client.close();
    }
    expect(arrivals).toBeGreaterThan(950);
  });
});

it("answers as the firmware does", () => {
  const clock = new VirtualClock();
  const [robot, decoder, heard] = [new Simulator({ clock }), createDecoder("device"), []];
  const port = robot.connect({ write: (bytes) => heard.push(...decoder.push(bytes)) });
  const answer = (bytes) => {
    port.write(bytes);
    return heard
      .splice(0)
      .map(({ type, state }) => state ?? type)
      .join(" ");
  };
  const move = encode({ type: "move", position: [1, 1, 1] });

  expect(answer(move)).toBe("nack");
  expect(answer(encode({ type: "home" }))).toBe("ack homing");
  clock.advance(1000);
  expect(answer(hex(""))).toBe(`${"homing ".repeat(9)}idle`);
  expect(answer(hex("24 4d 00 ab 3a"))).toBe("nack idle");
  expect(answer(hex("24 4d 0c 0000c07f 00000000 00000000 f6 3a"))).toBe("nack idle");
  expect(answer(move)).toBe("ack moving");
  robot.fail();
  expect(answer(Buffer.concat([move, encode({ type: "cancel" })]))).toBe(
    "error nack error nack error",
  );
});
