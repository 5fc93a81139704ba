import { scalar } from "../../../modelling/arrays/array.ts";
import { DataMistake, Mistake, Unsupported } from "../../../modelling/mistake.ts";
import type { Call } from "../../interpreter/call.ts";
import { Instance, type Value } from "../../values/value.ts";

/** Names and units, which change no number. They are accepted, and not kept. */
const LABELS =
  /^((input|output|state)(names?|unit|group)|(in|out|st)name|u|y|name|notes|userdata|timeunit)$/;
/** What a system here cannot have. They are accepted only as zero or empty. */
const ABSENT = /^((input|output|internal|io)delay|iodelaymatrix|e)$/;

/** A linear system. As in MATLAB, the names of its properties ignore case. */
export abstract class System extends Instance {
  readonly description = "a system";
  readonly remedy = "work with the matrices from ssdata";

  /** Ts is 0 in continuous time, and −1 for a period that is not given. */
  constructor(readonly Ts: number) {
    super();
    if (!(Ts >= 0 || Ts === -1)) throw new DataMistake("the period Ts must be positive, 0 or -1");
  }

  /** Both take a name in lower case, and give undefined for one that the class lacks. */
  protected abstract property(name: string): Value | undefined;
  protected abstract withProperty(name: string, value: Value): System | undefined;

  override field(name: string): Value {
    const key = name.toLowerCase();
    return key === "ts"
      ? scalar(this.Ts)
      : (this.property(key) ?? this.refuse(`the property ${name}`));
  }

  override withField(name: string, value: Value): System {
    const key = name.toLowerCase();
    const isNothing = value.kind === "numeric" && value.items.every((x) => x === 0 && key !== "e");
    if (LABELS.test(key) || (ABSENT.test(key) && isNothing)) return this;
    if (ABSENT.test(key))
      throw new Unsupported(
        `${name} is not supported, as a system here has no delay and no descriptor matrix; put it into A, B, C and D`,
      );
    return this.withProperty(key, value) ?? this.refuse(`the property ${name}`);
  }

  /** `eig(sys)` is its poles. */
  override get delegates(): Record<string, string> {
    return { eig: "pole" };
  }

  /** Sets the pairs of a name and a value that a call has from operand `first` on. */
  withPairs(call: Call, first: number): System {
    const [name, value] = [call.text(first), call.operands.at(first + 1)];
    if (first >= call.operands.length) return this;
    if (!name || !value)
      throw new Mistake(`${call.name} needs pairs of a property's name and its value here`);
    return this.withField(name, value).withPairs(call, first + 2);
  }
}

/** The period, where operand `k` is one, and the operand after it. */
export function periodAt(call: Call, k: number): [Ts: number, next: number] {
  if (k >= call.operands.length || call.text(k) !== undefined) return [0, k];
  return [call.isSet(k) ? call.number(k) : -1, k + 1];
}
