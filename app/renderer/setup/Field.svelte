<script lang="ts">
  import type { Options } from "../../../src/problem/options.ts";
  import type { Setup } from "../state/setup.svelte.ts";
  import type { Choices } from "./explanations.ts";

  interface Props {
    setup: Setup;
    name: keyof Options;
    label: string;
    /** Without them, the field takes a number or a tick. */
    choices?: Choices;
    text?: string;
    disabled?: boolean;
  }
  const { setup, name, label, choices, text, disabled }: Props = $props();
  const id = $props.id();
  const value = $derived(setup.options[name]);
  const set = (chosen: typeof value) => Object.assign(setup.options, { [name]: chosen });

  /** What is no number stays text, so that the complaint can quote it. */
  function parse(typed: string) {
    const number = Number(typed.replace("−", "-").replace(/^(\s*0?),/, "$1."));
    return typed.trim() === "" ? null : Number.isFinite(number) ? number : typed.slice(0, 40);
  }

  /** Leaves "1e-07" as typed, but follows a reset. */
  function follow(input: HTMLInputElement) {
    if (parse(input.value) !== value) input.value = String(value ?? "");
  }
</script>

<div>
  <label for={id}>{label}</label>
  {#if choices}
    <select
      {id}
      {disabled}
      {value}
      aria-describedby="{id}-text"
      onchange={(event) => set(event.currentTarget.value)}
    >
      {#each Object.entries(choices) as [choice, [title]] (choice)}<option value={choice}>
          {title}
        </option>{/each}
    </select>
  {:else if typeof value === "boolean"}
    <input
      {id}
      type="checkbox"
      checked={value}
      aria-describedby="{id}-text"
      onchange={() => set(!value)}
    />
  {:else}
    <input
      {id}
      {disabled}
      type="text"
      spellcheck="false"
      autocomplete="off"
      aria-describedby="{id}-text"
      oninput={(event) => set(parse(event.currentTarget.value))}
      {@attach follow}
    />
  {/if}
  <p id="{id}-text" class="muted">{text ?? choices?.[String(value)]?.[1]}</p>
</div>

<style>
  div {
    display: grid;
    grid-template-columns: 1fr 130px;
    gap: 2px 4px;
    align-items: center;
  }
  label {
    font-weight: 500;
  }
  [type="checkbox"] {
    justify-self: end;
  }
  :disabled {
    opacity: 0.55;
  }
  p {
    grid-column: 1 / -1;
    font-size: 11.5px;
  }
  @media (width < 1000px) {
    div {
      grid-template-columns: 1fr 104px;
    }
  }
</style>
