<script lang="ts">
  import FilePlus from "@lucide/svelte/icons/file-plus";
  import FlaskConical from "@lucide/svelte/icons/flask-conical";
  import FolderOpen from "@lucide/svelte/icons/folder-open";
  import { ask } from "../state/host.ts";
  import { perform } from "../state/keyboard.ts";
  import { workbench } from "../state/workbench.svelte.ts";

  const GROUPS = [
    ["method", "Watch the method"],
    ["model", "Write an LMI as on paper"],
  ];
  const split = (path: string) => /^(.*?)[/\\]?([^/\\]*)$/s.exec(path)!.slice(1);
  const isCopy = (folder: string) => /uploads.[\da-f]{16}$/.test(folder);
</script>

<main>
  <div class="page">
    <div class="stack intro">
      <h1>Semidefinite programs, step by step</h1>
      <p class="muted">
        Open a problem, compare search directions side by side, and export the figures.
      </p>
      <div class="row">
        <button class="primary large" onclick={() => perform("open")}><FolderOpen />Open…</button>
        <button class="large" onclick={() => perform("new-model")}><FilePlus />New model</button>
      </div>
      <div class="row">
        <button onclick={() => perform("new-study")}><FlaskConical />New study</button>
        <button
          title="The paper's claim, on 100 problems"
          onclick={() => ask("openExampleStudy", {})}
        >
          Example study
        </button>
      </div>
      <p class="muted">
        Or drop files anywhere: SDPA, CBF, SeDuMi, SDPT3, LMI models, MATLAB scripts, studies,
        reports and other solvers' logs. A folder, or three or more problems, become a study.
      </p>

      {#if workbench.recent.length}
        <div class="row recent">
          <h2 class="eyebrow">Recent</h2>
          <button
            class="quiet push"
            aria-label="Clear recent files"
            onclick={() => ask("clearRecent", {})}
          >
            Clear
          </button>
        </div>
        <ul aria-label="Recent files">
          {#each workbench.recent as path (path)}
            {@const [folder, name] = split(path)}
            <li>
              <button class="file" title={path} onclick={() => ask("openRecent", { path })}>
                <span class="clipped">{name}</span>
                <small class="clipped muted">
                  {isCopy(folder) ? "A copy, as it was uploaded" : folder}
                </small>
              </button>
            </li>
          {/each}
        </ul>
      {/if}
      <p class="muted version">Conewalk {workbench.version}</p>
    </div>

    <div class="stack">
      {#each GROUPS as [group, title] (group)}
        <h2 class="eyebrow">{title}</h2>
        <div class="gallery">
          {#each workbench.examples.filter((example) => example.group === group) as example (example.id)}
            <button class="card example" onclick={() => ask("openExample", { id: example.id })}>
              <svg viewBox="-2 -2 124 60" aria-hidden="true">
                {#each example.picture ?? [] as { path, colour, isFilled, isFaint }, k (k)}
                  <path
                    d={path}
                    stroke={colour}
                    stroke-width={isFilled || isFaint ? 0.7 : 1.8}
                    fill={isFilled ? `${colour}2b` : "none"}
                  />
                {/each}
              </svg>
              <strong>{example.title}</strong>
              <span class="muted">{example.text}</span>
            </button>
          {/each}
        </div>
      {/each}
    </div>
  </div>
</main>

<style>
  main {
    flex: 1;
    overflow: auto;
  }
  .page {
    display: grid;
    grid-template-columns: 260px 1fr;
    gap: 48px;
    max-width: 1280px;
    margin: 0 auto;
    padding: 40px 32px 16px;
  }
  .intro {
    gap: 14px;
  }
  h1 {
    font-size: 24px;
    font-weight: 650;
    line-height: 1.2;
    letter-spacing: -0.02em;
    overflow-wrap: normal;
  }
  .recent {
    margin: 14px 0 -10px;
  }
  ul {
    margin: 0 -8px;
    padding: 0;
    list-style: none;
  }
  .file {
    display: grid;
    grid-template-columns: 100%;
    gap: 0;
    width: 100%;
    height: auto;
    padding: 4px 8px;
    border: 0;
    background: none;
    text-align: left;
  }
  small {
    font-size: 11.5px;
    font-weight: 400;
  }
  .version {
    margin-top: 10px;
    font-size: 11.5px;
  }
  .gallery {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(310px, 100%), 1fr));
    gap: 10px;
    margin-bottom: 20px;
  }
  .example {
    display: grid;
    grid-template: auto 1fr / 1fr 84px;
    gap: 3px 10px;
    align-items: start;
    height: auto;
    padding: 12px 14px;
    font-weight: 400;
    text-align: left;
    white-space: normal;
  }
  .example:hover:enabled {
    border-color: var(--accent);
    background: var(--surface);
  }
  .example svg {
    grid-area: 1 / 2 / 3;
    align-self: center;
    stroke-linejoin: round;
  }
  .example strong {
    font-size: 13.5px;
    font-weight: 600;
  }
  .example span {
    font-size: 12.5px;
  }
</style>
