import { it } from "vitest";
import { describeWith } from "#testing/conformance";
import { press, region, shows, usePlayground } from "./browser.js";

describeWith(["chromium"], "protocols", () => {
  const open = usePlayground();

  it("shows a message's bytes, refuses a bad one, and decodes a capture", async () => {
    const page = await open("#/protocol/pkone");
    await page.getByLabel("Message").fill('{"type":"pulse-coil","address":0,"coil":4}');
    await shows(page.locator(".bytes"), /PCP004E$/);
    await page.getByLabel("Message").fill('{"type":"pulse-coil","address":0,"coil":44}');
    await shows(page.getByRole("alert"), /coil/);
    await page.getByLabel("Capture", { exact: true }).fill("50 43 4e 45");
    await shows(region(page, "Decode a capture"), /get-controller/);
  });

  it("talks to a serial port", async () => {
    const mock = () => {
      const reply = (_, controller) => controller.enqueue(new TextEncoder().encode("PCNF99H7E"));
      const port = {
        ...(({ readable, writable }) => ({ readable, writable }))(
          new TransformStream({ transform: reply }),
        ),
        open() {},
        close() {},
      };
      Object.defineProperty(navigator, "serial", { value: { requestPort: () => port } });
    };
    const page = await open("#/protocol/pkone", { before: (each) => each.addInitScript(mock) });
    await press(page, "Connect a serial port…");
    await press(page, "Send to the real device");
    await shows(region(page, "Conversation"), /"firmware":"9.9"/);
    await press(page, "Disconnect");
    await page.getByText("Send to the simulator").waitFor();
  });
});
