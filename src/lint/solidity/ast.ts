// The parser's entry point does not export the types of its nodes.
export type * from "@solidity-parser/parser/dist/src/ast-types";
