#!/usr/bin/env node
import { CommanderError } from "commander";

import { messageOf } from "../amounts/errors";
import { harmless } from "../operator/terminal";
import { createProgram } from "./program";

function report(error: unknown): void {
  console.error(`goliath-bridge: ${harmless(messageOf(error))}`);
}

// Node would print each of the error's fields, which libraries fill with requests and URLs.
process.on("uncaughtException", (error: unknown) => {
  report(error);
  console.error(error instanceof Error ? (error.stack?.match(/^ {4}at .*/gm)?.join("\n") ?? "") : "");
  process.exit(1);
});

createProgram(process.argv.slice(2))
  .parseAsync()
  .catch((error: unknown) => {
    // Commander has printed its own complaint, or the help.
    if (!(error instanceof CommanderError)) report(error);
    process.exitCode = error instanceof CommanderError ? error.exitCode : 1;
  });
