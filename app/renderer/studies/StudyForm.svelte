<script lang="ts">
  import Play from "@lucide/svelte/icons/play";
  import Square from "@lucide/svelte/icons/square";
  import X from "@lucide/svelte/icons/x";
  import { DEFAULT_OPTIONS, type Options } from "../../../src/problem/options.ts";
  import { counted } from "../../../src/report/content/numbers.ts";
  import { DIRECTION_NAMES } from "../../../src/report/content/words.ts";
  import * as explain from "../setup/explanations.ts";
  import { faultText } from "../state/host.ts";
  import { keysOf } from "../state/keyboard.ts";
  import type { StudyTab } from "../state/study.svelte.ts";
  import ProblemList from "./ProblemList.svelte";
  import TextField from "./TextField.svelte";
  import { parseList, valuesOf, withValues } from "./values.ts";

  const { tab, isComplete }: { tab: StudyTab; isComplete: boolean } = $props();
  const { study, isRunning } = $derived(tab);
  const { fault } = $derived(tab.state);
  const groups = $derived(
    Object.entries(study.vary ?? {}).filter(([name]) => !(name in DEFAULT_OPTIONS)),
  );

  type Ticks = [value: unknown, text: string][];
  const ticksOf = (choices: explain.Choices): Ticks =>
    Object.entries(choices).map(([value, [text]]) => [value, text]);
  const YES_NO: Ticks = [[true, "Yes"], [false, "No"]]; // prettier-ignore

  const set = (name: string, values: unknown[]) => tab.edit(withValues(study, name, values));

  /** The last tick cannot be taken away. */
  function toggle(name: keyof Options, ticks: Ticks, value: unknown, box: HTMLInputElement) {
    const chosen = valuesOf(study, name);
    const values = ticks
      .map(([each]) => each)
      .filter((each) => (each === value ? box.checked : chosen.includes(each)));
    if (values.length > 0) set(name, values);
    else box.checked = true;
  }
</script>

{#snippet ticked(name: keyof Options, legend: string, ticks: Ticks)}
  <fieldset>
    <legend>{legend}</legend>
    <div class="ticks">
      {#each ticks as [value, text] (text)}
        <label class="tick">
          <input
            type="checkbox"
            checked={valuesOf(study, name).includes(value)}
            onchange={(event) => toggle(name, ticks, value, event.currentTarget)}
          />{text}
        </label>
      {/each}
    </div>
  </fieldset>
{/snippet}

{#snippet listed(name: keyof Options, label: string)}
  <TextField
    {label}
    value={valuesOf(study, name).join(", ")}
    onchange={(text) => set(name, parseList(text))}
  />
{/snippet}

<form aria-label="Study" onsubmit={(event) => (event.preventDefault(), tab.compare())}>
  <!-- It scrolls, which the keyboard must be able to do while the fields are disabled. -->
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="fields" role="group" aria-label="Problems and options" tabindex="0">
    <fieldset class="stack" disabled={isRunning}>
      <TextField
        label="Title"
        value={study.title}
        placeholder="optional"
        onchange={(text) => tab.edit({ title: text.trim() || undefined })}
      />
      <h2 class="eyebrow">Problems</h2>
      <ProblemList {tab} />

      <h2 class="eyebrow">Options</h2>
      <p class="muted">Tick or list several values to vary an option.</p>
      {@render ticked("direction", "Direction", Object.entries(DIRECTION_NAMES))}
      {@render ticked("step", "Step rule", ticksOf(explain.STEP_CHOICES))}
      {@render ticked("method", "Method", ticksOf(explain.METHOD_CHOICES))}
      {@render listed("tolerance", "Tolerance")}
      {#each groups as [name, levels] (name)}
        <div class="row">
          <span class="clipped" title={JSON.stringify(levels)}>
            {name}: {counted(levels.length, "group")} of options
          </span>
          <button
            type="button"
            class="icon push"
            aria-label="Do not vary {name}"
            onclick={() => set(name, [])}
          >
            <X />
          </button>
        </div>
      {/each}
      <label
        class="tick"
        title="Runs take turns, and short ones are repeated. Otherwise they share the cores."
      >
        <input
          type="checkbox"
          checked={study.timed}
          onchange={() => tab.edit({ timed: !study.timed || undefined })}
        />Fair times, one run at a time
      </label>
      <details>
        <summary class="eyebrow">More</summary>
        <div class="stack">
          {@render ticked("precision", "Precision", ticksOf(explain.PRECISION_CHOICES))}
          {@render ticked("start", "Start", ticksOf(explain.START_CHOICES))}
          {@render ticked("presolve", "Presolve", YES_NO)}
          {@render ticked("verify", "Prove answers", YES_NO)}
          {@render ticked("form", "Form", ticksOf(explain.FORM_CHOICES))}
          {#each explain.NUMBER_FIELDS as [name, label] (name)}{@render listed(name, label)}{/each}
        </div>
      </details>
    </fieldset>
  </div>

  <div class="stack actions">
    {#if fault}<p class="error" role="alert">{fault.file ? faultText(fault) : fault.reason}</p>{/if}
    <div class="row">
      <button
        class="primary large"
        title="Make the runs that are missing ({keysOf('run')})"
        disabled={isRunning}
      >
        <Play />Run
      </button>
      <button
        type="button"
        class="large"
        title={keysOf("cancel")}
        disabled={!isRunning}
        onclick={() => tab.cancel()}
      >
        <Square />Cancel
      </button>
    </div>
    {#if isComplete && !isRunning}
      <button type="button" class="quiet" onclick={() => tab.compare(true)}>
        Make all runs again
      </button>
    {/if}
  </div>
</form>

<style>
  form {
    display: flex;
    flex: none;
    flex-direction: column;
    width: clamp(204px, 24vw, 290px);
    border-right: 1px solid var(--line);
    background: var(--surface);
  }
  .fields {
    flex: 1;
    padding: 12px 12px 14px;
    overflow: auto;
    outline-offset: -2px;
  }
  .fields :global(label:not(.tick)) {
    display: grid;
    grid-template-columns: var(--label-columns, 2fr minmax(0, 3fr));
    gap: 4px;
    align-items: center;
  }
  legend {
    margin-bottom: 2px;
    font-weight: 500;
  }
  .ticks {
    display: flex;
    flex-wrap: wrap;
    gap: 0 12px;
  }
  .tick {
    display: flex;
    gap: 5px;
    align-items: center;
    min-height: 24px;
  }
  p.muted {
    margin-top: -6px;
    font-size: 11.5px;
  }
  details .stack {
    margin-top: 10px;
  }
  .actions {
    gap: 6px;
    padding: 12px 10px;
    border-top: 1px solid var(--line);
  }
  .actions button {
    padding-inline: 8px;
  }
  .primary {
    flex: 1;
  }
</style>
