// Makes the site's pages: a guide from its Markdown, a folder's list, and an API page that links back.
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import MarkdownIt from "markdown-it";
import { listFiles } from "./links.js";

/** @typedef {[name: string, path: string]} Link A link, by its path from the site's top. */

const markdown = new MarkdownIt();
const { escapeHtml } = markdown.utils;
const API_TOOLBAR = '<div id="tsd-toolbar-links">';

/** @type {Link[]} */
const SECTIONS = [
  ["Systems", "index.html"],
  ["Inspect", "index.html#/inspect"],
  ["Guides", "guide/index.html"],
  ["API", "api/index.html"],
];

/**
 * @param {string} page Its path on the site.
 * @param {string} text Its Markdown.
 * @param {(href: string) => string} follow Says where a link of the text leads on the site.
 * @param {Link[]} related What goes under its title.
 * @returns {string}
 */
export function renderGuide(page, text, follow, related) {
  // With HTML turned off, markdown-it would print a comment.
  const tokens = markdown.parse(text.replace(/^<!--.*-->$/gm, ""), {});
  /** @type {Map<string, number>} */
  const counts = new Map();
  tokens.forEach((token, index) => {
    if (token.type === "heading_open")
      token.attrSet("id", anchorOf(tokens[index + 1].content, counts));
    for (const child of token.children ?? []) {
      const name = child.type === "image" ? "src" : "href";
      const href = child.attrGet(name);
      if (href) child.attrSet(name, follow(String(href)));
    }
  });
  const body = markdown.renderer.render(tokens, markdown.options, {});
  const links = related.length > 0 ? `<p>${renderLinks(page, related)}</p>` : "";
  return frame(page, tokens[1].content, body.replace("</h1>", `</h1>${links}`));
}

/**
 * The page of a folder whose files lie beside it. It shows each that is text.
 * @param {string} page
 * @param {string} title
 * @param {string} folder
 * @returns {string}
 */
export function renderFolder(page, title, folder) {
  const sections = listFiles(folder).map((name) => {
    const text = readFileSync(join(folder, name), "utf8");
    const content = /[\0\ufffd]/.test(text) ? "" : `<pre>${escapeHtml(text)}</pre>`;
    const href = name.split("/").map(encodeURIComponent).join("/");
    return `<h2 id="${escapeHtml(name)}"><a href="${href}" download>${escapeHtml(name)}</a></h2>${content}`;
  });
  return frame(page, title, `<h1>${escapeHtml(title)}</h1>\n${sections.join("\n")}`);
}

/**
 * Puts links to the rest of the site in the toolbar of one of TypeDoc's pages.
 * @param {string} page
 * @param {string} html
 * @param {string | undefined} guide The page of the package that it is about, if it is about one.
 * @returns {string}
 */
export function linkBack(page, html, guide) {
  if (!html.includes(API_TOOLBAR)) throw new Error(`${page} has no toolbar for links`);
  /** @type {Link[]} */
  const links = [
    ["Playground", "index.html"],
    guide ? ["Guide", guide] : ["Guides", "guide/index.html"],
  ];
  // TypeDoc's own style hides them on a narrow screen.
  const shown = API_TOOLBAR.replace(">", ' style="display: flex">');
  return html.replace(API_TOOLBAR, shown + renderLinks(page, links));
}

/**
 * A heading's anchor as GitHub makes it, so that one link serves both.
 * @param {string} heading
 * @param {Map<string, number>} counts How often each anchor has come before.
 * @returns {string}
 */
function anchorOf(heading, counts) {
  const anchor = heading
    .toLowerCase()
    .replace(/[^\p{L}\w -]/gu, "")
    .replaceAll(" ", "-");
  const count = counts.get(anchor) ?? 0;
  counts.set(anchor, count + 1);
  return count === 0 ? anchor : `${anchor}-${count}`;
}

/**
 * @param {string} page
 * @param {Link[]} links
 * @returns {string}
 */
function renderLinks(page, links) {
  return links.map(([name, path]) => `<a href="${topOf(page)}/${path}">${name}</a>`).join("");
}

/** @type {(page: string) => string} */
const topOf = (page) => posix.relative(posix.dirname(page), ".");

/**
 * @param {string} page
 * @param {string} title
 * @param {string} body
 * @returns {string}
 */
function frame(page, title, body) {
  const top = topOf(page);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="${top}/icon.svg">
<link rel="stylesheet" href="${top}/style.css">
<header class="top"><a class="brand" href="${top}/index.html">@vm</a>
<nav>${renderLinks(page, SECTIONS)}</nav></header>
<main class="prose">${body}</main>
</html>
`;
}
