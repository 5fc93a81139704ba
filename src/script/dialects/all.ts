import { Language } from "../interpreter/language.ts";
import { CONTROL } from "./control/dialect.ts";
import { CVX } from "./cvx/dialect.ts";
import { LMI_LAB } from "./lmi-lab/dialect.ts";
import { CONVEX_FUNCTIONS, MATLAB } from "./matlab.ts";
import { YALMIP } from "./yalmip/dialect.ts";

export const LANGUAGE = new Language()
  .register(MATLAB)
  .register(CONTROL)
  .register(CONVEX_FUNCTIONS)
  .register(CVX)
  .register(YALMIP)
  .register(LMI_LAB);
