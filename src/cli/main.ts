#!/usr/bin/env node
import { reportError, runProgram } from "./program";

// Node would print each of the error's fields, which libraries fill with requests and URLs.
process.on("uncaughtException", (error: unknown) => {
  reportError(error);
  console.error(error instanceof Error ? (error.stack?.match(/^ {4}at .*/gm)?.join("\n") ?? "") : "");
  process.exit(1);
});

void runProgram(process.argv.slice(2));
