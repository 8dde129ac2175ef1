export * from "./amounts";
export * from "./sdk";
