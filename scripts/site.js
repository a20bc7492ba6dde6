// Builds site/: the playground, the guides and package READMEs as pages, and the API reference.
// It fails if any page has a broken link.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, posix, relative, sep } from "node:path";
import { checkLinks, listFiles } from "./links.js";
import { buildPlayground } from "./playground.js";
import { linkBack, renderFolder, renderGuide } from "./site-pages.js";
import { listPackages, listPublished, root } from "./workspace.js";

/** The playground's pages that a guide may link to. They are anchors of its one document. */
const ROUTES = { "index.html": ["/", "/inspect"] };

const site = join(root, "site");
const guides = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
/** @type {(item: { folder: string }) => string} */
const readmeOf = ({ folder }) => `${relative(root, folder).replaceAll(sep, "/")}/README.md`;
const sources = [
  "README.md",
  ...guides.map((name) => `docs/${name}`),
  ...listPackages().map(readmeOf),
];
const published = listPublished();

/** @type {(source: string) => string} */
const pageOf = (source) =>
  `guide/${source.replace(/README\.md$/, "index.md").replace(/\.md$/, ".html")}`;

/**
 * @param {string} page
 * @param {string} html
 * @returns {void}
 */
function write(page, html) {
  mkdirSync(dirname(join(site, page)), { recursive: true });
  writeFileSync(join(site, page), html);
}

/**
 * Where a link of the repository leads on the site.
 * @param {string} source
 * @param {string} href
 * @returns {string}
 */
function follow(source, href) {
  if (/^(\w+:|#)/.test(href)) return href;
  const [path, anchor = ""] = href.split(/(?=#)/);
  const target = posix.join(posix.dirname(source), decodeURIComponent(path));
  const guide = sources.find((each) => each === target || each === posix.join(target, "README.md"));
  const page = guide ? pageOf(guide) : copy(target);
  return encodeURI(posix.relative(posix.dirname(pageOf(source)), page)) + anchor;
}

/**
 * Copies a file or a folder that is no guide, and gives its path on the site. A folder gets a page.
 * One that does not exist is left for the check of the links to report.
 * @param {string} target
 * @returns {string}
 */
function copy(target) {
  const [original, path] = [join(root, target), posix.join("guide", target)];
  if (target.startsWith("..") || !existsSync(original)) return path;
  cpSync(original, join(site, path), { recursive: true });
  if (!statSync(original).isDirectory()) return path;
  const page = posix.join(path, "index.html");
  write(page, renderFolder(page, target.split("/").filter(Boolean).slice(-2).join("/"), original));
  return page;
}

/** @returns {void} */
function writeGuides() {
  for (const source of sources) {
    const name = published.find((each) => readmeOf(each) === source)?.name;
    /** @type {[string, string][]} */
    const related = name ? [["API reference", `api/modules/_vm_${name}.html`]] : [];
    const text = readFileSync(join(root, source), "utf8");
    write(
      pageOf(source),
      renderGuide(pageOf(source), text, (href) => follow(source, href), related),
    );
  }
}

/** @returns {void} */
function writeReference() {
  cpSync(join(root, "docs/api"), join(site, "api"), { recursive: true });
  for (const name of listFiles(join(site, "api")).filter((each) => each.endsWith(".html"))) {
    const page = `api/${name}`;
    const owner = published.find((each) => name.includes(`/_vm_${each.name}.`));
    const html = readFileSync(join(site, page), "utf8");
    write(page, linkBack(page, html, owner && pageOf(readmeOf(owner))));
  }
}

rmSync(site, { recursive: true, force: true });
await buildPlayground(site, true);
writeReference();
writeGuides();
const { pageCount, linkCount, problems } = checkLinks(site, ROUTES);
for (const problem of problems) console.error(problem);
console.log(
  `site/ has ${pageCount} pages and ${linkCount} links, of which ${problems.length} are broken`,
);
if (problems.length > 0) process.exitCode = 1;
