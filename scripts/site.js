// Builds site/: the playground, the guides and package READMEs as pages, and the API reference.
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, posix, relative, sep } from "node:path";
import MarkdownIt from "markdown-it";
import { buildPlayground } from "./playground.js";
import { listPackages, root } from "./workspace.js";

const site = join(root, "site");
const markdown = new MarkdownIt();
const guides = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
const readmes = listPackages().map(
  ({ folder }) => `${relative(root, folder).replaceAll(sep, "/")}/README.md`,
);
const pages = ["README.md", ...guides.map((name) => `docs/${name}`), ...readmes];

/** @type {(source: string) => string} */
const pageOf = (source) =>
  `guide/${source.replace(/README\.md$/, "index.md").replace(/\.md$/, ".html")}`;

/**
 * Where a link of the repository leads on the site. Any other file that it names is copied.
 * @param {string} source
 * @param {string} href
 * @returns {string}
 */
function follow(source, href) {
  if (/^(\w+:|#)/.test(href)) return href;
  const [path, anchor = ""] = href.split(/(?=#)/);
  const target = posix.join(posix.dirname(source), path);
  if (!existsSync(join(root, target)))
    throw new Error(`${source} links to ${href}, which does not exist`);
  const page = pages.find((each) => each === target || each === posix.join(target, "README.md"));
  if (!page) cpSync(join(root, target), join(site, "guide", target), { recursive: true });
  return (
    posix.relative(posix.dirname(pageOf(source)), page ? pageOf(page) : `guide/${target}`) + anchor
  );
}

/**
 * @param {string} source
 * @returns {string}
 */
function render(source) {
  // With HTML turned off, markdown-it would print a comment.
  const text = readFileSync(join(root, source), "utf8").replace(/^<!--.*-->$/gm, "");
  const tokens = markdown.parse(text, {});
  tokens.forEach((token, index) => {
    if (token.type === "heading_open") {
      token.attrSet(
        "id",
        tokens[index + 1].content
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
    }
    for (const child of token.children ?? []) {
      const name = child.type === "image" ? "src" : "href";
      const href = child.attrGet(name);
      if (href) child.attrSet(name, follow(source, String(href)));
    }
  });
  const top = posix.relative(posix.dirname(pageOf(source)), ".");
  const links = [
    ["Systems", "index.html"],
    ["Inspect", "index.html#/inspect"],
    ["Guides", "guide/index.html"],
    ["API", "api/index.html"],
  ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${markdown.utils.escapeHtml(tokens[1].content)}</title>
<link rel="icon" href="${top}/icon.svg">
<link rel="stylesheet" href="${top}/style.css">
<header class="top"><a class="brand" href="${top}/index.html">@vm</a>
<nav>${links.map(([name, href]) => `<a href="${top}/${href}">${name}</a>`).join("")}</nav></header>
<main class="prose">${markdown.renderer.render(tokens, markdown.options, {})}</main>
</html>
`;
}

rmSync(site, { recursive: true, force: true });
await buildPlayground(site, true);
cpSync(join(root, "docs/api"), join(site, "api"), { recursive: true });
for (const source of pages) {
  const path = join(site, pageOf(source));
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, render(source));
}
console.log(`built site/ with ${pages.length} pages`);
