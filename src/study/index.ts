// What a host needs to run a study, for one that loads it on demand.
export { planOfFile } from "./file.ts";
export { Journal, journalPathOf } from "./journal.ts";
export { locatorIn } from "./locate.ts";
export { planOf } from "./plan.ts";
export { checkedRecipe } from "./problems.ts";
export { completeStudy } from "./run.ts";
export { Study } from "./study.ts";
