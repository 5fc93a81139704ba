<script lang="ts">
  import Keyboard from "@lucide/svelte/icons/keyboard";
  import Monitor from "@lucide/svelte/icons/monitor";
  import Moon from "@lucide/svelte/icons/moon";
  import Plus from "@lucide/svelte/icons/plus";
  import Sun from "@lucide/svelte/icons/sun";
  import X from "@lucide/svelte/icons/x";
  import icon from "../../resources/icon.svg";
  import { keysOf, perform } from "../state/keyboard.ts";
  import { workbench } from "../state/workbench.svelte.ts";
  import Spinner from "../widgets/Spinner.svelte";

  const THEMES = {
    system: { Icon: Monitor, next: "light" },
    light: { Icon: Sun, next: "dark" },
    dark: { Icon: Moon, next: "system" },
  } as const;
  const here = $derived(workbench.current ?? workbench.currentStudy);
  const theme = $derived(workbench.preferences.theme ?? "system");
  const { Icon, next } = $derived(THEMES[theme]);
</script>

<header class="row">
  <button
    class="home"
    aria-current={!here}
    title="Start page ({keysOf('home')})"
    onclick={() => perform("home")}
  >
    <img src={icon} alt="" />Conewalk
  </button>
  <nav aria-label="Open files">
    {#each workbench.listed as tab (tab.id)}
      {@const file = "file" in tab ? tab.file : undefined}
      {@const { name } = "file" in tab ? tab.file : tab.state}
      {@const isCurrent = tab === here}
      <div
        class="tab"
        class:current={isCurrent}
        {@attach (element) => void (isCurrent && element.scrollIntoView({ block: "nearest" }))}
      >
        <button
          class="name"
          aria-current={isCurrent}
          title={file?.path ?? file?.example?.title ?? name}
          onclick={() => workbench.show(tab)}
        >
          {#if tab.isRunning}<Spinner />{/if}
          <span class="clipped">{name}</span>
          {#if "file" in tab ? file?.model?.unsaved || (tab.isCutOff && tab.hasUnsentEdit) : tab.state.unsaved}<span
              class="dot"
              role="img"
              aria-label="unsaved"
            ></span>{/if}
        </button>
        <button class="icon" aria-label="Close {name}" onclick={() => workbench.close(tab)}>
          <X />
        </button>
      </div>
    {/each}
  </nav>
  <button
    class="icon"
    aria-label="Open a file"
    title="Open ({keysOf('open')})"
    onclick={() => perform("open")}
  >
    <Plus />
  </button>
  <button
    class="icon push"
    aria-label="Theme: {theme}"
    title="Theme: {theme}. Click for {next}."
    onclick={() => workbench.prefer({ theme: next })}
  >
    <Icon />
  </button>
  <button
    class="icon"
    aria-label="Keyboard shortcuts"
    title="Keyboard shortcuts (F1)"
    onclick={() => perform("shortcuts")}
  >
    <Keyboard />
  </button>
</header>

<style>
  header {
    flex: none;
    gap: 4px;
    height: 42px;
    padding: 0 8px;
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }
  .home {
    gap: 7px;
    margin-right: 6px;
    padding: 0 8px 0 4px;
    border: 0;
    font-size: 14px;
    font-weight: 650;
  }
  img {
    width: 24px;
    height: 24px;
  }
  nav {
    display: flex;
    gap: 2px;
    min-width: 0;
    padding: 3px;
    overflow-x: auto;
    scrollbar-width: none;
  }
  .tab {
    display: flex;
    align-items: center;
    min-width: 110px;
    max-width: 240px;
    padding-right: 2px;
    border-radius: 6px;
    color: var(--muted);
  }
  .tab:hover {
    background: var(--ground);
  }
  .tab.current {
    background: var(--accent-wash);
    color: var(--ink);
  }
  .tab .name,
  .tab .name:hover:enabled {
    flex: 1;
    justify-content: start;
    min-width: 0;
    height: 30px;
    padding-right: 4px;
    border: 0;
    background: none;
  }
  .dot {
    flex: none;
    width: 7px;
    height: 7px;
    border-radius: 50%;
    background: var(--accent);
  }
</style>
