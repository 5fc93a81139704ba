<script lang="ts" generics="Value extends string">
  interface Props {
    label: string;
    options: (readonly [Value, string])[];
    value: Value;
  }
  let { label, options, value = $bindable() }: Props = $props();
  const buttons: HTMLButtonElement[] = $state([]);

  function move(event: KeyboardEvent, from: number) {
    const to = { ArrowLeft: from - 1, ArrowRight: from + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    const index = (to + options.length) % options.length;
    value = options[index][0];
    buttons[index].focus();
  }
</script>

<div role="tablist" aria-label={label}>
  {#each options as [name, text], k (name)}
    <button
      role="tab"
      aria-selected={name === value}
      tabindex={name === value ? 0 : -1}
      bind:this={buttons[k]}
      onclick={() => (value = name)}
      onkeydown={(event) => move(event, k)}
    >
      {text}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
  }
  button,
  button:hover:enabled {
    height: 40px;
    margin-bottom: -1px;
    border: 0;
    border-bottom: 2px solid transparent;
    border-radius: 0;
    background: none;
    color: var(--muted);
    outline-offset: -4px;
  }
  button:hover:enabled {
    color: var(--ink);
  }
  button[aria-selected="true"]:enabled {
    border-color: var(--accent);
    color: var(--ink);
  }
</style>
