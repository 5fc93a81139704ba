import type { Preferences } from "../../backend/protocol.ts";
import { ask } from "./host.ts";

class PreferencesMirror {
  current = $state.raw<Preferences>({});

  change(change: Preferences): void {
    this.current = { ...this.current, ...change };
    void ask("setPreferences", $state.snapshot(change));
  }
}

export const preferences = new PreferencesMirror();
