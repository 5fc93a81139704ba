<script lang="ts">
  import Play from "@lucide/svelte/icons/play";
  import Square from "@lucide/svelte/icons/square";
  import { allowsPaper, DIRECTIONS, hasDirection } from "../../../src/problem/options.ts";
  import { DIRECTION_NAMES } from "../../../src/report/content/words.ts";
  import { keysOf } from "../state/keyboard.ts";
  import type { Tab } from "../state/tab.svelte.ts";
  import * as explain from "./explanations.ts";
  import Field from "./Field.svelte";
  import InitialPoint from "./InitialPoint.svelte";

  const { tab }: { tab: Tab } = $props();
  const { setup, file } = $derived(tab);
  const hasNoRule = $derived(!allowsPaper(setup.options));

  /** An example's settings are its own, and would be odd defaults for the next file. */
  function remember() {
    if (!file.example) setup.remember();
  }

  function reset() {
    setup.load({});
    remember();
  }

  /** A double click must not count as the second Cancel, which gives up the iterate. */
  const cancel = ({ detail }: MouseEvent) => detail < 2 && tab.cancel();

  function submit(event: SubmitEvent) {
    event.preventDefault();
    void tab.compare();
  }
</script>

<form aria-label="Run settings" onsubmit={submit} onchange={remember}>
  <div class="stack fields">
    <div class="row heading">
      <h2 class="eyebrow" id="directions">Directions</h2>
      {#if !setup.isDefault}<button type="button" class="quiet push" onclick={reset}>
          Reset all
        </button>{/if}
    </div>
    <fieldset aria-labelledby="directions" disabled={!hasDirection(setup.options)}>
      {#each DIRECTIONS as direction (direction)}
        <div class="row direction">
          <label class="row">
            <input
              type="checkbox"
              value={direction}
              bind:group={setup.directions}
              aria-describedby="about-{direction}"
            />{DIRECTION_NAMES[direction]}
          </label>
          <span id="about-{direction}" class="muted push">
            {explain.DIRECTION_TEXTS[direction]}
          </span>
        </div>
      {/each}
    </fieldset>

    <h2 class="eyebrow">Settings</h2>
    <Field {setup} name="method" label="Method" choices={explain.METHOD_CHOICES} />
    {#if !file.initial}<Field
        {setup}
        name="start"
        label="Start"
        choices={explain.START_CHOICES}
      />{/if}
    <InitialPoint {file} />
    <Field
      {setup}
      name="step"
      label="Step rule"
      choices={explain.STEP_CHOICES}
      disabled={hasNoRule}
      text={hasNoRule ? "Only for the superlinear method." : undefined}
    />
    <Field
      {setup}
      name="tolerance"
      label="Tolerance"
      text="The largest error that counts as solved."
    />
    <Field {setup} name="precision" label="Precision" choices={explain.PRECISION_CHOICES} />
    <details>
      <summary class="eyebrow">More</summary>
      <div class="stack">
        <Field
          {setup}
          name="presolve"
          label="Presolve"
          text="Simplifies and scales the problem first."
        />
        <Field
          {setup}
          name="verify"
          label="Prove answers"
          text="With rounding errors accounted for."
        />
        <Field {setup} name="form" label="Form" choices={explain.FORM_CHOICES} />
        {#each explain.NUMBER_FIELDS as [name, label, text] (name)}<Field
            {setup}
            {name}
            {label}
            {text}
          />{/each}
      </div>
    </details>
  </div>

  <div class="stack actions">
    {#if setup.mistake}<p class="error" role="alert">{setup.mistake}</p>{/if}
    <div class="row">
      <button class="primary large" title={keysOf("run")} disabled={Boolean(setup.mistake)}>
        <Play />{setup.runs.length > 1 ? "Compare" : "Run"}
      </button>
      <button
        type="button"
        class="large"
        title={keysOf("cancel")}
        disabled={!tab.isRunning}
        onclick={cancel}
      >
        <Square />Cancel
      </button>
    </div>
  </div>
</form>

<style>
  form {
    display: flex;
    flex: none;
    flex-direction: column;
    width: 268px;
    border-right: 1px solid var(--line);
    background: var(--surface);
  }
  .fields {
    flex: 1;
    gap: 11px;
    padding: 10px 14px 14px;
    overflow: auto;
  }
  .heading {
    flex: none;
    height: 24px;
    margin-bottom: -8px;
  }
  .direction {
    gap: 4px;
    height: 25px;
    white-space: nowrap;
  }
  .direction label {
    gap: 7px;
    font-weight: 500;
  }
  .direction span {
    font-size: 11.5px;
  }
  fieldset {
    margin-bottom: 6px;
  }
  details {
    margin-top: 4px;
  }
  details .stack {
    margin-top: 10px;
  }
  .actions {
    padding: 12px 14px;
    border-top: 1px solid var(--line);
  }
  .primary {
    flex: 1;
  }
  @media (width < 1000px) {
    form {
      width: 204px;
    }
    .direction span {
      display: none;
    }
    .actions {
      padding-inline: 8px;
    }
    .large {
      padding-inline: 7px;
    }
  }
</style>
