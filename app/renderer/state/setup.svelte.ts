import { completeOptions } from "../../../src/problem/check-options.ts";
import {
  DEFAULT_OPTIONS,
  type Direction,
  DIRECTIONS,
  hasDirection,
  type Options,
} from "../../../src/problem/options.ts";
import type { Preferences } from "../../backend/protocol.ts";
import { sentence } from "./host.ts";
import { preferences } from "./preferences.svelte.ts";

const DEFAULT_DIRECTIONS: Direction[] = ["hkm", "nt"];

/** What the next runs of a tab will be. A field that is being typed in may hold anything. */
export class Setup {
  options = $state<Record<keyof Options, string | number | boolean | null>>({ ...DEFAULT_OPTIONS });
  directions = $state(DEFAULT_DIRECTIONS);

  /** In the order in which they are listed, however they were ticked. */
  readonly ticked = $derived(DIRECTIONS.filter((direction) => this.directions.includes(direction)));
  readonly runs = $derived(
    (hasDirection(this.options) ? this.ticked : [DEFAULT_OPTIONS.direction]).map((direction) => ({
      ...this.options,
      direction,
    })),
  );
  readonly mistake = $derived(mistakeIn(this.runs));
  readonly isDefault = $derived(
    String(this.ticked) === String(DEFAULT_DIRECTIONS) &&
      Object.entries(DEFAULT_OPTIONS).every(
        ([name, value]) => this.options[name as keyof Options] === value,
      ),
  );

  readonly chosen = $derived({ directions: this.ticked, options: { ...this.options } });

  constructor(chosen: Pick<Preferences, "directions" | "options">) {
    this.load(chosen);
  }

  /** Makes these the settings of new tabs. */
  remember(): void {
    if (!this.mistake) preferences.change(this.chosen);
  }

  load({ directions = DEFAULT_DIRECTIONS, options }: Pick<Preferences, "directions" | "options">) {
    this.options = { ...DEFAULT_OPTIONS, ...options, direction: DEFAULT_OPTIONS.direction };
    this.directions = directions;
  }
}

function mistakeIn(runs: Setup["options"][]): string | undefined {
  if (runs.length === 0) return "Tick at least one direction.";
  try {
    completeOptions(runs[0]);
    return undefined;
  } catch (error) {
    const words = (error as Error).message.replace(/^\w+/, (key) =>
      key.replace(/[A-Z]/g, " $&").toLowerCase(),
    );
    return sentence(words);
  }
}
