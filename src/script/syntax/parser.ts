/** The parser of `.lmi` text, with highlight tags. It needs nothing of Node, so editors can use it. */
export { parser } from "./parser.generated.ts";
