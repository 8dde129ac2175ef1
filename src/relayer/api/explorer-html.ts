// A clone builds the page from its sources, so that it is never out of date. `npm run build` replaces this module with
// one that returns the finished page.
import { createRequire } from "node:module";

/** The explorer as one document, with its style and its script inside. */
export function explorerHtml(): string {
  // Through the package's own name, since the command runs from a bundle in another folder.
  const requireFromRoot = createRequire(createRequire(__filename).resolve("goliath-bridge/package.json"));
  return (requireFromRoot("./scripts/build/bundle-explorer.cjs") as { bundleExplorer(): string }).bundleExplorer();
}
