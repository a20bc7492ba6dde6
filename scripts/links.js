// Checks the links of a folder of static pages, as a host that only serves files would follow them.
import { readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { Parser } from "htmlparser2";

/** @typedef {{ links: string[], anchors: Set<string> }} Page */

/** The site may be served from any folder of a host, so a link must not lead above this one. */
const BASE = "https://site.invalid/site/";
const PAGE = /\.(html|svg)$/;
const LINK_ATTRIBUTES = ["href", "xlink:href", "src"];

/**
 * Follows every link of every page. Links to other sites are not followed.
 * @param {string} folder
 * @param {Record<string, string[]>} routes The anchors that a page's script answers to, by its path.
 * @returns {{ pageCount: number, linkCount: number, problems: string[] }}
 */
export function checkLinks(folder, routes = {}) {
  const files = new Set(listFiles(folder));
  const pages = new Map(
    [...files]
      .filter((path) => PAGE.test(path))
      .map((path) => [path, readPage(join(folder, path))]),
  );
  for (const [path, anchors] of Object.entries(routes))
    for (const anchor of anchors) pages.get(path)?.anchors.add(anchor);

  /** @type {(from: string, link: string) => string | undefined} */
  const findFault = (from, link) => {
    if (/^([a-z][\w+.-]*:|\/\/)/i.test(link)) return undefined;
    const url = new URL(link, BASE + from.split("/").map(encodeURIComponent).join("/"));
    if (!url.href.startsWith(BASE)) return "which is outside the site";
    const [written, anchor] = [url.pathname.slice("/site/".length), url.hash.slice(1)].map(decode);
    const path = [written, `${written.replace(/(?<=[^/])$/, "/")}index.html`].find((each) =>
      files.has(each),
    );
    if (path === undefined) return "which is no page or file";
    return anchor === "" || pages.get(path)?.anchors.has(anchor)
      ? undefined
      : "which has no such anchor";
  };

  const problems = [...pages].flatMap(([path, { links }]) =>
    [...new Set(links)].flatMap((link) => {
      const fault = findFault(path, link);
      return fault ? `${path} links to ${link}, ${fault}` : [];
    }),
  );
  const linkCount = [...pages.values()].reduce((sum, { links }) => sum + links.length, 0);
  return { pageCount: pages.size, linkCount, problems };
}

/**
 * The files in a folder and below it, by their paths with `/`.
 * @param {string} folder
 * @returns {string[]}
 */
export function listFiles(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => relative(folder, join(parentPath, name)).replaceAll(sep, "/"))
    .sort();
}

/**
 * @param {string} path
 * @returns {Page}
 */
function readPage(path) {
  /** @type {Page} */
  const page = { links: [], anchors: new Set() };
  const parser = new Parser({
    onopentag(tag, attributes) {
      for (const [name, value] of Object.entries(attributes)) {
        if (LINK_ATTRIBUTES.includes(name)) page.links.push(value.trim());
        if (name === "id" || (name === "name" && tag === "a")) page.anchors.add(value);
      }
    },
  });
  parser.end(readFileSync(path, "utf8"));
  return page;
}

/**
 * @param {string} text
 * @returns {string}
 */
function decode(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
