import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { scratchFolder } from "#testing/scratch";
import { checkLinks } from "../scripts/links.js";
import { linkBack, renderFolder, renderGuide } from "../scripts/site-pages.js";

const scratch = scratchFolder();

function folderOf(files) {
  const folder = mkdtempSync(scratch.path("site-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

function problemsOf(html) {
  const folder = folderOf({
    "index.html": "<h1 id=top>",
    "icons.svg": '<svg><g id="star"/></svg>',
    "guide/a b.html": '<a name="é">',
    "guide/examples/a.s": "hlt",
    "guide/page.html": `<p id="own">${html}`,
  });
  return checkLinks(folder, { "index.html": ["/inspect"] }).problems;
}

it.each([
  ...["../index.html#top", "..", "../#/inspect", "", "#", "#own", "?x=1&amp;y=2#own"],
  ...["a%20b.html#%C3%A9", "examples/a.s", "../icons.svg#star", "https://example.org/none"],
])("follows the link %j", (href) => {
  expect(problemsOf(`<a href="${href}">`)).toEqual([]);
});

it.each([
  ['<a href="none.html">', "none.html, which is no page or file"],
  ['<a href="examples">', "examples, which is no page or file"],
  ['<a href="examples/">', "examples/, which is no page or file"],
  ['<a href="Page.html">', "Page.html, which is no page or file"],
  ["<img src=none.png>", "none.png, which is no page or file"],
  ['<a href="#other">', "#other, which has no such anchor"],
  ['<a href="../index.html#/none">', "../index.html#/none, which has no such anchor"],
  ['<svg><use href="../icons.svg#moon"/></svg>', "../icons.svg#moon, which has no such anchor"],
  ['<a href="../../index.html">', "../../index.html, which is outside the site"],
  ['<a href="/index.html">', "/index.html, which is outside the site"],
])("reports %s", (html, problem) => {
  expect(problemsOf(html)).toEqual([`guide/page.html links to ${problem}`]);
});

it("takes no text for a link or an anchor", () => {
  const quoted = '<pre>&lt;a href="none.html" id="x"></pre><!-- <a href="none.html"> -->';
  expect(problemsOf(`${quoted}<a href="#x">`)).toHaveLength(1);
});

it("gives a folder a page, which shows its text files as text", () => {
  const folder = folderOf({ "a.s": "<b>bold</b>", "b #.bin": Uint8Array.of(0, 1) });
  const html = renderFolder("guide/x/index.html", "x", folder);
  expect(html).toContain("<pre>&lt;b&gt;bold&lt;/b&gt;</pre>");
  expect(html).toContain('<a href="b%20%23.bin" download>b #.bin</a></h2></main>');
});

it("gives headings that are alike anchors that differ", () => {
  const html = renderGuide("guide/a.html", "# A\n## `b` c\n## b c", (href) => href, []);
  expect(html.match(/(?<=id=")[^"]+/g)).toEqual(["a", "b-c", "b-c-1"]);
});

it("links an API page back, and refuses one that has no place for that", () => {
  const html = linkBack("api/types/a.html", '<div id="tsd-toolbar-links"></div>', "guide/a.html");
  expect(html.match(/(?<=href=")[^"]+/g)).toEqual(["../../index.html", "../../guide/a.html"]);
  expect(() => linkBack("api/a.html", "<div></div>")).toThrow("no toolbar");
});
