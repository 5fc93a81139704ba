import { checkOption, choicesOf } from "../problem/check-options.ts";
import { DEFAULT_OPTIONS, type Direction, type Options } from "../problem/options.ts";
import { isNamedRule, withRule } from "../problem/rule.ts";
import { DIRECTION_NAMES, optionPhrase } from "../report/content/words.ts";
import { FIXED_COLUMNS } from "../report/study/csv.ts";
import type { Factor, LevelValue, Setting } from "../report/study/record.ts";
import { type Field, isRecord, suggestion } from "./checks.ts";
import { MOST_RUNS, tooMany } from "./problems.ts";

const NAMES = Object.keys(DEFAULT_OPTIONS) as (keyof Options)[];
const isOption = (name: string): name is keyof Options => Object.hasOwn(DEFAULT_OPTIONS, name);

type Given = Partial<Record<keyof Options, unknown>>;
type Level = Factor["levels"][0] & { given: Given };

/** Every combination of what is varied, with the first factor changing the slowest. */
export function settingsOf(
  options?: Field,
  vary?: Field,
): { factors: Factor[]; settings: Setting[] } {
  const fixed = options ? givenOf(options) : {};
  const owners = new Map<string, string>();
  const factors = (vary?.keys() ?? []).map((name) => {
    const field = vary!.at(name);
    const levels = levelsOf(name, field);
    for (const option of levels.flatMap(({ given }) => Object.keys(given))) {
      if ((owners.get(option) ?? name) !== name)
        throw field.error(`${option} is varied by "${owners.get(option)}" already`);
      owners.set(option, name);
    }
    return { name, levels };
  });
  if (factors.reduce((product, { levels }) => product * levels.length, 1) > MOST_RUNS)
    throw tooMany(vary!);
  const combinations = factors.reduce<number[][]>(
    (earlier, { levels }) => earlier.flatMap((start) => levels.map((_, k) => [...start, k])),
    [[]],
  );
  const settings = combinations.map((levels) => {
    const given = factors.reduce(
      (all, factor, k) => ({ ...all, ...factor.levels[levels[k]].given }),
      fixed,
    );
    const complete = () => ({ levels, ...withRule(given) });
    return (vary ?? options)?.checked(complete) ?? complete();
  });
  return {
    factors: factors.map(({ name, levels }) => ({
      name,
      levels: levels.map(({ value, label, phrase }) => ({ value, label, phrase })),
    })),
    settings,
  };
}

function levelsOf(name: string, list: Field): Level[] {
  const labelOf = ({ label }: Level) => label;
  if (isOption(name)) return list.distinct((item) => optionLevel(name, item), labelOf);
  if (!Array.isArray(list.value) || !list.value.some(isRecord))
    throw list.error(`there is no such option; ${suggestion(name, NAMES)}`);
  if ([...FIXED_COLUMNS, "setting"].includes(name) || !/^\p{L}/u.test(name))
    throw list.error("a group's name must begin with a letter, and be no other column's");
  return list.distinct(groupLevel, labelOf);
}

function optionLevel(name: keyof Options, item: Field): Level {
  const given = oneOption(name, item);
  const value = isNamedRule(item.value) ? item.value.rule : (item.value as LevelValue);
  const plain = typeof value === "number" && value < 1e-3 ? value.toExponential() : value;
  const label =
    name === "direction" ? DIRECTION_NAMES[value as Direction] : String(plain ?? "none");
  return { value, label, phrase: phraseOf(given), given };
}

function groupLevel(item: Field): Level {
  const given = givenOf(item, ["name"]);
  const label = item.at("name").optional()?.text() ?? (phraseOf(given) || "defaults");
  return { value: label, label, phrase: label, given };
}

function phraseOf(given: Given): string {
  const options = { ...DEFAULT_OPTIONS, ...given } as Options;
  const rule = isNamedRule(given.step) ? given.step.rule : undefined;
  return NAMES.filter((name) => name in given)
    .map((name) => optionPhrase({ ...options, rule }, name))
    .join(", ");
}

function givenOf(field: Field, others: string[] = []): Given {
  const names = field.keys([...NAMES, ...others]).filter(isOption);
  return names.reduce((given, name) => ({ ...given, ...oneOption(name, field.at(name)) }), {});
}

function oneOption(name: keyof Options, field: Field): Given {
  const choices = choicesOf(name);
  if (name === "step" && isNamedRule(field.value)) field.keys(["rule"]);
  else if (choices) field.oneOf(choices);
  else field.checked(() => checkOption(name, field.value));
  return { [name]: field.value };
}
