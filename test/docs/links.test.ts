import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

import { expect } from "chai";

import { filesIn, read, ROOT } from "./support";

const PAGES = ["README.md", ...filesIn("docs", /\.md$/)];
const CODE_FOLDERS = ["src", "scripts", "test", "contracts", "deploy", "monitoring", "examples"];

const proseOf = (page) => read(page).replace(/^```.*?^```/gms, "");

/** As GitHub makes them from the headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

/** Each link is `{ from, path, anchor }`, with paths from the root. */
function expectToResolve(links) {
  expect(links).to.not.be.empty;
  const broken = links.filter(
    ({ path, anchor }) => !existsSync(join(ROOT, path)) || (anchor && !anchorsOf(path).includes(anchor)),
  );
  expect(broken.map(({ from, path, anchor = "" }) => `${from}: ${path}#${anchor}`)).to.eql([]);
}

describe("Links to the docs", () => {
  const links = PAGES.flatMap((from) =>
    [...proseOf(from).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, target, anchor]) => ({
      from,
      path: target ? join(dirname(from), target) : from,
      anchor,
    })),
  );

  it("resolve from every page", () => expectToResolve(links));

  it("resolve from comments, messages and alert rules", () => {
    const files = CODE_FOLDERS.flatMap((folder) => filesIn(folder, /\.(m?ts|tsx|[cm]js|sol|pml|yml)$/));
    const mentions = files.flatMap((from) =>
      [...read(from).matchAll(/\b(docs\/[\w-]+\.md)(?:#([\w-]+))?/g)].map(([, path, anchor]) => ({
        from,
        path,
        anchor,
      })),
    );
    expectToResolve(mentions);
  });

  it("reach every page from the README", () => {
    const linked = links.filter(({ from }) => from === "README.md").map(({ path }) => path);
    expect(PAGES.slice(1).filter((page) => !linked.includes(page))).to.eql([]);
  });
});
