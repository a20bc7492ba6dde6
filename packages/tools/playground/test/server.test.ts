import { once } from "node:events";
import { request } from "node:http";
import { expect, it } from "vitest";
import { vm } from "#testing/command";
import { servePlayground } from "./browser.js";

const server = servePlayground();

async function statusOf(path, method = "GET") {
  const [response] = await once(request(server.url, { path, method }).end(), "response");
  return response.resume().statusCode;
}

it("listens on loopback, and serves its own folder and nothing else", async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect([await statusOf("/"), await statusOf("/main.js?x"), await statusOf("/", "POST")]).toEqual([
    200, 200, 405,
  ]);
  for (const path of ["/../vm.cjs", "/%2e%2e/vm.cjs", "/..\\vm.cjs", "/examples/", "/%"])
    expect(await statusOf(path)).toBe(404);
});

it("says when its port is taken", () => {
  const { status, stderr } = vm(["playground", "--port", new URL(server.url).port]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("it is in use")]);
});
