import { VirtualClock } from "@vm/link";
import { expect, it } from "vitest";
import { utf8 } from "#testing/bytes";
import { Simulator } from "../src/index.js";

/** Plays a script of commands, waits in milliseconds, and switches such as +7 and -7. */
function play(script) {
  const [clock, coil] = [new VirtualClock(), []];
  const nano = new Simulator({ clock });
  let replies = "";
  const port = nano.connect({ write: (bytes) => (replies += Buffer.from(bytes)) });
  nano.on("coil", ({ power }) => coil.push(`${clock.now()}:${power}`));
  for (const word of script.split(" ")) {
    if (/^\d/.test(word)) clock.advance(Number(word));
    else if (/^[-+]/.test(word)) nano.setSwitch(0, Math.abs(word), word[0] === "+");
    else port.write(utf8(word));
  }
  return { nano, replies, coil: coil.join(" ") };
}

/** 30 ms at 99, a hold at 20, and 100 ms to recycle. */
const DRIVE = "0309920100E";
const rule = (mode, inverted = 0) => `PHR001${mode}07${inverted}080050${DRIVE}`;

it.each([
  ["a pulse", `PCC001${DRIVE} PCP001E 10 PCR001E 99`, "0:99 30:0"],
  ["a pulse while recycling", `PCC001${DRIVE} PCP001E 129 PCP001E 1 PCP001E`, "0:99 30:0 130:99"],
  ["a hold", `PCC001${DRIVE} PCH001E 500 PCR001E`, "0:99 30:20 500:0"],
  ["a hold with no pulse", "PCC0010009920100E PCH001E", "0:20"],
  ["mode 1", `${rule(1)} +7 10 -7 99`, "0:99 30:0"],
  ["mode 1, inverted", `${rule(1, 1)} +7 10 -7 99`, "10:99 40:0"],
  ["mode 2", `${rule(2)} +7 10 -7 99`, "50:99 80:0"],
  ["mode 3", `${rule(3)} +7 10 -7 100 +7 99`, "0:99 10:0 110:99 140:0"],
  ["mode 4", `${rule(4)} +7 50 +8 50 -7`, "0:99 30:20 100:0"],
  ["mode 5", `${rule(5)} +7 50 +8 50 -7`, "0:99 30:20 50:0"],
  ["a deleted rule", `${rule(4)} +7 50 PHD001E -7 200 +7`, "0:99 30:20 50:0"],
  ["a reset", `PCC001${DRIVE} PCH001E 10 PRSE 200 PCP001E`, "0:99 10:0"],
])("times %s", (_, script, expected) => {
  expect(play(script).coil).toBe(expected);
});

it.each([
  ["PZZE", "PXX1000E"],
  ["helloE", "PXX1000E"],
  ["PCP011E", "PXX1001E"],
  ["PCP001E", "PXX1001E"],
  ["PSA1E", "PXX1001E"],
  ["PLS0011E", "PXX1001E"],
  ["PWA11000000000000E", "PXX1001E"],
  ["PCB5E PRSE", "PRSNEPRS0XEPRS1LE"],
  ["+35 +35 PSA0E", `PSW0351EPSA0${"0".repeat(34)}1E`],
])("answers %s with %s", (script, replies) => {
  expect(play(script).replies).toBe(replies);
});

it.each([
  ["PLC11012000001000100E 500", [100, 0, 50]],
  ["PLA11200000000E PLB1101010100000000200E 250", [150, 0, 50]],
  ["PLW110122550000000000002550010E 150", [0, 0, 255]],
  ["PLW110122550000000000002550010E 250", [255, 0, 0]],
  ["PLW110132550000000000002550010E 999", [0, 0, 255]],
  ["PLA11200000000E PLW110102550000000000002550010E", [0, 0, 0]],
])("after %s shows %j", (script, colour) => {
  expect(play(script).nano.pixel(1, 1, 1)).toEqual(colour);
});

it("turns everything off when the watchdog is not fed, and lets no rule fire after", () => {
  const busy = `PWS1000E ${rule(4)} +7 PSC01115E PLO11E PLA11255255255E 900 PWDE 999`;
  const state = ({ nano }) => [
    nano.coils(0)[0],
    nano.servo(0, 11),
    nano.leds(1).length,
    nano.pixel(1, 1, 9)[0],
    nano.isWatching,
  ];
  expect(state(play(busy))).toEqual([20, 15, 40, 255, true]);
  const starved = play(`${busy} 1 -7 500 +7`);
  expect(state(starved)).toEqual([0, undefined, 0, 0, false]);
  expect(starved.replies).toContain("PWDEPWTE");
  expect(state(play(`${busy} PWFE 5000`))[0]).toBe(20);
});
