import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";

import { z } from "zod";

import type { Server } from "../../http/server";
import { explorerHtml } from "../explorer-html";
import { EXPLORER_PATHS } from "../paths";

interface Page {
  html: string;
  gzipped: Buffer;
  headers: Record<string, string> & { etag: string };
}

function sha256(text: string): string {
  return createHash("sha256").update(text).digest("base64");
}

/** Only the page's own script and style apply, they reach only this server, and no text can become markup. */
function policyFor(html: string): string {
  const hashOf = (tag: string): string =>
    `'sha256-${sha256(new RegExp(`<${tag}>([^]*)</${tag}>`).exec(html)?.[1] ?? "")}'`;
  return [
    "default-src 'none'",
    `script-src ${hashOf("script")}`,
    `style-src ${hashOf("style")}`,
    "img-src data:",
    "connect-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
  ].join("; ");
}

function prepare(html: string): Page {
  const headers = {
    "content-type": "text/html; charset=utf-8",
    "content-security-policy": policyFor(html),
    // The page's own address has whatever was searched for.
    "referrer-policy": "no-referrer",
    "cache-control": "no-cache",
    etag: `W/"${sha256(html)}"`,
    vary: "accept-encoding",
  };
  return { html, gzipped: gzipSync(html), headers };
}

/** The explorer is one document, the same for every request: its script reads `?q=`. */
export function registerExplorerPage(app: Server): void {
  let page: Page | undefined;
  const schema = {
    operationId: "getExplorer",
    summary: "A page for people, with transfers and backing. ?q= takes a hash, an id or an address",
    response: { 200: { description: "The page", content: { "text/html": { schema: z.unknown() } } } },
  };
  app.get<{ Reply: unknown }>(EXPLORER_PATHS.explorer, { schema }, ({ headers }, reply) => {
    page ??= prepare(explorerHtml());
    reply.headers(page.headers);
    if (headers["if-none-match"] === page.headers.etag) return reply.status(304).send();
    const takesGzip = /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(String(headers["accept-encoding"]));
    return takesGzip ? reply.header("content-encoding", "gzip").send(page.gzipped) : reply.send(page.html);
  });
}
