// What the library needs of studies, which it loads on demand.
export { runGiven } from "./given.ts";
export { checkedRecipe } from "./problems.ts";
